"""One pile judged at every trial length."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from shosa.checks.formula import normal_quantile
from shosa_pile.arrays import Flags, Floats
from shosa_pile.capacity.equations import formats, reliability
from shosa_pile.capacity.equations.piles import Pile
from shosa_pile.capacity.equations.posterior import PRIOR_MEANS
from shosa_pile.capacity.equations.updating import Updating
from shosa_pile.capacity.inputs.model import CapacityInputs
from shosa_pile.ground.profiles import Ground, OtherProfile, PileLayer
from shosa_pile.rules.equations import Formula, Rule
from shosa_pile.sources import HEAD_RATIO_COV, HEAD_RATIO_MEAN

# Section 1.2.1: a friction pile this slender, and this far into overconsolidated ground, is as safe as one that bears.
LEAST_SLENDERNESS = 25
LEAST_OVERCONSOLIDATED_SHARE = 1 / 3
# That of driven end-bearing piles, to which equation 2.2.a refers.
_THESIS_INDEX = 2.0

_LEAST_LENGTH_IN_DIAMETERS = 5


def slenderness(length: Any, diameter: Any) -> Any:
    """The length in diameters (section 1.2.1)."""
    return length / diameter


@dataclass(frozen=True)
class DesignBasis:
    """What all the piles of a check share. `source` is the rule that gives `formula`."""

    inputs: CapacityInputs
    rule: Rule
    source: Rule
    formula: Formula
    updating: Updating | None

    @property
    def target_index(self) -> float | None:
        probability = self.inputs.target_failure_probability
        return self.inputs.target_reliability_index if probability is None else -normal_quantile(probability)

    @property
    def design_index(self) -> float:
        """The target, or the thesis's index where none is given."""
        return self.target_index or _THESIS_INDEX


@dataclass(frozen=True)
class Demand:
    """A pile as the project file asks for it. With no `length`, the shortest that passes is wanted."""

    name: str
    diameter: float
    length: float | None
    load: float | None
    variable_load: float = 0.0
    station: float | None = None

    @property
    def total_load(self) -> float | None:
        return None if self.load is None else float(formats.total_load(self.load, self.variable_load))


