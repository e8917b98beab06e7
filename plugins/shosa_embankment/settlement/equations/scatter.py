"""The chance that a settlement exceeds its limit, by sampling."""

from functools import partial

import numpy as np

from shosa.checks import NotConverged, Work
from shosa.mechanics.reliability import JointDistribution, Simulation, simulate
from shosa_embankment.filling.equations.compression import Array
from shosa_embankment.filling.inputs.ground import YIELD_KEYS
from shosa_embankment.filling.model.settling import Settling
from shosa_embankment.settlement.equations.outcome import days_asked, settlements
from shosa_embankment.settlement.inputs import SCATTERING, SettlementInputs

# Samples take half the cells and steps, and are scaled to agree with the full calculation at the means.
_FINENESS = 0.5
_CHUNK = 250
# A normal variable is held above this share of its mean.
_LEAST_SHARE = 0.01


def exceedance(inputs: SettlementInputs, at_means: tuple[float, float], work: Work) -> Simulation:
    """Of any limit. `at_means` is the final and the residual settlement with the mean properties."""
    margin = partial(_margins, inputs, at_means)
    return simulate(margin, len(SCATTERING), samples=inputs.samples, seed=inputs.seed, chunk=_CHUNK, work=work)


def draws(inputs: SettlementInputs, standard: Array) -> list[dict[tuple[str, str], float]]:
    """Shosa's own rule: one standard normal for each group of properties, so that layers never average out."""
    variables = inputs.random_variables
    joint, columns = JointDistribution(list(variables.values())), []
    for index, ((_, key), variable) in enumerate(variables.items()):
        normal = standard[:, next(place for place, keys in enumerate(SCATTERING) if key in keys)]
        values = joint.marginal(index, -normal if key == "elastic_modulus" else normal)
        columns.append(np.maximum(values, 0 if key in YIELD_KEYS else _LEAST_SHARE * variable.mean))
    return [dict(zip(variables, row, strict=True)) for row in np.transpose(columns).tolist()]


def _margins(inputs: SettlementInputs, at_means: tuple[float, float], standard: Array) -> Array:
    settling, days = Settling(inputs, _FINENESS), days_asked(inputs)
    coarse = np.array(settlements(inputs, settling.history(days)))
    # A residual of next to nothing says nothing of the mesh.
    scale = np.where(coarse > 1e-3, np.divide(at_means, np.maximum(coarse, 1e-3)), 1)
    limits, found = np.array([limit or np.inf for limit in inputs.limits]), []
    for draw in draws(inputs, standard):
        try:
            found.append(1 - np.max(scale * settlements(inputs, settling.history(days, draw)) / limits))
        except NotConverged:
            found.append(np.nan)
    return np.array(found)
