"""Distributions fitted to a sample of strengths or of bearing capacity factors."""
