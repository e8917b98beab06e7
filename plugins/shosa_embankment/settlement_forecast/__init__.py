"""Forecasts of settlement from the readings of a plate."""
