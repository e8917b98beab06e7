"""The annual maximum of the effective rainfall: from a daily record, or as a given distribution."""
