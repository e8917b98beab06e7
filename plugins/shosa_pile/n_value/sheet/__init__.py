"""What `pile.n_value` writes on the calculation sheet."""
