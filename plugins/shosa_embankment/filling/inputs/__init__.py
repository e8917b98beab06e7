"""The inputs that every check of a staged fill takes."""
