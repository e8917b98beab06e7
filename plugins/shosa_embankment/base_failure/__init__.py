"""`embankment.base_failure`: a circular slip through the soft clay under a fill."""
