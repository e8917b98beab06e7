"""Walls, cuts and relocations, and what each does to a slope."""
