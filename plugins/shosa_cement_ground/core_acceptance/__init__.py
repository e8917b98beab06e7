"""Acceptance of treated ground from the strengths of its cores."""
