"""A section with the keys that flow needs."""
