"""`ground.characteristic_value`: the statistics and the characteristic values of one soil property."""
