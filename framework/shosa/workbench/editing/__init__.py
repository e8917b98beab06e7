"""Changing the project file, and nothing in it but what was asked."""
