"""Inputs of `pile.capacity`."""
