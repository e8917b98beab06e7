"""The calculation sheet of `slope.rainfall_reliability`."""
