"""What `pile.capacity` writes on the calculation sheet."""
