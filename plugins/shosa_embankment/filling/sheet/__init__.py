"""The parts of the sheet that the checks of a staged fill share."""
