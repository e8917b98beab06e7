"""The equations of `slope.stability` beyond those of the slices."""
