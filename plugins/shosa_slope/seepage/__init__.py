"""`slope.seepage`: the flow through a section, with heave and piping."""
