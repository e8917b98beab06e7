"""The model of a staged fill on soft ground, which `staged_stability` and `back_analysis` share."""
