"""The errors that Shosa raises on purpose."""

from collections.abc import Iterable
from difflib import get_close_matches

from shosa.base.addresses import without_passwords


class ShosaError(Exception):
    """Something the user can put right. The command line prints it without a traceback and exits with 2."""

    def __init__(self, *args: object) -> None:
        super().__init__(*(without_passwords(arg) if isinstance(arg, str) else arg for arg in args))


class InputError(ShosaError, ValueError):
    """Bad input. Holds every problem found, each saying where it is and what to change."""

    def __init__(self, *problems: str) -> None:
        super().__init__(*problems)
        self.problems: tuple[str, ...] = self.args

    def __str__(self) -> str:
        return "\n".join(self.problems)


class PluginError(ShosaError):
    """A plugin failed to load, or registered something invalid."""


class ShosaWarning(UserWarning):
    """A file was written, but not quite as wanted. The command line prints it on standard error."""


def suggest(word: str, choices: Iterable[str]) -> str:
    """A sentence naming the nearest valid choice, or all of them where none is near."""
    known = sorted(choices)
    if nearest := get_close_matches(word.lower(), known, n=1, cutoff=0.6):
        return f"Did you mean '{nearest[0]}'?"
    return f"Choose from: {', '.join(known)}." if known else "There is none to choose from."
