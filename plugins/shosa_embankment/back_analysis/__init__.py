"""`embankment.back_analysis`: the anisotropy that explains a failure."""
