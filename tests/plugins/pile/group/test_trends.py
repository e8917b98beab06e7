"""How the margin of `pile.group` answers to its inputs."""

import pytest

from shosa.testing import assert_falls, assert_rises, assert_steady
from support import values
from support.pile_groups import GROUP, LOOSE_SAND, liquefied_group
from support.piles import log

CHECK = "pile.group"


@pytest.mark.parametrize(
    ("key", "settings"),
    [
        ("layers[1].n_value", [0, 1, 5, 20]),
        ("layers[2].n_value", [2, 10, 40]),
        ("bending_stiffness", [1e6, 2e6, 8e6]),
        ("axial_stiffness", [1e5, 5e5, 2e6]),
        ("length", [6, 10, 20]),
        ("head_depth", [-4, -1, 0, 1]),
        ("transverse_spacing", [2, 2.5, 2.9]),
        ("allowable_displacement", [0.004, 0.01, 0.05]),
    ],
)
def test_the_margin_rises(key, settings):
    assert_rises(CHECK, key, settings)


@pytest.mark.parametrize(
    ("key", "settings"),
    [
        ("load_cases[2].horizontal_load", [1000, 3000, 9000]),
        ("load_cases[2].moment", [0, 2e4, 9e4]),
        ("layers[1].thickness", [4, 5, 9]),
        ("head", ["fixed", "pinned"]),
    ],
)
def test_the_margin_falls(key, settings):
    assert_falls(CHECK, key, settings)


def test_given_springs():
    assert_rises(CHECK, "layers[1].subgrade_modulus", [500, 5000, 50000], example=GROUP)


def test_a_split_layer_or_a_millimetre_changes_nothing():
    whole = {"layers": [{"thickness": 30, "n_value": 8}]}
    assert_steady(CHECK, {"layers": [{"thickness": t, "n_value": 8} for t in (0.001, 2, 28)]}, given=whole)
    assert_steady(CHECK, {"positions": [-3.001, -3, 0, 0, 3, 3.001]})


def test_a_pier_moved_by_a_metre():
    logs = [log(0), log(40, (("clay", 12, 5), ("sand", 30, 22)))]
    route = {"layers": None, "site": {"logs": logs}, "piers": [{"station": 20}]}
    assert_steady(CHECK, {"piers[1].station": 21}, given=route)


def test_higher_water_moves_the_cap_further():
    results = (liquefied_group(LOOSE_SAND | {"water_depth": depth}) for depth in (9, 4, 2, 0))
    moved = [values(result)["horizontal_displacement"] for result in results]
    assert moved == sorted(set(moved))
