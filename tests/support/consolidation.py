"""Closed forms and a plain solver for consolidation, which share no code with the checks."""

import math

import numpy as np
from scipy.linalg import eigh_tridiagonal

ROOTS = np.pi * (np.arange(2000) + 0.5)


def terzaghi(factor):
    """The average degree at a time factor."""
    return 1 - np.sum(2 / ROOTS**2 * np.exp(-(ROOTS**2) * factor))


def olson(factor, ramp):
    """Olson's average degree, of the whole load, where the load rises evenly until the time factor `ramp`."""
    since = np.exp(-(ROOTS**2) * max(factor - ramp, 0)) - np.exp(-(ROOTS**2) * factor)
    return (min(factor, ramp) - np.sum(2 / ROOTS**4 * since)) / ramp


def barron(n):
    return n**2 / (n**2 - 1) * math.log(n) - 0.75 + 0.25 / n**2


def degrees_by_modes(layers, days, depths, faces=(1, 1), cell=0.02):
    """U under a uniform load, exact in time. Each layer is (thickness, c_v, m_v, the drains' rate in 1/day)."""
    c_v, m_v, rate = np.concatenate([np.tile(soil, (round(thickness / cell), 1)) for thickness, *soil in layers]).T
    half = cell / 2 / (c_v * m_v)
    links, root = (
        np.array([faces[0] / half[0], *(1 / (half[:-1] + half[1:])), faces[1] / half[-1]]),
        np.sqrt(m_v * cell),
    )
    rates, modes = eigh_tridiagonal((links[:-1] + links[1:]) / root**2 + rate, -links[1:-1] / (root[:-1] * root[1:]))
    left = modes @ (np.exp(-rates * days) * (root @ modes)) / root
    return 1 - np.interp(depths, cell * (np.arange(root.size) + 0.5), left)
