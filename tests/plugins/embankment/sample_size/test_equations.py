"""Against Matsuo & Kuroda's equation 13 worked by hand, and tables of t and chi-squared."""

import pytest

from shosa_embankment.sample_size import equations


def test_equation_13():
    required, width = equations.required_mean(1.3, 14), equations.half_width(0.25, 2.262, 10)
    assert (required, width) == pytest.approx((18.2, 0.1885))
    assert (equations.lower_edge(required, width), equations.upper_edge(required, width)) == pytest.approx(
        (14.7693, 21.6307)
    )


@pytest.mark.parametrize(("precision", "count"), [(0.1886, 10), (0.1884, 11), (3.2, 2), (3.1, 3)])
def test_the_fewest_samples(precision, count):
    """At 5 %, t is 2.262 with 10 tests and 12.706 with 2."""
    assert equations.samples_for(precision, 0.25, 0.05) == count


@pytest.mark.parametrize(
    ("mean", "cautious", "precision", "conclusion"),
    [
        (16.22, None, 0.19, "redesign"),
        (16.24, None, 0.19, "enough"),
        (23.76, None, 0.19, "enough"),
        (23.78, None, 0.19, "over_conservative"),
        (20, None, 0.188, "take_more"),
        (16.22, 0.4, 0.5, "redesign"),
        (20, 0.4, 0.3, "take_more"),
        (20, 0.4, 0.302, "enough"),
        (28.0, 0.4, 0.19, "take_more"),
        (28.04, 0.4, 0.19, "over_conservative"),
    ],
)
def test_each_side_of_each_limit(mean, cautious, precision, conclusion):
    """With 10 tests the band is 20 (1 ± 0.1885). At a COV of 0.4, w is 0.3016, and equation 12 needs 28.02."""
    assert equations.Rule(20, 0.25, cautious, 0.05, precision).conclude(mean, 10) == conclusion


@pytest.mark.parametrize(
    ("cov", "observed", "estimated", "contradicted", "judged"),
    [
        (0.2, 0.25, False, False, None),
        (0.2, 0.35, False, True, 0.35),
        (0.2, 0.15, True, False, 0.2),
        (0.03, 0.04, True, False, 0.1),
    ],
)
def test_what_stands_for_an_unknown_scatter(cov, observed, estimated, contradicted, judged):
    assert equations.cautious_cov(cov, observed, estimated=estimated, contradicted=contradicted) == judged


@pytest.mark.parametrize(("statistic", "more"), [(16.9, False), (16.94, True)])
def test_scatter_against_the_chi_squared_table(statistic, more):
    """With 9 degrees of freedom, 5 % lies above 16.919."""
    assert equations.scatters_more(0.2 * (statistic / 9) ** 0.5, 0.2, 10, 0.05) is more


@pytest.mark.parametrize(("count", "size", "ends"), [(12, 5, [5, 10, 12]), (10, 5, [5, 10]), (3, 1, [2, 3])])
def test_batches(count, size, ends):
    assert equations.batch_ends(count, size) == ends
