"""The calculation sheet of `slope.countermeasures`."""
