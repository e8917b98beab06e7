"""Running the checks that have changed, in a process that can be stopped."""
