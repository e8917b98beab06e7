"""Forms and sketches, made from a check's input model and what has been typed so far."""
