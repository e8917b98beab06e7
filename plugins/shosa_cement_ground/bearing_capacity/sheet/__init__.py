"""What `cement_ground.bearing_capacity` writes, in the order: analysis, statistics, capacity, design."""
