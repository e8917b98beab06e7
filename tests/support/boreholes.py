"""Invented borehole logs, written as strata."""

from shosa.sitedata import Borehole, Layer, SptTest

SOFT, STIFF, SAND, BASE = ("clay", 4, 2), ("clay", 3, 12), ("sand", 3, 15), ("gravel", 6, 45)


def hole(*strata):
    """From (soil, thickness, N), with a test in the middle of every metre unless N is None."""
    layers, tests, top = [], [], 0
    for soil, thickness, n_value in strata:
        layers.append(Layer(top=top, bottom=top + thickness, soil=soil))
        if n_value is not None:
            tests += [SptTest(depth=top + metre + 0.5, n_value=n_value) for metre in range(int(thickness))]
        top += thickness
    return Borehole(name="B", depth=top, layers=tuple(layers), spt_tests=tuple(tests))
