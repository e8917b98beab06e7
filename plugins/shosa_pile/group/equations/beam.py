"""A beam on layered linear springs, EI y'''' + k_h D y = 0, solved exactly by transfer matrices.

Depth counts down from the head, and the tip is free. A state is y and its first three derivatives. Units: kN and m.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from shosa_pile.arrays import Floats

# In units of 1/β. Over a longer step, the solution that grows would drown the one that decays.
_LONGEST_STEP = 2.0
# In units of 1/β. A peak between two stations is then missed by under 0.03 %.
_STATION_STEP = 0.03
_STATIONS = (100, 5000)
_SERIES = np.array([[1 / math.factorial(4 * term + order) for order in range(4)] for term in range(8)])
_LAGS = np.arange(4) - np.arange(4)[:, None]


class HeadStiffness(NamedTuple):
    """K_1 in kN/m, K_2 in kN/rad and K_4 in kN·m/rad, all positive. Numbers, or quantities for the sheet."""

    sway: Any
    coupling: Any
    rocking: Any


class Diagrams(NamedTuple):
    """Deflection in m, moment EI y'' in kN·m and shear EI y''' in kN, at each depth."""

    depth: Floats
    deflection: Floats
    moment: Floats
    shear: Floats


def characteristic_value(modulus: Any, diameter: Any, bending_stiffness: Any) -> Any:
    """Chang's β in 1/m, from k_h in kN/m³."""
    return (modulus * diameter / (4 * bending_stiffness)) ** 0.25


def transfer(beta: Floats, distance: Floats) -> Floats:
    """The matrices that carry a state over each distance. Their series holds with no spring too."""
    ratio = -4 * beta**4
    series = np.vander(ratio * distance**4, len(_SERIES), increasing=True) @ _SERIES
    krylov = series * np.vander(distance, 4, increasing=True)
    return np.asarray(krylov[:, _LAGS] * np.where(_LAGS < 0, ratio[:, None, None], 1.0))


class Beam:
    """A pile whose β is `beta` between each two of `edges`, which run from 0 to its length."""

    def __init__(self, edges: Floats, beta: Floats, bending_stiffness: float) -> None:
        self._bending_stiffness = bending_stiffness
        parts = (beta * np.diff(edges) // _LONGEST_STEP).astype(int) + 1
        nodes = np.interp(np.arange(parts.sum() + 1), np.append(0, np.cumsum(parts)), edges)
        beta = np.repeat(beta, parts)
        states = _unit_states(transfer(beta, -np.diff(nodes)))
        count = int(np.clip(beta.max() * edges[-1] / _STATION_STEP, *_STATIONS))
        self._depth = np.union1d(np.linspace(0, edges[-1], count), nodes)
        step = np.searchsorted(nodes[1:-1], self._depth)
        self._states = transfer(beta[step], self._depth - nodes[step]) @ states[step]
        (_, rocking), (sway, coupling) = (bending_stiffness * states[0, 2:]).tolist()
        self.head = HeadStiffness(sway, coupling, -rocking)

    def diagrams(self, displacement: float, rotation: float) -> Diagrams:
        """For a head that moves by `displacement`, and leans the same way by `rotation`."""
        deflection, _, curvature, third = (self._states @ np.array([displacement, -rotation])).T
        return Diagrams(self._depth, deflection, self._bending_stiffness * curvature, self._bending_stiffness * third)

    def squared_slope(self, displacement: float, rotation: float) -> float:
        """∫ y'² dz in m, for the same movement of the head."""
        return float(np.trapezoid((self._states[:, 1] @ np.array([displacement, -rotation])) ** 2, self._depth))


def _unit_states(upward: Floats) -> Floats:
    """The state at the top of each step, for a unit deflection and for a unit slope of the head."""
    state, sweep = np.eye(4, 2), []
    for matrix in upward[::-1]:
        state = matrix @ state
        (a, b), (c, d) = state[:2].tolist()
        downward = np.array([[d, -b], [-c, a]]) / (a * d - b * c)
        state = state @ downward
        sweep.append((state, downward))
    movement, states = np.eye(2), []
    for state, downward in reversed(sweep):
        states.append(state @ movement)
        movement = downward @ movement
    return np.array(states)
