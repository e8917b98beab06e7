import math

import numpy as np
import pytest
from scipy import stats

from shosa.base.errors import InputError
from support import run_check, values, warnings
from support.verification import verify

CHECK = "cement_ground.core_acceptance"
# Invented: evenly spaced quantiles of a lognormal strength.
CORES = (800 * np.exp(0.35 * stats.norm.ppf((np.arange(40) + 0.5) / 40))).round().tolist()


def accept(**inputs):
    return run_check(CHECK, **{"core_strengths": CORES, "design_strength": 450} | inputs)


def test_the_percent_defective_agrees_with_scipy():
    found, logs = values(accept()), np.log(CORES)
    assert found["defective_count"] == 2
    assert found["observed_percent_defective"] == 5
    for name, quantity, source, expected in (
        (
            "predicted_percent_defective",
            "Predicted percent defective",
            "SciPy's normal",
            stats.norm(logs.mean(), logs.std(ddof=1)).cdf(math.log(450)),
        ),
        (
            "observed_percent_defective_upper",
            "Upper limit for 2 in 40",
            "SciPy's binomial test",
            stats.binomtest(2, 40).proportion_ci().high,
        ),
    ):
        verify(CHECK, quantity, source=source, expected=100 * expected, ours=found[name], rel=1e-6)


@pytest.mark.parametrize(("allowable", "verdict"), [(None, "info"), (15, "pass"), (8, "fail"), (1, "fail")])
def test_the_upper_confidence_limit_decides(allowable, verdict):
    result = accept(allowable_percent_defective=allowable, strength_cov=0.37)
    assert result.verdict == verdict
    assert any("Not demonstrated" in str(item.remark) for item in result.criteria) == (allowable == 8)


def test_a_weak_tail_that_the_fit_misses_still_fails():
    result = accept(core_strengths=[440] * 10 + [900] * 90, allowable_percent_defective=5)
    assert [item.met for item in result.criteria] == [True, False, True]
    assert "do not follow" in warnings(result)


def test_cores_of_the_assumed_scatter_are_judged_by_the_papers_figure():
    found = values(accept(design_strength=300, strength_cov=math.sqrt(math.expm1(np.log(CORES).var(ddof=1)))))
    assert found["capped_percent_defective_upper"] == pytest.approx(found["predicted_percent_defective_upper"])


def test_two_very_strong_cores_raise_the_papers_figure_but_keep_the_pass():
    before, after = (accept(core_strengths=CORES + more, allowable_percent_defective=15) for more in ([], [6000, 9000]))
    assert values(after)["predicted_percent_defective_upper"] > 15
    assert (before.verdict, after.verdict) == ("pass", "pass")


def test_three_cores_that_agree_by_chance_prove_little():
    result = accept(core_strengths=[500, 505, 510], allowable_percent_defective=10)
    assert values(result)["predicted_percent_defective_upper"] < 10
    assert result.verdict == "fail"


def test_a_low_confidence_level_does_not_escape_the_predictive_figure():
    result = accept(core_strengths=[1900, 2000, 2100], confidence=0.5, allowable_percent_defective=1)
    assert [item.met for item in result.criteria] == [True, True, False]


@pytest.mark.parametrize("distribution", ["lognormal", "normal"])
@pytest.mark.parametrize("seed", range(6))
def test_stronger_cores_never_raise_what_is_judged(seed, distribution):
    random = np.random.default_rng(seed)
    cores = random.lognormal(6.9, random.uniform(0.05, 0.8), random.integers(3, 30))

    def judged(strengths):
        result = accept(core_strengths=strengths.tolist(), allowable_percent_defective=10, distribution=distribution)
        return np.array([item.demand for item in result.criteria])

    raised = cores * np.where(random.random(cores.size) < 0.3, random.lognormal(0, 1, cores.size) + 1, 1)
    for stronger in (raised, np.append(cores, cores.max() * np.array([1, 8])), np.append(cores[1:], 9 * cores.max())):
        assert np.all(judged(stronger) <= judged(cores) * (1 + 1e-9))


def test_defective_cores_add_no_confidence():
    before, after = (
        accept(core_strengths=[200, *CORES, *more], allowable_percent_defective=30) for more in ([], [449, 449])
    )
    assert all(new.demand >= old.demand for old, new in zip(before.criteria, after.criteria, strict=True))


def test_a_normal_fit_can_be_chosen():
    expected = 100 * stats.norm(np.mean(CORES), np.std(CORES, ddof=1)).cdf(450)
    assert values(accept(distribution="normal"))["predicted_percent_defective"] == pytest.approx(expected)


def test_cores_come_from_a_table_in_any_unit():
    table = "core,qu (MPa)\n" + "".join(f"C{number},{value / 1000}\n" for number, value in enumerate(CORES))
    result = accept(core_strengths={"files": ["cores.csv"]}, files={"cores.csv": table.encode()})
    assert values(result) == pytest.approx(values(accept()))


@pytest.mark.parametrize(
    ("inputs", "message"),
    [
        ({"design_strength": 0.45}, "Check the units of both"),
        ({"allowable_percent_defective": 0.1}, "outside the usual range"),
        ({"strength_cov": 0.25}, "scatter much more"),
        ({"core_depths": [1] * 40}, "core_depths is not used"),
        ({"core_strengths": CORES[::8]}, "too small to test"),
    ],
)
def test_doubtful_inputs_warn(inputs, message):
    assert message in warnings(accept(**inputs))


@pytest.mark.parametrize(
    ("inputs", "message"),
    [
        ({"core_strengths": [800]}, "at least 3"),
        ({"core_strengths": [800] * 5}, "all the same"),
        ({"core_strengths": [800, 0, 700]}, "above 0"),
        ({"core_strengths": {"files": ["absent.csv"]}}, "no such file"),
        ({"core_depths": [1, 2]}, "each of the 40 cores"),
        ({"strength_cov": 30}, "write 0.3"),
        ({"confidence": 95}, "write 0.95"),
    ],
)
def test_ordinary_mistakes_say_what_to_change(inputs, message):
    with pytest.raises(InputError, match=message):
        accept(**inputs)
