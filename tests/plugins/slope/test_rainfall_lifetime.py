"""The numerics under slope.rainfall_reliability, without the method of slices."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import special, stats

from shosa_slope.climate.equations.gumbel import Gumbel
from shosa_slope.lifetime.equations import Fragility, lifetime_interval, rainfall_nodes
from shosa_slope.slips import profiles
from shosa_slope.slips.sequence import SlipSequence
from support import rained_slope
from support.verification import verify

CHECK = "slope.rainfall_reliability"
WORST = Gumbel(147.27, 57.64).worst_of(100)
NODES = rainfall_nodes(WORST, saturating=828.7, per_percent=23.02, kinks=np.array([]))


def fragility(normals, needed):
    mean, weight = rained_slope.soil(NODES[:, None])
    return Fragility(NODES, mean * (1 + 0.4 * normals) / (needed * weight))


@pytest.mark.parametrize("needed", [0.2, 0.75, 1.5])
def test_the_integral_has_no_error_of_its_own_to_speak_of(needed):
    evenly = special.ndtri((np.arange(100_000) + 0.5) / 100_000)
    curve, expected = fragility(evenly, needed), rained_slope.lifetime(lambda weight: needed * weight)
    quantity, source = f"Lifetime integral, c/γ = {needed} m at failure", "adaptive quadrature of equation 29"
    verify(CHECK, quantity, source=source, expected=expected, ours=curve.contributions(WORST).sum(), rel=1e-3)
    assert curve.normal_fit_lifetime(WORST) == pytest.approx(expected, rel=1e-3)
    assert curve.counted(curve.rainfall_for(expected)) == pytest.approx(expected, abs=2e-5)


def test_a_life_is_the_worst_of_its_years():
    assert 1 - WORST.exceedance(450) == pytest.approx(stats.gumbel_r.cdf(450, 147.27, 57.64) ** 100)
    assert WORST.density(np.arange(2000)).sum() == pytest.approx(1)


def test_a_sample_that_fails_only_within_a_range_counts_only_there():
    curve = Fragility(np.array([0, 400.0, 500, 600]), np.array([[2], [1.5], [0.5], [1.5]]))
    assert curve.contributions(WORST).sum() == pytest.approx(WORST.exceedance(450) - WORST.exceedance(550))


def test_a_slope_that_always_fails_has_probability_one_and_no_equivalent_rainfall():
    curve = Fragility(np.array([0, 10.0]), np.full((2, 3), 0.5))
    assert curve.contributions(Gumbel(5, 20)).sum() == pytest.approx(1)
    assert curve.rainfall_for(1.0) is None


@pytest.mark.parametrize(("needed", "samples"), [(0.75, 200), (0.02, 100)])
def test_the_interval_covers_the_truth_at_least_as_often_as_it_claims(needed, samples):
    truth, rng = rained_slope.lifetime(lambda weight: needed * weight), np.random.default_rng(0)
    estimates = [fragility(rng.standard_normal(samples), needed).contributions(WORST).sum() for _ in range(400)]
    low, high = np.array([lifetime_interval(estimate, samples) for estimate in estimates]).T
    assert np.mean(truth > high) <= 0.025
    assert np.mean(truth < low) <= 0.025


def test_no_failure_leaves_the_interval_open():
    assert lifetime_interval(0, 1000) == pytest.approx((0, 1 - 0.025 ** (1 / 1000)))


@given(st.integers(0, 5), st.booleans(), st.integers(0, 10**6))
def test_routes_agree_with_following_each_sample_slip_by_slip(count, cut_short, seed):
    rng = np.random.default_rng(seed)
    steps = tuple(rng.uniform(0.5, 1.3, (count, 30)))
    finishes = tuple(rng.uniform(0.8, 2, 30) if rng.random() < 0.8 else None for _ in range(count + (not cut_short)))

    def reaches(sample):
        for index, last in enumerate(finishes):
            if last is not None and last[sample] < 1:
                return True
            if index == count or steps[index][sample] >= 1:
                return False
        return cut_short

    found = SlipSequence(steps, finishes, cut_short).factors(np.full(30, 9.0), lambda stage, live: stage[live])
    assert (found < 1).tolist() == [reaches(sample) for sample in range(30)]


def test_cutting_and_filling_keep_vertical_faces():
    ground = np.array([[0, 0], [4, 0], [4, 2], [8, 6], [12, 6.0]])
    cut = profiles.lowered(ground, np.array([[2, 3], [7, 3.0]]))
    assert cut.tolist() == [[0, 0], [4, 0], [4, 2], [5, 3], [7, 3], [7, 5], [8, 6], [12, 6]]
    assert profiles.area_under(ground) - profiles.area_under(cut) == pytest.approx(2)
    filled = profiles.raised(ground, np.array([[3, 4], [20, 4.0]]))
    assert filled.tolist() == [[0, 0], [3, 0], [3, 4], [6, 4], [8, 6], [12, 6]]
