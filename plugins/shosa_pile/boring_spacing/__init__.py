"""The check `pile.boring_spacing`."""
