"""The rules, as pure functions. Depths are in m, stresses in kPa, contents in per cent and grain sizes in mm."""
