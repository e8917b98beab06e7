"""What `pile.group` writes on the sheet."""
