"""The compiled core. Here every mass slides to the left: one that slides to the right is given mirrored."""
