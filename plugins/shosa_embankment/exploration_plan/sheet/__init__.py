"""The calculation sheet of `embankment.exploration_plan`."""
