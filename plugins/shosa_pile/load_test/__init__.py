"""The check `pile.load_test`."""
