"""Richards' equation on a mesh, by finite volumes and Newton's method. Lengths are in m, and times in s."""
