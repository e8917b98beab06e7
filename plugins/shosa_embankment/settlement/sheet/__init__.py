"""The calculation sheet of `embankment.settlement`."""
