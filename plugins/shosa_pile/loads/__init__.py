"""Load cases, and the pile loads that pass from a group to the axial check."""
