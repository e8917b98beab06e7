"""`slope.design_rainfall`: from a daily record to the effective rainfall of a return period."""
