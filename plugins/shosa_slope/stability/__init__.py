"""`slope.stability`: the safety factor and failure probability of a section, by the method of slices."""
