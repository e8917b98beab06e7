"""`ground.liquefaction`: F_L at each penetration test, and P_L for each borehole."""
