"""`slope.rainfall_reliability`: the probability that rain brings a slope down within its service life."""
