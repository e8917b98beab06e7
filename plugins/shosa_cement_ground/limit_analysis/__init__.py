"""Finite-element limit analysis of a strip footing on Tresca ground. Lengths are in footing widths."""
