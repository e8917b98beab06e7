"""The calculation sheet of `slope.gravity_wall`."""
