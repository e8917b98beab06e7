"""Design rules for piles: their values, and how those are read."""
