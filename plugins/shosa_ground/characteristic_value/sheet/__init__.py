"""The calculation sheet of `ground.characteristic_value`."""
