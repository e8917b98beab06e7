"""Each inner log left out in turn, and a pile at its place designed from the others (own method)."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from shosa.checks import OutOfScope
from shosa_pile.capacity.equations.assessment import LEAST_LENGTH_IN_DIAMETERS, Assessment
from shosa_pile.capacity.equations.basis import Demand, DesignBasis
from shosa_pile.capacity.equations.reliability import Distribution, failure_probability
from shosa_pile.ground.logs import Log, apart
from shosa_pile.ground.profiles import ground_at, logged_ground
from shosa_pile.ground.section import Section

LEAST_TRIALS = 3
MOST_TRIALS = 12

_MOST_NEIGHBOURS = 10
# In standard errors. One stray log must not set the error of the whole site.
_GREATEST_ERROR = 3
# The method's own error counts as this many logs.
_METHOD_COUNTS_AS = 4


@dataclass(frozen=True)
class Trial:
    """A pile from the other logs, and the same pile in the log that was left out. Resistances are R_c, in kN.

    `shortfall` is the mean square, over all lengths, of how many standard errors the log lies below the estimate.
    The probabilities are None with no load.
    """

    name: str
    length: float
    estimated: float
    lower_limit: float
    logged: float
    claimed_probability: float | None
    logged_probability: float | None
    shortfall: float


def leave_each_out(basis: DesignBasis, section: Section, demands: Sequence[Demand]) -> list[Trial]:
    """Each takes the load and size of the nearest pier. None are returned where too few logs give a trial."""
    inner = section.logs[1:-1]
    if len(inner) < LEAST_TRIALS:
        return []
    chosen = np.unique(np.linspace(0, len(inner) - 1, MOST_TRIALS).round().astype(int)).tolist()
    basis = replace(basis, updating=None)
    trials = [trial for place in chosen for trial in _trial(basis, section, inner[place], demands)]
    return trials if len(trials) >= LEAST_TRIALS else []


def ground_widening(trials: Sequence[Trial]) -> float:
    """The factor on the error of the ground, where the logs fall further below their estimates than it allows.

    An honest error has half of its unit variance below the estimate.
    """
    found = 2 * sum(trial.shortfall for trial in trials)
    return math.sqrt(max(1, (_METHOD_COUNTS_AS + found) / (_METHOD_COUNTS_AS + len(trials))))


def _trial(basis: DesignBasis, section: Section, log: Log, demands: Sequence[Demand]) -> Iterator[Trial]:
    nearest = min(demands, key=lambda demand: abs((demand.station or 0) - log.station))
    own, least = logged_ground(section, basis.inputs.reading, log), LEAST_LENGTH_IN_DIAMETERS * nearest.diameter
    if own.depth < least:
        return
    try:
        ground = ground_at(_without(section, log), basis.inputs.reading, log.station, own.head_level)
    except OutOfScope:
        return
    if (depth := min(own.depth, ground.depth)) < least:
        return
    demand = replace(nearest, station=log.station, length=nearest.length and min(nearest.length, depth))
    estimated, logged = (Assessment(basis, replace(side, depth=depth), demand) for side in (ground, own))
    claim, truth, row = estimated.scatter, logged.scatter, estimated.row
    usable = (claim.calculated > 0) & np.isfinite(truth.calculated)
    if not usable[row] or not (usable := usable & (estimated.pile.lengths >= least)).any():
        return
    ratios = np.maximum(truth.calculated[usable] / claim.expected_ground[usable], 1e-9)
    errors = np.clip(np.log(ratios) / claim.ground_cov[usable], -_GREATEST_ERROR, 0)
    claimed, found = (_probability(side, row, demand, basis) for side in (claim, truth))
    resistances = claim.expected_ground[row], claim.lower_limit[row], truth.calculated[row]
    yield Trial(log.name, estimated.length, *resistances, claimed, found, float(np.mean(errors**2)))


def _probability(scatter: Distribution, row: int, demand: Demand, basis: DesignBasis) -> float | None:
    if demand.total_load is None:
        return None
    return float(failure_probability(scatter.index(demand.total_load, basis.inputs.load_cov))[row])


def _without(section: Section, log: Log) -> Section:
    """The section of the logs nearest to `log`, along a route that passes through it."""
    others = sorted((other for other in section.logs if other is not log), key=lambda other: apart(log, other))
    moved = [replace(other, borehole=replace(other.borehole, offset=other.offset - log.offset)) for other in others]
    return Section(moved[:_MOST_NEIGHBOURS], section.options)
