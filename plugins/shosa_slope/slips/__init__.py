"""Slips that follow one another, and the ground that each leaves behind."""
