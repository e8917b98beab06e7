"""The calculation sheet of `slope.stability`."""
