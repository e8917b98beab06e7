"""The calculation sheet of `embankment.staged_stability`."""
