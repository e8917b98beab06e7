"""The long section: as Shosa matches it, and as the geologist draws it."""

import math

import pytest

from shosa.checks import InputError
from support import run_check, values
from support.piles import log, route, table

ROCK = {"shaft_friction": 200, "tip_resistance": 5000}


def column(result):
    """(soil, thickness) along the shaft."""
    return [(str(row["Soil"]), pytest.approx(row["l"])) for row in table(result, "layers")[:-1]]


@pytest.mark.parametrize("station", [10, 50, 90])
def test_bedrock_is_never_drawn_above_alluvium(station):
    ridge = log(0, (("clay", 4, 6), ("rock", 12, 50)))
    valley = log(100, (("clay", 10, 6), ("sand", 26, 20), ("rock", 40, 50)))
    soils = [soil for soil, _ in column(route([ridge, valley], station, length=27 if station > 10 else 12, rock=ROCK))]
    assert soils == ["Clay", "Sand", "Rock"]


def test_a_short_hole_that_ends_in_rock_goes_on_in_rock():
    logs = [log(0), log(40, (("clay", 4, 6), ("rock", 6, 50))), log(80)]
    assert column(route(logs, 40)) == [("Clay", 4), ("Rock", 16)]


def test_cored_rock_is_known_without_tests():
    result = route([log(0, (("clay", 10, 6), ("rock", 25, None)))], 0, rock=ROCK, support="end_bearing")
    assert values(result)["tip_resistance"] == pytest.approx(5000 * math.pi / 4)


@pytest.mark.parametrize(("soil", "n_values"), [("sand", (11, 24)), ("clay", (2, 3))])
def test_a_stratum_logged_metre_by_metre_stays_one(soil, n_values):
    def bedded(chainage, first):
        return log(chainage, [(soil, bed, n_values[(first + bed) % 2]) for bed in range(1, 25)])

    assert column(route([bedded(0, 0), bedded(50, 1)], 20)) == [(soil.title(), 20)]


def test_untested_seams_do_not_cut_a_stratum_into_slivers():
    def seamed(chainage, first):
        beds = [(name, first + 3 * bed + extra) for bed in range(6) for name, extra in (("clay", 0.75), ("sand", 1.25))]
        layers = [{"name": name, "bottom": base} for name, base in (*beds, ("clay", 30))]
        return log(chainage, (("clay", 30, 6),)) | {"layers": layers}

    assert column(route([seamed(0, 1), seamed(50, 2)], 25)) == [("Clay", 20)]


DRAWN = [
    {"name": "Ac", "soil": "silt", "top": [[0, 0]]},
    {"name": "Lens", "soil": "peat", "top": [[20, -10], [50, -7], [80, -12]]},
    {"name": "Ds", "soil": "sand", "top": [[0, -10], [50, -16], [100, -10]]},
]


def test_the_geologists_section_takes_the_place_of_ours():
    result = route([log(0), log(100)], 50, strata=DRAWN)
    assert column(result) == [("Clay", 7), ("Unclassified", 9), ("Sand", 4)]
    assert [(row["Layer"], row["N"]) for row in table(result, "layers")[:3:2]] == [
        ("Ac", pytest.approx(6)),
        ("Ds", pytest.approx(20)),
    ]
    assert values(result)["boundary_cov"] > 0.15


def test_a_later_top_cuts_off_the_strata_above_it():
    assert column(route([log(0), log(100)], 90, strata=DRAWN)) == [("Clay", 11.2), ("Sand", 8.8)]


def test_the_other_checks_take_the_geologists_strata():
    site = {"logs": [log(0), log(100)]}
    assert values(run_check("pile.spt_statistics", site=site, strata=DRAWN, layer="Ds"))["kept_count"] == 40
    assert values(run_check("pile.n_value", site=site, strata=DRAWN, layer="Ds", station=50))["top"] == 16


@pytest.mark.parametrize(
    ("strata", "message"),
    [
        ([DRAWN[0], DRAWN[0]], "a name of its own"),
        ([DRAWN[0] | {"top": [[50, 0], [20, 0]]}], "rising stations"),
        ([DRAWN[0] | {"top": [[0, 12]]}], "on the datum of the logs"),
        ([DRAWN[0], DRAWN[2] | {"top": [[0, 10], [100, 16]]}], "Ac has no thickness"),
    ],
)
def test_mistakes(strata, message):
    with pytest.raises(InputError, match=message):
        route([log(0), log(100)], 50, strata=strata)
