"""What the sheet says of the soil's strength against saturation."""
