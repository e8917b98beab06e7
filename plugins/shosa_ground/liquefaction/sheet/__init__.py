"""What `ground.liquefaction` writes on the calculation sheet."""
