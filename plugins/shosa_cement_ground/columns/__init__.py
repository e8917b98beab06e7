"""Deep-mixed columns and walls under a fill."""
