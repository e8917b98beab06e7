"""What `cement_ground.core_acceptance` writes, in the order: requirement, sample, acceptance."""
