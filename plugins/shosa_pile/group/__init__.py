"""`pile.group`: a rigid cap on piles in layered springs."""
