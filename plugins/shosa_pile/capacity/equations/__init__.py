"""The equations of `pile.capacity`. The length search and the sheet call the same ones."""
