"""Keys, signatures, trust and time stamps."""
