"""Triangles that follow the layers of a section."""
