"""One module for each format of site data."""
