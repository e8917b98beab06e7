"""Judging a value against its limit. The expected values are worked by hand."""

import pytest

from shosa.checks import Quantity
from shosa.checks.criteria import judge, judge_sampled, samples_to_settle


@pytest.mark.parametrize(
    ("value", "relation", "limit", "met", "utilisation"),
    [
        (0.2, "<=", 0.8, True, 0.25),
        (0.2, ">=", 0.8, False, 4),
        (0.8, "<=", 0.8, True, 1),
        (0.8, ">=", 0.8, True, 1),
        (0, "<=", 0.8, True, 0),
        (0, ">=", 0.8, False, None),
        (-2, "<=", 0.8, True, None),
        (-2, ">=", -1, False, None),
    ],
)
def test_a_criterion_holds_what_a_reviewer_needs_to_judge_it_again(value, relation, limit, met, utilisation):
    criterion = judge("Bearing", Quantity("q", value, "kPa", name="pressure"), relation, limit, "Why")
    assert dict(criterion) == {
        "limit_state": "Bearing",
        "met": met,
        "name": "pressure",
        "symbol": "q",
        "demand": value,
        "relation": relation,
        "limit": limit,
        "unit": "kPa",
        "utilisation": utilisation,
        "remark": "Why",
    }


@pytest.mark.parametrize(
    ("estimate", "interval", "met", "remark"),
    [
        (0, (0, 0), True, "the estimate is 0."),
        (4, (2, 5), True, "the estimate is 4."),
        (4, (2, 6), False, "2 to 6, straddles the target. About 4000 samples would settle it."),
        (6, (5, 9), False, "About 1100 samples would settle it."),
        (5, (4, 6), False, "The estimate equals the target, so more samples may not settle it."),
        (7, (6, 9), False, "the estimate is 7."),
    ],
)
def test_a_sampled_figure_counts_by_its_upper_end(estimate, interval, met, remark):
    criterion = judge_sampled("Defects", Quantity("P", estimate, "%", name="share"), interval, 5, 1000)
    assert (criterion.met, criterion.demand, criterion.name, criterion.unit) == (met, interval[1], "share", "%")
    assert str(criterion.remark).endswith(remark)


@pytest.mark.parametrize("interval", [(-0.1, 0.2), (0.3, 0.2)])
def test_an_impossible_interval_is_an_error(interval):
    with pytest.raises(ArithmeticError, match="not a confidence interval"):
        judge_sampled("Slip", Quantity("P", 0.2), interval, 0.5, 100)


@pytest.mark.parametrize(
    ("estimate", "interval", "samples", "needed"),
    [(0, (0, 12), 111, 340), (6, (0, 7), 111, 1000), (2, (1, 5), 33, 75), (3, (2, 4), 6, 7), (2, (1, 5), 5555, 13_000)],
)
def test_samples_grow_with_the_square_of_the_shrinkage_or_plainly_with_no_failure(estimate, interval, samples, needed):
    assert samples_to_settle(estimate, interval, 4, samples) == needed
