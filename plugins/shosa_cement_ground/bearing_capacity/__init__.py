"""Bounds on the bearing capacity of a strip footing, on uniform or spatially variable ground."""
