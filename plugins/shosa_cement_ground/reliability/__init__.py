"""From the statistics of the bearing capacity factor to a failure probability and an overdesign factor."""
