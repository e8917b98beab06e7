"""The check `pile.capacity`."""
