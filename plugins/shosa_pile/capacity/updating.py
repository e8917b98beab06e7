"""Which load tests apply to a pile, and the coefficients that follow from them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from shosa.checks import InputError, OutOfScope, Text
from shosa_pile.arrays import Flags, Floats
from shosa_pile.capacity.grounds import ground_at, typed_ground
from shosa_pile.capacity.inputs import CapacityInputs
from shosa_pile.capacity.piles import Pile, PileLayer
from shosa_pile.capacity.posterior import PRIOR, Coefficients, Measurement, observed_scatter, update
from shosa_pile.capacity.reliability import n_cov
from shosa_pile.capacity.tables import LoadTest
from shosa_pile.ground.section import Section
from shosa_pile.ground.soils import SHAFT_COEFFICIENT

# The lesser of the two that the thesis illustrates. A few tests can agree closely by chance.
LEAST_SITE_COV = 0.18
N_TOLERANCE = 0.3
LAYER_MATCH = 0.7
LEAST_TESTED_SHARE = 0.5

_GREATEST_SURPRISE = 8
_KEYS = ("sand_coefficient", "clay_coefficient", "tip_coefficient")


@dataclass(frozen=True)
class TestPile:
    name: str
    station: float | None
    pile: Pile
    measurement: Measurement

    @property
    def tested_n(self) -> Floats:
        """The N at which it measured each coefficient, or NaN."""
        measured = np.isfinite(self.measurement.coefficients) | (self.measurement.resistance is not None)
        return np.where(measured & (self.pile.blow_areas[0] > 0), self.pile.mean_n[0], math.nan)


@dataclass(frozen=True)
class Evidence:
    """By trial length: which tests match, which coefficients they update, and the coefficients' moments."""

    tests: Flags
    updated: Flags
    means: Floats
    covariance: Floats

    @property
    def applies(self) -> Flags:
        return np.asarray(self.updated.any(axis=1))


class Updating:
    """The load tests of a check."""

    def __init__(self, inputs: CapacityInputs, section: Section | None) -> None:
        self.tests = [_test_pile(inputs, section, test, number) for number, test in enumerate(inputs.load_tests, 1)]
        self.n_tolerance = N_TOLERANCE if inputs.n_tolerance is None else inputs.n_tolerance
        self.layer_match = inputs.layer_match or LAYER_MATCH
        self.range = inputs.load_test_range or math.inf
        self.observed = observed_scatter([test.measurement for test in self.tests])
        if inputs.site_cov is None and np.isnan(self.observed).all():
            raise InputError(
                "site_cov is needed, as no two load tests measure the same thing and so show no scatter. "
                "The thesis illustrates 0.18 and 0.30."
            )
        unknown = inputs.site_cov or np.nanmax(self.observed)
        self.scatter = np.maximum(np.nan_to_num(self.observed, nan=unknown), inputs.site_cov or LEAST_SITE_COV)
        self._posteriors: dict[bytes, Coefficients] = {}

    def posterior(self, chosen: Flags) -> Coefficients:
        if (key := chosen.tobytes()) not in self._posteriors:
            measurements = [self.tests[index].measurement for index in np.flatnonzero(chosen)]
            self._posteriors[key] = update(measurements, self.scatter)
        return self._posteriors[key]

    def tested_range(self, chosen: Flags) -> tuple[Floats, Floats]:
        """The least and greatest N at which each coefficient was measured. NaN where it was not."""
        tested = np.array([test.tested_n for test in self.tests])[chosen]
        return np.fmin.reduce(tested), np.fmax.reduce(tested)

    def evidence(self, pile: Pile, station: float | None) -> Evidence:
        matches = np.column_stack([self._matches(test, pile, station) for test in self.tests])
        count, parts = len(pile.lengths), pile.blow_areas * PRIOR.means
        updated = np.zeros((count, 3), dtype=bool)
        means, covariance = np.tile(PRIOR.means, (count, 1)), np.tile(PRIOR.covariance, (count, 1, 1))
        for chosen in {row.tobytes(): row for row in matches if row.any()}.values():
            low, high = self.tested_range(chosen)
            widening = (1 + self.n_tolerance) * (1 + 1e-9)
            near = (
                (matches == chosen).all(axis=1)[:, None]
                & (pile.mean_n >= low / widening)
                & (pile.mean_n <= high * widening)
            )
            near &= ((parts * near).sum(axis=1) >= LEAST_TESTED_SHARE * parts.sum(axis=1))[:, None]
            if near.any():
                posterior = self.posterior(chosen)
                updated |= near
                means = np.where(near, posterior.means, means)
                covariance = np.where(near[:, :, None] & near[:, None, :], posterior.covariance, covariance)
        return Evidence(matches, updated, means, covariance)

    def _matches(self, test: TestPile, pile: Pile, station: float | None) -> Flags:
        if station is not None and test.station is not None and abs(station - test.station) > self.range:
            return np.zeros(len(pile.lengths), dtype=bool)
        other = test.pile
        same = np.equal.outer(_kinds(pile.layers), _kinds(other.layers))
        tops = np.maximum.outer(pile.tops, other.tops)[same]
        bottoms = np.minimum(np.minimum.outer(pile.bottoms, other.bottoms)[same], other.lengths[0])
        alike = np.maximum(np.minimum(bottoms, pile.lengths[:, None]) - tops, 0).sum(axis=1)
        return np.asarray(alike >= self.layer_match * pile.lengths - 1e-9)


def _kinds(layers: Sequence[PileLayer]) -> list[int]:
    return [-1 if layer.estimate is None else SHAFT_COEFFICIENT[layer.soil] for layer in layers]


def _test_pile(inputs: CapacityInputs, section: Section | None, test: LoadTest, number: int) -> TestPile:
    name, length, zone = test.name or f"T{number}", test.length, 0.0
    if test.layers is not None:
        ground = typed_ground(test.layers)
    elif section is not None:
        ground, zone = ground_at(section, inputs, test.station or 0, test.head_level), inputs.zone
    else:
        ground, length, zone = (
            typed_ground(inputs.layers or (), inputs.head_depth or 0),
            length or inputs.length,
            inputs.zone,
        )
    if (length or 0) > ground.depth + 1e-6:
        raise OutOfScope(Text("The pile of load test {name} goes deeper than the logs. Give its layers.", name=name))
    pile = Pile(ground.layers, test.diameter or inputs.diameter, np.array([length or ground.depth]), tip_zone=zone)
    coefficients = np.array([math.nan if value is None else value for value in test.coefficients])
    measurement = Measurement(coefficients, test.ultimate_resistance, pile.blow_areas[0], float(n_cov(pile)[0]))
    for key, coefficient, blow_area in zip(_KEYS, coefficients, pile.blow_areas[0], strict=True):
        if coefficient > 0 and blow_area == 0:
            raise InputError(f"load test {name} gives {key}, but its pile meets no such ground with N above 0.")
    if (measured := test.ultimate_resistance) is not None and not (
        measurement.calculated / _GREATEST_SURPRISE <= measured <= measurement.calculated * _GREATEST_SURPRISE
    ):
        raise InputError(
            f"load test {name} measured {measured:g} kN, but its ground gives about {measurement.calculated:.0f} kN. "
            "Check the unit, the length and the layers."
        )
    return TestPile(name, test.station, pile, measurement)
