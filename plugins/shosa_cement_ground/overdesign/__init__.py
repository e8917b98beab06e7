"""The overdesign factor from the statistics of the bearing capacity factor."""
