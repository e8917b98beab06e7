"""The two ways of putting a failure down to anisotropy, and the search for F = 1."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from scipy.optimize import brentq

from shosa.mechanics.slices import Anisotropy
from shosa_embankment.back_analysis.inputs import BackAnalysisInputs
from shosa_embankment.filling.equations.corrections import CORRECTIONS
from shosa_embankment.filling.model.treatment import Strength, Treatment, compression_gain, judged, judged_strength

LEAST, GREATEST = 0.01, 2.0


class Root(NamedTuple):
    """Where no value in the range gives F = 1, this is the end of the range that comes nearest."""

    value: float
    found: bool


def with_factor(inputs: BackAnalysisInputs, factor: float) -> Treatment:
    """The sought layers are isotropic, and `factor` takes the place of table 1's factor for anisotropy."""
    treatment = judged(inputs)
    for index in inputs.sought:
        initial, gain = (
            factor * CORRECTIONS[inputs.correction].product(anisotropy_modelled=True, gain_modelled=modelled)
            for modelled in (False, True)
        )
        ratio = compression_gain(inputs.layers[index])
        treatment[index] = Strength(initial, None, gain, ratio)
    return treatment


def with_ratio(inputs: BackAnalysisInputs, ratio: float) -> Treatment:
    """The initial strength of the sought layers follows Casagrande & Carrillo, with q_u(90°)/q_u(0) = `ratio`."""
    treatment = judged(inputs)
    anisotropy = Anisotropy(horizontal_ratio=ratio, plane_angle=inputs.plane_angle)
    for index in inputs.sought:
        layer = inputs.layers[index].model_copy(update={"anisotropy": anisotropy})
        # Under the cap, no ratio above the factor for anisotropy would make a difference.
        treatment[index] = replace(judged_strength(layer, inputs.correction), cap=1.0)
    return treatment


def limit_equilibrium(safety_factor: Callable[[float], float]) -> Root:
    """Where a safety factor that rises with its argument equals 1."""
    if safety_factor(LEAST) > 1:
        return Root(LEAST, found=False)
    if safety_factor(GREATEST) < 1:
        return Root(GREATEST, found=False)
    return Root(float(brentq(lambda value: safety_factor(value) - 1, LEAST, GREATEST, xtol=1e-5)), found=True)
