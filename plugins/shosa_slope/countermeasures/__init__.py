"""`slope.countermeasures`: the option with the least expected total cost."""
