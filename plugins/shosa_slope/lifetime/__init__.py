"""The probability that rain brings a slope down within its service life."""
