"""The distribution of one pile's resistance, from its coefficients, its N values and its boundaries."""

import math
from dataclasses import replace
from functools import cached_property

import numpy as np
from scipy import optimize

from shosa_pile.arrays import Flags, Floats, over
from shosa_pile.capacity.equations import reliability
from shosa_pile.capacity.equations.basis import Demand, DesignBasis
from shosa_pile.capacity.equations.neighbourhood import Neighbourhood
from shosa_pile.capacity.equations.posterior import PRIOR_MEANS
from shosa_pile.capacity.equations.reliability import Distribution
from shosa_pile.sources import HEAD_RATIO_COV, HEAD_RATIO_MEAN
from shosa_pile.spatial.equations import widening

# The predictive β is sought up to here, beyond which no probability means anything.
_GREATEST_INDEX = 12.0


class Uncertainty:
    """Arrays run by trial length. `plain` takes the statistics as exact, and `untested` also has no load tests."""

    def __init__(self, basis: DesignBasis, around: Neighbourhood, demand: Demand) -> None:
        self._basis, self._around, self._load = basis, around, demand.total_load
        self.evidence = basis.updating.evidence(around.parts, demand.station) if basis.updating else None
        self.tested: Flags = np.zeros(len(around.pile.lengths), dtype=bool)
        self.means = np.tile(PRIOR_MEANS, (len(self.tested), 1))
        if self.evidence is not None:
            self.tested, self.means = self.evidence.applies, self.evidence.means
        areas = around.parts.blow_areas
        self.test_ratio = over((areas * self.means).sum(axis=1), areas @ PRIOR_MEANS)
        self.plain = self._distribution(self.tested, self.means, self.test_ratio)

    @cached_property
    def untested(self) -> Distribution:
        return self._distribution(np.zeros_like(self.tested), np.broadcast_to(PRIOR_MEANS, self.means.shape), 1.0)

    def has_few_data(self) -> bool:
        """Whether any statistic came from a counted number of tests."""
        sized = any(layer.sample_size for layer in self._around.pile.layers)
        return sized or any(factor > 1 for factor in self._coefficient_widening(3.0))

    def predictive(self, index: float) -> Distribution:
        """Each error that few tests gave is widened to Student's t at this β, which errs on the safe side.

        That is Banerjee's (1961) bound for a sum of errors, and it is exact for one.
        """
        parts, plain = self._around.parts, self.plain
        errors = parts.area_errors(np.array([widening(index, layer.sample_size) for layer in parts.pile.layers]))
        n_cov = self._basis.ground_widening * reliability.n_cov(parts.blow_areas, errors, self.means)
        return replace(plain, n_cov=n_cov, coefficient_cov=plain.coefficient_cov * self._coefficient_widening(index))

    def predictive_index(self, row: int, load: float) -> float:
        """The β that its own widening gives. Where the load exceeds the mean resistance, it is the plain one."""
        load_cov = self._basis.inputs.load_cov
        plain = float(self.plain.index(load, load_cov)[row])
        if plain <= 0 or not self.has_few_data():
            return plain

        def excess(index: float) -> float:
            return float(self.predictive(index).index(load, load_cov)[row]) - index

        high = min(plain, _GREATEST_INDEX)
        # The widening grows with β, so the root lies between these two.
        low = high + excess(high)
        return high if low > high - 1e-9 else float(optimize.brentq(excess, low - 1e-9, high, xtol=1e-9))

    def tested_limit(self) -> Floats:
        """The most R_u that the load tests allow: their mean where they apply, and elsewhere their shortfall."""
        mean = self.test_ratio * (self._around.parts.blow_areas @ PRIOR_MEANS)
        elsewhere = np.maximum(mean, self.test_ratio * self._around.resistance.ultimate)
        return np.where(self.tested, mean, np.where(self.test_ratio < 1 - 1e-9, elsewhere, math.nan))

    def _coefficient_widening(self, index: float) -> Floats:
        ratio, updating = self._basis.inputs.resistance_ratio, self._basis.updating
        typed = widening(index, ratio.sample_size if ratio else None)
        return np.where(self.tested, updating.widening(index) if updating else 1.0, typed)

    def _distribution(self, tested: Flags, means: Floats, test_ratio: Floats | float) -> Distribution:
        basis, around, typed = self._basis, self._around, self._basis.inputs.resistance_ratio
        areas, by_rule = around.parts.blow_areas, ~tested & (typed is not None)
        ratio, cov = (HEAD_RATIO_MEAN, HEAD_RATIO_COV) if typed is None else (typed.mean, typed.cov)
        updated = cov if self.evidence is None else reliability.coefficient_cov(areas, means, self.evidence.covariance)
        drawn = Distribution(
            calculated=np.where(by_rule, around.resistance.ultimate, areas @ PRIOR_MEANS),
            ratio=np.where(tested, 1, ratio) * test_ratio,
            coefficient_cov=np.where(tested, updated, cov),
            n_cov=reliability.n_cov(areas, around.parts.area_errors(), means),
        )
        if not around.is_uncertain:
            return drawn
        grounds = around.grounds(means, by_rule)
        found = reliability.over_grounds(drawn, grounds, self._load, basis.inputs.load_cov, basis.design_index)
        factor = basis.ground_widening
        return replace(found, n_cov=factor * found.n_cov, boundary_cov=factor * found.boundary_cov)
