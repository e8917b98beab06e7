"""The choice between the two ways to estimate N, and their validation."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal, TypeAlias

import numpy as np

from shosa_pile.spatial.kriging import MOST_NEIGHBOURS, krige
from shosa_pile.spatial.layer import LayerModel
from shosa_pile.spatial.simplified import interpolate

Method: TypeAlias = Literal["kriging", "simplified"]
ESTIMATORS = {"kriging": krige, "simplified": interpolate}


@dataclass(frozen=True)
class Trial:
    """A measured value beside its estimate from the other boreholes."""

    measured: float
    estimate: float
    error: float

    @property
    def within_one_error(self) -> bool:
        return abs(self.measured - self.estimate) <= self.error + 1e-9


def leave_one_out(layer: LayerModel, method: Method, interval: tuple[float, float] | None) -> Iterator[Trial]:
    """Estimate each borehole from the rest: its mean over the depths of `interval`, or with None each test."""
    samples = layer.samples
    for hole in samples.hole[samples.hole_starts] if len(samples.hole_starts) > 1 else ():
        own = samples[samples.hole == hole]
        measured, tops, bottoms = own.n_value, own.depth, own.depth
        if interval is not None:
            own = own[(own.depth >= interval[0]) & (own.depth <= interval[1])]
            if not len(own):
                continue
            measured, tops, bottoms = np.mean(own.n_value, keepdims=True), own.depth[:1], own.depth[-1:]
        station, first = float(own.station[0]), int(np.argmax(samples.hole == hole))
        near = samples[max(first - MOST_NEIGHBOURS, 0) : first + (samples.hole == hole).sum() + MOST_NEIGHBOURS]
        others = replace(layer, samples=near[near.hole != hole])
        found = ESTIMATORS[method](others, station, tops, bottoms, float(own.offset[0]))
        for values in zip(measured.tolist(), found.value.tolist(), found.error.tolist(), strict=True):
            yield Trial(*values)
