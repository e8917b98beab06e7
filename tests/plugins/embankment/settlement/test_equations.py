"""The searches and the sampling, on stand-ins for the ground that are simple enough to work by hand."""

import math
from types import SimpleNamespace

import numpy as np
import pytest

from shosa.checks import NotConverged, OutOfScope, RandomVariable
from shosa_embankment.filling.inputs.ground import COEFFICIENT_KEYS, YIELD_KEYS
from shosa_embankment.settlement.equations import outcome, remedies, scatter

WORK = object()


class Given(SimpleNamespace):
    def model_copy(self, update):
        return Given(**vars(self) | update)


def history(days, primary, total):
    return Given(row=days.index, primary=np.array(primary), total=np.array(total), final="strains")


def period(**changes):
    return Given(time=None, residual_period=(100, 200), design_life=None).model_copy(changes)


@pytest.fixture
def ground(monkeypatch):
    """Sets which inputs pass at the means, and their upper chance of failing. Returns those that were sampled."""

    def arrange(passes, chance=None):
        sampled = []

        def exceedance(inputs, found, work):
            assert (found, work) == ((1.0, 0.1), WORK)
            sampled.append(inputs)
            return Given(interval=(0.0, chance(inputs)))

        monkeypatch.setattr(remedies, "_within_limits", lambda inputs: (1.0, 0.1) if passes(inputs) else None)
        monkeypatch.setattr(remedies, "exceedance", exceedance)
        return sampled

    return arrange


def first(count, target=0.1):
    return remedies._first(range(count), lambda value: Given(value=value, target_failure_probability=target), WORK)


@pytest.mark.parametrize("count", [1, 2, 3, 4, 9, 20])
def test_the_search_agrees_with_trying_every_value(ground, count):
    for least in range(count + 1):
        ground(lambda inputs: inputs.value % 5 != 3, lambda inputs, least=least: 0.1 if inputs.value >= least else 0.2)
        assert first(count) == next((value for value in range(least, count) if value % 5 != 3), None)


@pytest.mark.parametrize(("least", "order"), [(0, [3, 2]), (12, [3, 7, 15, 11, 13, 12]), (30, [3, 7, 15, 21])])
def test_the_search_doubles_its_stride_and_then_halves_the_last(ground, least, order):
    sampled = ground(lambda inputs: inputs.value >= 2, lambda inputs: float(inputs.value < least))
    first(22)
    assert [inputs.value for inputs in sampled] == order


def test_nothing_is_sampled_without_a_target_or_a_value_that_passes(ground):
    sampled = ground(lambda inputs: inputs.value >= 4)
    assert (first(9, None), first(4), sampled) == (4, None, [])


def test_steps_include_both_ends_whatever_the_rounding():
    assert remedies._steps(0.1 + 0.05, 0.3) == [0.15, 0.2, 0.25, 0.3]
    assert remedies._steps(0.11, 0.24) == [0.15, 0.2]


@pytest.mark.parametrize(
    ("diameter", "smear", "widest", "expected"),
    [
        (0.05, None, 9, 6.0),
        (0.05, None, 1.37, 1.35),
        (0.05, None, 0.5, 0.5),
        (0.05, None, 0.49, None),
        (0.05, 0.8, 0.8, 0.8),
        (0.05, 0.8, 0.79, None),
        (0.7, None, 0.75, 0.75),
        (0.7, None, 0.74, None),
    ],
)
def test_drains_are_no_closer_than_half_a_metre_or_their_own_size(ground, diameter, smear, widest, expected):
    ground(lambda inputs: inputs.drains.spacing <= widest, lambda inputs: 0.0)
    inputs = Given(drains=Given(diameter=diameter, smear_diameter=smear), target_failure_probability=0.1)
    assert remedies.widest_spacing(inputs, WORK) == expected


@pytest.mark.parametrize(
    ("crest", "needed", "expected"),
    [(12, 0, 0), (12, 1.01, 1.05), (12, 2.95, 2.95), (12, 3, None), (12.1, 3, 3), (99, 10, 10), (99, 10.01, None)],
)
def test_a_preload_keeps_a_crest_of_its_own(ground, crest, needed, expected):
    ground(lambda inputs: inputs.preload.height >= needed, lambda inputs: 0.0)
    inputs = Given(preload=Given(), crest_width=crest, side_slope=2, target_failure_probability=0.1)
    assert remedies.least_preload(inputs, WORK) == expected


