"""The properties that a site's consolidation tests give the layers."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from shosa.checks import RandomVariable
from shosa.sitedata import Site, SoilProperty
from shosa_embankment.filling.equations.compression import Array
from shosa_embankment.filling.equations.curve import Curve, first_loading, mean_curve
from shosa_embankment.filling.inputs.ground import YIELD_KEYS, GroundLayer
from shosa_embankment.filling.inputs.overburden import depths_of, overburden


def tests_within(site: Site, name: SoilProperty, top: float, base: float) -> list[tuple[float, float]]:
    """(depth, value) of each test from `top` to just above `base`, in m below its borehole's top."""
    return [test for hole in site.boreholes for test in hole.profile(name) if top <= test[0] < base]


def curves_within(site: Site, top: float, base: float) -> list[Curve]:
    """The curves of first loading that have three points or more, and fall."""
    curves = []
    for test in (test for hole in site.boreholes for test in hole.oedometer_tests if top <= test.depth < base):
        rows = first_loading((step.stress, step.void_ratio) for step in test.steps if step.void_ratio)
        voids = np.minimum.accumulate([void for _, void in rows]).tolist() if len(rows) >= 3 else [0]
        if voids[-1] < voids[0]:
            curves.append(Curve(zip((stress for stress, _ in rows), voids, strict=True)))
    return curves


def with_tests(layers: Sequence[GroundLayer], water_depth: float, site: Site) -> tuple[GroundLayer, ...]:
    """Each undrained layer takes what it leaves out from the tests within it. A whole curve comes before an index."""
    filled = []
    for layer, (top, base) in zip(layers, pairwise(depths_of(layers)), strict=True):

        def values(name: SoilProperty, top: float = top, base: float = base) -> list[float]:
            return [value for _, value in tests_within(site, name, top, base)]

        found: dict[str, Any] = {"consolidation_coefficient": _geometric(values("consolidation_coefficient"))}
        if not layer.compresses and (curves := curves_within(site, top, base)):
            indices = np.array([curve.indices.max() for curve in curves])
            found |= {
                "compression_curve": tuple(mean_curve(curves)),
                "curve_factor": _scattered(indices / indices.mean()),
            }
        elif layer.compression_index or not layer.compresses:
            voids = values("void_ratio")
            found["compression_index"] = _scattered(values("compression_index"))
            found["void_ratio"] = float(np.mean(voids)) if voids else None
            if not layer.given(*YIELD_KEYS):
                depths, stresses = np.reshape(tests_within(site, "yield_stress", top, base), (-1, 2)).T
                found |= _yielding(stresses, overburden(layers, water_depth, depths))
        missing = {key: value for key, value in found.items() if getattr(layer, key) is None}
        filled.append(layer.model_copy(update=missing) if layer.undrained else layer)
    return tuple(filled)


def _yielding(stresses: Array, present: Array) -> dict[str, RandomVariable | None]:
    """Yield stresses that are on the whole below the `present` ones give a ratio, which holds up to the surface."""
    if stresses.sum() < present.sum():
        return {"overconsolidation_ratio": RandomVariable(mean=float(stresses.sum() / present.sum()))}
    return {"preoverburden": _scattered(stresses - present)}


def _scattered(values: Any) -> RandomVariable | None:
    """None for no tests, or for a mean that is not above 0."""
    if not len(values) or np.mean(values) <= 0:
        return None
    if len(values) == 1:
        return RandomVariable(mean=float(values[0]))
    return RandomVariable(mean=float(np.mean(values)), sd=float(np.std(values, ddof=1)), sample_size=len(values))


def _geometric(values: Sequence[float]) -> RandomVariable | None:
    """The plain mean of c_v would follow its few highest tests."""
    if len(values) < 2:
        return _scattered(values)
    mean, spread = math.exp(np.mean(np.log(values))), np.var(np.log(values), ddof=1)
    sd = mean * math.sqrt(math.expm1(spread))
    return RandomVariable(mean=mean, sd=sd, distribution="lognormal", sample_size=len(values))
