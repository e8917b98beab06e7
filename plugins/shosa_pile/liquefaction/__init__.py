"""The reductions for liquefaction that the pile checks take in an earthquake."""
