"""`embankment.sample_size`: whether enough strength tests have been made."""
