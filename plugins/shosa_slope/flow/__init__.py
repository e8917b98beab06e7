"""Saturated and unsaturated flow through a section: its inputs, mesh and solver, and what a sheet says of them."""
