"""The types through which a check's inputs reach site data."""