class Assessment:
    """Arrays run by trial length. `row` is that of the pile as reported, and `shortest` the first that passes."""

    def __init__(self, basis: DesignBasis, ground: Ground, demand: Demand) -> None:
        self.basis, self.ground, self.demand = basis, ground, demand
        inputs, lengths = basis.inputs, _trial_lengths(basis.inputs.length_step, ground.depth, demand.length)
        self.pile = pile = self._pile(ground, lengths)
        self.resistance = pile.resistance(basis.formula)
        self.others = {other.name: self._ultimate_in(other) for other in ground.others}
        self.overconsolidated_share = self._overconsolidated_length() / lengths
        self.qualifies = (slenderness(lengths, demand.diameter) >= LEAST_SLENDERNESS - 1e-9) & (
            self.overconsolidated_share >= LEAST_OVERCONSOLIDATED_SHARE - 1e-9
        )

        ratio = inputs.resistance_ratio
        if ratio is None:
            self.untested = reliability.untested(pile, pile.blow_areas @ PRIOR_MEANS, HEAD_RATIO_MEAN, HEAD_RATIO_COV)
        else:
            self.untested = reliability.untested(pile, self.resistance.ultimate, ratio.mean, ratio.cov)
        self.evidence = basis.updating.evidence(pile, demand.station) if basis.updating else None
        self.scatter, self.tested = self.untested, np.zeros(len(lengths), dtype=bool)
        if self.evidence is not None:
            self.tested = self.evidence.applies
            updated = reliability.tested(pile, self.evidence.means, self.evidence.covariance)
            self.scatter = updated.where(self.tested, self.untested)

        self.design = formats.design(self._situation())
        self.utilisation = self._utilisation()
        least = min(inputs.least_length or _LEAST_LENGTH_IN_DIAMETERS * demand.diameter, demand.length or math.inf)
        self.bearing = self._bearing()
        self.tried = self.bearing & (lengths >= least - 1e-9)
        self.row, self.shortest = self._choose()

    @property
    def length(self) -> float:
        return float(self.pile.lengths[self.row])

    @property
    def layers_met(self) -> list[PileLayer]:
        """Those along the shaft, and that which gives the tip."""
        pile = self.pile
        return [
            pile.layers[place] for place in sorted({*range(pile.last_layer[self.row] + 1), pile.tip_layer[self.row]})
        ]

    @property
    def passes(self) -> bool | None:
        return None if self.utilisation is None else bool(self.utilisation[self.row] <= 1)

    def index(self, scatter: reliability.Distribution | None = None) -> float | None:
        """β of the pile as reported. None with no load, or no resistance."""
        if (load := self.demand.total_load) is None:
            return None
        index = float((scatter or self.scatter).index(load, self.basis.inputs.load_cov)[self.row])
        return index if math.isfinite(index) else None

    def factored(self, scatter: reliability.Distribution) -> Floats:
        """R_β by trial length, in kN."""
        factor = scatter.factor(self.basis.design_index, self.basis.inputs.load_cov)
        return np.asarray(reliability.factored_resistance(factor, scatter.calculated))

    def _pile(self, ground: Ground | OtherProfile, lengths: Floats) -> Pile:
        inputs, diameter = self.basis.inputs, self.demand.diameter
        return Pile(ground.layers, diameter, lengths, tip_zone=inputs.zone, strength_per_blow=inputs.strength_per_blow)

    def _ultimate_in(self, other: OtherProfile) -> Floats:
        ultimate = self._pile(other, self.pile.lengths).resistance(self.basis.formula).ultimate
        return np.where(self.pile.lengths <= other.layers[-1].bottom + 1e-6, ultimate, math.nan)

    def _overconsolidated_length(self) -> Floats:
        pile, depth = self.pile, self.basis.inputs.overconsolidated_depth
        start = math.inf if depth is None else depth - self.ground.head_depth
        starts = [{True: 0, False: math.inf, None: start}[layer.overconsolidated] for layer in pile.layers]
        inside = np.minimum(pile.lengths[:, None], pile.bottoms) - np.maximum(pile.tops, starts)
        return np.asarray(np.maximum(inside, 0).sum(axis=1))

    def _situation(self) -> formats.Situation:
        inputs = self.basis.inputs
        return formats.Situation(
            inputs=inputs,
            rule=self.basis.rule,
            pile=self.pile,
            resistance=self.resistance,
            load=self.demand.load or 0.0,
            variable_load=self.demand.variable_load,
            as_end_bearing=(self.qualifies & bool(inputs.treat_as_end_bearing)) | (inputs.support == "end_bearing"),
            tested_mean=np.where(self.tested, self.scatter.mean, math.nan),
            profiles={other.name: self.others[other.name] for other in self.ground.others if other.close},
            logged=inputs.site is not None,
        )

    def _utilisation(self) -> Floats | None:
        """The greater of load over design resistance and load over that at the target index."""
        load, target = self.demand.total_load, self.basis.target_index
        if load is None:
            return None
        ratios = [] if self.design is None else [self.design.utilisation]
        if target is not None:
            ratios.append(formats.utilisations(load, self.factored(self.scatter)))
        return np.max(ratios, axis=0) if ratios else None

    def _bearing(self) -> Flags:
        """Whether each tip stands where the type of support needs it to."""
        basis = self.basis
        if basis.inputs.support == "end_bearing" and (
            basis.rule.favours_end_bearing or basis.source.favours_end_bearing
        ):
            return self.pile.on_bearing_stratum
        return np.ones(len(self.pile.lengths), dtype=bool)

    def _choose(self) -> tuple[int, float | None]:
        lengths, given = self.pile.lengths, self.demand.length
        known = np.isfinite(self.resistance.ultimate)
        passing = np.flatnonzero(self.tried & known & (self.utilisation is not None and self.utilisation <= 1))
        shortest = float(lengths[passing[0]]) if len(passing) else None
        if given is not None:
            return int(np.argmin(np.abs(lengths - given))), shortest
        if len(passing):
            return int(passing[0]), shortest
        return int(np.flatnonzero(self.tried).max(initial=0)), None


def _trial_lengths(step: float, depth: float, given: float | None) -> Floats:
    steps = step * np.arange(1, math.floor(depth / step + 1e-9) + 1)
    return np.unique(np.round([*steps, *([given] if given else [] if len(steps) else [depth])], 9))
