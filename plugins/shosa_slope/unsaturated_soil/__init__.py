"""The strength and weight of unsaturated soil, and what rain does to them."""
