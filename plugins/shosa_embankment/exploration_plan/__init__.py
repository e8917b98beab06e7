"""`embankment.exploration_plan`: the preliminary boreholes, and the sampling that their logs call for."""
