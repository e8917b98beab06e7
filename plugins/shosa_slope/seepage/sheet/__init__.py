"""The calculation sheet of `slope.seepage`."""
