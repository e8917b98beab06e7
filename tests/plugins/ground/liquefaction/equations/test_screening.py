import pytest

from shosa_ground.liquefaction.equations import screening
from shosa_ground.liquefaction.equations.column import Grading


@pytest.mark.parametrize(
    ("soil", "fines", "plasticity", "expected"),
    [
        ("sand", 35.5, 15.5, True),
        ("clay", 35, 40, False),
        ("clay", 90, 15, False),
        ("clay", 90, None, False),
        ("clay", None, 16, True),
        ("sand", None, 40, False),
        ("unknown", None, 40, False),
    ],
)
def test_plastic_soil(soil, fines, plasticity, expected):
    assert screening.is_plastic(soil, Grading(fines, plasticity)) is expected


@pytest.mark.parametrize(
    ("grading", "expected"),
    [
        (Grading(), False),
        (Grading(d50=10, d10=1), False),
        (Grading(50, d50=10.5), True),
        (Grading(d10=1.1), True),
        (Grading(50.5, d50=20), False),
    ],
)
def test_coarse_soil(grading, expected):
    assert screening.is_coarse(grading) is expected


@pytest.mark.parametrize(
    ("grading", "soils"),
    [(Grading(), []), (Grading(50), []), (Grading(50.5), ["sand", "gravel"]), (Grading(d50=12), ["clay", "sand"])],
)
def test_specimens_that_contradict_the_log(grading, soils):
    assert [soil for soil in ("clay", "sand", "gravel", "unknown") if screening.contradicts_log(soil, grading)] == soils


def test_unknown_values_are_the_least_favourable():
    assert [screening.cautious_fines(Grading(fines)) for fines in (None, 22)] == [0, 22]
    sizes = [screening.cautious_d50(soil, Grading(50)) for soil in ("gravel", "unknown", "sand", "clay")]
    assert sizes == [10, 10, None, None]
    assert screening.cautious_d50("unknown", Grading(51)) is None
    assert screening.cautious_d50("gravel", Grading(d50=3)) == 3
