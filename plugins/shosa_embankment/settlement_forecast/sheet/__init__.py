"""What `embankment.settlement_forecast` writes, in the order: readings, forecasts, coefficient, removal."""
