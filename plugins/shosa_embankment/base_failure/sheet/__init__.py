"""The calculation sheet of `embankment.base_failure`."""
