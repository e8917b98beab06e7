"""When a stage passes, and the wait that lets it."""
