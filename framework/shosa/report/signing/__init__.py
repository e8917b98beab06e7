"""Keys, signatures and their stamps, and whether a signed report is intact and trusted."""
