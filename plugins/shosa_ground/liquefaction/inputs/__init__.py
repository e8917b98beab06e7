"""Inputs of `ground.liquefaction`, and the columns of ground that they describe."""