@pytest.mark.parametrize(
    ("limits", "refusing", "passes"),
    [
        ((2, 0.5), None, True),
        ((None, 0.5), None, True),
        ((1.9, None), None, False),
        ((2, 0.4), None, False),
        ((2, 0.5), "load", False),
        ((2, 0.5), "strain", False),
    ],
)
def test_a_remedy_is_within_both_limits_and_the_scope(monkeypatch, limits, refusing, passes):
    inputs = period(limits=limits)
    settling = Given(column="cells", history=lambda days: history(days, [0, 0, 0], [1, 1.5, 2]))

    def refusal(name, *expected):
        def refuse(*given):
            assert given == expected
            if name == refusing:
                raise OutOfScope(name)

        return refuse

    monkeypatch.setattr(remedies, "Settling", lambda given: settling if given is inputs else None)
    monkeypatch.setattr(remedies, "refuse_overload", refusal("load", settling))
    monkeypatch.setattr(remedies, "refuse_great_strain", refusal("strain", "cells", "strains"))
    assert remedies._within_limits(inputs) == ((2, 0.5) if passes else None)


def test_the_residual_is_the_more_of_what_settles_in_the_period_and_after_it():
    record = history(
        [0, 100, 200, 300], [[0, 0], [0.1, 0.1], [0.2, 0.1], [0.3, 0.1], [0.5, 0.3]], [0, 0.3, 0.5, 0.7, 1]
    )
    assert outcome.settlements(period(), record) == pytest.approx((1, 0.5))
    assert outcome.settlements(period(design_life=300), record) == pytest.approx((1, 0.2))
    assert outcome.settlements(period(residual_period=None), record) == (1, 0)
    assert outcome.after_period(period(design_life=300), record) == pytest.approx(0.1)
    assert outcome.after_period(period(design_life=100), record) == 0
    assert outcome.days_asked(period(time=0)) == [0, 100, 200]
    assert outcome.days_asked(period(residual_period=None)) == []


def test_each_group_of_properties_shares_one_normal_and_has_a_floor():
    """By hand: 10 (1 + 0.2 u), with −u for a stiffness."""
    variable = RandomVariable(mean=10, sd=2, distribution="normal")
    names = ("compression_index", "elastic_modulus", YIELD_KEYS[0], COEFFICIENT_KEYS[0], "fill_unit_weight")
    keys = [("clay", name) for name in names]
    found = scatter.draws(Given(random_variables=dict.fromkeys(keys, variable)), np.array([[1, 2, -2, 3], [-6.0] * 4]))
    assert [found[0][key] for key in keys] == pytest.approx([12, 8, 14, 6, 16])
    assert [found[1][key] for key in keys] == pytest.approx([0.1, 22, 0, 0.1, 0.1])


@pytest.mark.parametrize(
    ("residual", "limits", "margin"),
    [(0.2, (4, None), 0.25), (0.2, (4, 0.5), -0.2), (0.002, (None, 1), 0.4), (0.0005, (None, 0.002), 0.5)],
)
def test_samples_are_scaled_to_the_full_calculation(monkeypatch, residual, limits, margin):
    """By hand: the sample settles twice as much as the means, which give 1.5 m and 0.3 m in full."""
    inputs = period(limits=limits)

    def settle(days, draw=1):
        if draw < 0:
            raise NotConverged("no balance")
        return history(days, [0, 0, 0], [0, draw * residual, draw * 1.2])

    monkeypatch.setattr(scatter, "Settling", lambda *given: Given(history=settle) if given == (inputs, 0.5) else None)
    monkeypatch.setattr(scatter, "draws", lambda given, standard: standard if given is inputs else None)
    assert scatter._margins(inputs, (1.5, 0.3), [2, -1]) == pytest.approx([margin, math.nan], nan_ok=True)


def test_the_sampling_takes_the_count_and_the_seed_that_are_given(monkeypatch):
    inputs = Given(samples=300, seed=7)
    monkeypatch.setattr(scatter, "_margins", lambda *given: given)
    monkeypatch.setattr(scatter, "simulate", lambda margin, size, **options: (margin("normals"), size, options))
    options = {"samples": 300, "seed": 7, "chunk": 250, "work": WORK}
    assert scatter.exceedance(inputs, (1, 2), WORK) == ((inputs, (1, 2), "normals"), 4, options)
