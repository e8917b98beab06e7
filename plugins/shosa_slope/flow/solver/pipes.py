"""What rows of pipes draw from the soil between them."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from shosa_slope.arrays import Floats, Indices

_HARMONICS = np.arange(1, 49)
_NUDGE = 1e-5


def pipe_conductance(permeabilities: Floats, thicknesses: Floats, spacing: Any, diameter: Any) -> Floats:
    """The flow into a row of pipes, per unit of its plane and per metre of the mean pressure head there, in 1/s.

    The first two arrays have a row for each side of the plane. In thick soil it is 2πk/[s ln(s/πd)], from the
    potential of a row of line sinks. Their images in watertight planes at the `thicknesses` add the series.
    """
    mean = permeabilities.mean(axis=0)
    reach = np.tanh(2 * np.pi * np.multiply.outer(np.maximum(thicknesses, diameter / 2) / spacing, _HARMONICS))
    thin = (1 / (permeabilities[..., None] * reach).mean(axis=0) - 1 / mean[..., None]) @ (1 / _HARMONICS)
    return np.asarray(2 * np.pi / spacing / (np.log(spacing / (np.pi * diameter)) / mean + thin))


@dataclass(frozen=True, kw_only=True, eq=False)
class Pipes:
    """Short `lengths` of rows of pipes, each at one of `nodes`. The last three arrays have a row for each side.

    `thicknesses` are those of the soil, at the scale that makes it isotropic. At that scale, the free surface of 1 m
    of pressure head lies 1/`rises` away, and `rises` is 0 on a side that does not face up.
    """

    nodes: Indices
    lengths: Floats
    spacings: Floats
    diameters: Floats
    permeabilities: Floats
    thicknesses: Floats
    rises: Floats

    def drawn(self, pressure: Floats) -> tuple[Floats, Floats]:
        """The flow out of every node of the mesh, in m³/s per metre, and its derivative by the pressure head."""
        own = np.maximum(pressure[self.nodes], 0)
        flows, nudged = self._flows(own), self._flows(own + _NUDGE)
        drawn, more = (np.asarray(np.bincount(self.nodes, one, len(pressure)), dtype=float) for one in (flows, nudged))
        return drawn, (more - drawn) / _NUDGE

    def _flows(self, pressure: Floats) -> Floats:
        # The water falls to each pipe, so that half of its height carries the flow, as in Hooghoudt's equation.
        saturated = np.minimum(self.thicknesses, (pressure / 2 + _NUDGE) / np.maximum(self.rises, 1e-12))
        conductances = pipe_conductance(self.permeabilities, saturated, self.spacings, self.diameters)
        return np.asarray(self.lengths * conductances * pressure)
