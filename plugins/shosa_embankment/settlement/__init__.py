"""`embankment.settlement`: how far a fill on soft ground sinks, and when."""
