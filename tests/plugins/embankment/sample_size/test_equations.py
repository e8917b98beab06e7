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
    ("mean", "precision", "conclusion"),
    [
        (14.99, 0.25, "redesign"),
        (15, 0.25, "enough"),
        (25, 0.25, "enough"),
        (25.01, 0.25, "over_conservative"),
        (20, 0.249, "take_more"),
    ],
)
def test_each_side_of_each_limit(mean, precision, conclusion):
    assert equations.conclude(mean, 20, 0.25, precision) == conclusion


@pytest.mark.parametrize(("statistic", "more"), [(16.9, False), (16.94, True)])
def test_scatter_against_the_chi_squared_table(statistic, more):
    """With 9 degrees of freedom, 5 % lies above 16.919."""
    assert equations.scatters_more(0.2 * (statistic / 9) ** 0.5, 0.2, 10, 0.05) is more


@pytest.mark.parametrize(("count", "size", "ends"), [(12, 5, [5, 10, 12]), (10, 5, [5, 10]), (3, 1, [2, 3])])
def test_batches(count, size, ends):
    assert equations.batch_ends(count, size) == ends
