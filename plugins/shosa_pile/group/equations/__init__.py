"""The mechanics and the criteria of `pile.group`."""
