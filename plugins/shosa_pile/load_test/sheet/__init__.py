"""What `pile.load_test` writes on the calculation sheet."""
