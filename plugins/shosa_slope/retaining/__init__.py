"""A gravity wall as a rigid body: the thrust on it, its balance, and the rules that judge it."""
