"""The ground beside a pile: typed layers, or a long section built from borehole logs."""
