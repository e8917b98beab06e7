"""What the sheet says before and after a lifetime probability is found."""
