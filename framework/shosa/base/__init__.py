"""What every other layer stands on: errors, files, encodings, units, wording and numbers."""
