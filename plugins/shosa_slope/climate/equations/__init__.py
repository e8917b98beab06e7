"""Equations 8 and 9, and the Gumbel distribution of equations 15 to 28."""
