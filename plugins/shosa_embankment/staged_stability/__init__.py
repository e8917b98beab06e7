"""`embankment.staged_stability`: a fill raised in stages on ground that gains strength."""
