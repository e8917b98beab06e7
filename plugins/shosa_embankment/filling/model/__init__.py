"""The equations applied to the inputs: the loads, the strengths and the section of each stage."""
