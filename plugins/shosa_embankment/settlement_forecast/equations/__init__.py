"""The equations of `embankment.settlement_forecast`, in days and m."""
