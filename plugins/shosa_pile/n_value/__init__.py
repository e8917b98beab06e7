"""The check `pile.n_value`."""
