"""The steps from the statistics of N_c to a design, which `overdesign` and `bearing_capacity` both write."""
