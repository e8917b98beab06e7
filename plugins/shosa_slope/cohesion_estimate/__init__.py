"""`slope.cohesion_estimate`: the apparent cohesion of unsaturated soil, without shear tests."""
