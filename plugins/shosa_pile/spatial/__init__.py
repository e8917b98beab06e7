"""The scatter of N within one layer, and its estimation between boreholes."""
