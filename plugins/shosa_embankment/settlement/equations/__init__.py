"""When a settlement passes, its scatter, and the drains or the preload that let it."""
