"""The check `pile.spt_statistics`."""
