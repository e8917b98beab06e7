"""What `cement_ground.columns` writes, in the order: material, middle, walls, block, bearing."""
