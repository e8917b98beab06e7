"""FORM and sampling, against closed forms and Pystra."""

import math

import numpy as np
import pytest
from scipy import special

from shosa.checks import InputError, NotConverged, RandomVariable
from shosa.mechanics.reliability import JointDistribution, Margins, form, simulate


def plane(index):
    return lambda u: (index - u @ np.array([0.6, 0.8])) / index


@pytest.mark.parametrize("index", [0.5, 3, 7])
def test_form_is_exact_on_a_plane(index):
    point = form(plane(index), 2)
    assert point.index == pytest.approx(index)
    assert point.direction == pytest.approx([-0.6, -0.8])


def test_form_gives_a_negative_index_where_the_mean_fails():
    assert form(lambda u: u[:, 0] - 1.5, 1).probability == pytest.approx(special.ndtr(1.5))


def test_form_is_exact_for_a_ratio_of_correlated_lognormals():
    variables = [RandomVariable(mean=mean, sd=sd, distribution="lognormal") for mean, sd in ((30, 9), (10, 2))]
    joint = JointDistribution(variables, [[1, 0.4], [0.4, 1]])
    first, second, shared = math.log(1.09), math.log(1.04), math.log(1 + 0.4 * 0.3 * 0.2)
    expected = (math.log(3) - first / 2 + second / 2) / math.sqrt(first + second - 2 * shared)
    assert form(lambda u: np.divide(*joint.from_standard(u).T) - 1, 2).index == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize(
    "margin",
    [lambda u: 1 + (u[:, 0] - 1) ** 2, lambda u: np.ones(len(u)), lambda u: np.where(u[:, 0] < 1, 2 - u[:, 0], np.nan)],
)
def test_form_gives_no_probability_unless_it_converges(margin):
    with pytest.raises(NotConverged):
        form(margin, 2)


def test_draws_have_the_moments_and_correlations_asked_for():
    variables = [RandomVariable(mean=5, sd=1), *[RandomVariable(mean=10, sd=6, distribution="lognormal")] * 2]
    wanted = np.array([[1, -0.5, 0.2], [-0.5, 1, 0.6], [0.2, 0.6, 1]])
    drawn = JointDistribution(variables, wanted).from_standard(np.random.default_rng(1).standard_normal((400_000, 3)))
    assert [*drawn.mean(axis=0), *drawn.std(axis=0)] == pytest.approx([5, 10, 10, 1, 6, 6], rel=0.01)
    assert np.corrcoef(drawn.T) == pytest.approx(wanted, abs=0.006)


def test_impossible_correlations_are_refused():
    with pytest.raises(InputError, match="cannot all hold"):
        JointDistribution([RandomVariable(mean=1, sd=1, distribution="lognormal")] * 2, [[1, -0.9], [-0.9, 1]])


@pytest.mark.parametrize(("index", "centres"), [(1.5, None), (5, [[3, 4]])])
def test_intervals_cover_the_true_probability_19_times_in_20(index, centres):
    intervals = [simulate(plane(index), 2, samples=1500, seed=seed, centres=centres).interval for seed in range(300)]
    assert 0.92 <= np.mean([low <= special.ndtr(-index) <= high for low, high in intervals]) <= 0.985


def test_importance_sampling_adds_up_two_ways_to_fail():
    found = simulate(
        lambda u: np.minimum(4 - u[:, 0], 4.2 - u[:, 1]), 2, samples=40_000, seed=1, centres=[[4, 0], [0, 4.2]]
    )
    assert found.probability == pytest.approx(special.ndtr(-4) + special.ndtr(-4.2), rel=0.04)


def test_samples_with_no_solution_count_as_failures_until_there_are_too_many():
    found = simulate(lambda u: np.where(u[:, 0] > 2.5, np.nan, 1.0), 1, samples=10_000, seed=1)
    assert found.failures == found.unsolved > 0
    with pytest.raises(NotConverged, match="no solution"):
        simulate(lambda u: np.where(u[:, 0] > 1, np.nan, 1.0), 1, samples=1000, seed=1)


def test_the_result_does_not_depend_on_the_order_in_which_chunks_are_worked():
    class Backwards:
        def map(self, function, tasks, *, label):
            return reversed([function(task) for task in reversed(tasks)])

    first, second = (simulate(plane(1), 2, samples=2500, seed=4, chunk=400, work=work) for work in (None, Backwards()))
    assert (first.probability, first.mean, first.histogram.sum()) == (second.probability, second.mean, 2500)


def test_a_variable_from_few_tests_follows_students_distribution():
    variables = [RandomVariable(mean=30, sd=6, distribution=kind, sample_size=5) for kind in ("normal", "lognormal")]
    # Student's t with 4 degrees of freedom is −3.747 at 1 %.
    deviate, variance = -3.747 * math.sqrt(1.2), math.log(1.04)
    assert JointDistribution(variables).from_standard([special.ndtri(0.01)] * 2) == pytest.approx(
        [30 + 6 * deviate, 30 * math.exp(math.sqrt(variance) * deviate - variance / 2)], rel=1e-4
    )
    two_tests = RandomVariable(mean=30, sd=6, distribution="lognormal", sample_size=2)
    assert np.isfinite(JointDistribution([two_tests]).from_standard([[-40], [40]])).all()


def test_forms_plane_leaves_only_its_own_error_to_be_sampled():
    def sampled(margin):
        point = form(margin, 2)
        return simulate(margin, 2, samples=4000, seed=1, centres=[point.standard], plane=point)

    assert sampled(plane(3)).interval == pytest.approx([special.ndtr(-3)] * 2, rel=1e-6)
    across = np.linspace(-8, 8, 1601)
    exact = 0.01 * np.exp(-(across**2) / 2) / math.sqrt(2 * math.pi) @ special.ndtr(0.05 * across**2 - 3)
    low, high = sampled(lambda u: 3 - u[:, 0] - 0.05 * u[:, 1] ** 2).interval
    assert 1.1 * special.ndtr(-3) < low < exact < high < 1.1 * exact


@pytest.mark.parametrize("centres", [None, [[1.2, 1.6]]])
def test_doubtful_samples_raise_only_the_upper_limit(centres):
    def doubting(u):
        return Margins(plane(2)(u), np.zeros((len(u), 0), bool), plane(1.8)(u))

    sure, doubted, lower = (
        simulate(margin, 2, samples=5000, seed=1, centres=centres) for margin in (plane(2), doubting, plane(1.8))
    )
    assert (doubted.probability, *doubted.interval) == pytest.approx(
        (sure.probability, sure.interval[0], lower.interval[1])
    )
    assert doubted.doubtful == lower.failures - sure.failures > 0


def test_stratifying_keeps_the_distribution_and_lessens_the_scatter():
    along, across = (
        [simulate(plane(1), 2, samples=1000, seed=seed, stratified=np.array(way)).probability for seed in range(40)]
        for way in ([3.0, 4.0], [4.0, -3.0])
    )
    assert along == pytest.approx([special.ndtr(-1)] * 40, abs=0.001)
    assert np.mean(across) == pytest.approx(special.ndtr(-1), abs=0.005)
