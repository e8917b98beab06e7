from shosa.mechanics.lines import *  # noqa: F403
