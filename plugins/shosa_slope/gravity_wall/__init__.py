"""`slope.gravity_wall`: sliding, overturning and bearing of a gravity wall under the trial wedge."""
