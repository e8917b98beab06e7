import pytest

from shosa_ground.liquefaction.equations.column import (
    Blows,
    Grading,
    SoilColumn,
    Specimen,
    Stratum,
    Stretch,
    effective_stress,
    merged,
    specimens_for,
    stretches,
    total_stress,
)

UPPER, LOWER = Stratum(0, 4, "sand", 17, 19), Stratum(4, 12, "clay", 15, 16)


def column(tests=(), strata=(UPPER, LOWER), **more):
    return SoilColumn("B", strata, tuple(Blows(*test) for test in tests), 2.5, 2.5, 10, **more)


def parts(*args, **more):
    return [(part.top, part.bottom, part.blows and part.blows.n_value) for part in stretches(column(*args, **more))]


@pytest.mark.parametrize(
    ("depth", "water", "total", "effective"),
    [(2, 2.5, 34, 34), (3, 2.5, 52, 47), (7, 2.5, 119, 74), (7, 5, 115, 95), (7, 9, 113, 113)],
)
def test_stresses_by_hand(depth, water, total, effective):
    assert (total_stress(column(), depth, water), effective_stress(column(), depth, water)) == (total, effective)


def test_a_test_reaches_halfway_to_the_next_within_its_layer_and_no_further_than_its_reach():
    assert parts([(3, 7), (2, 5), (6, 8), (11, 9)]) == [
        (0, 0.5, None), (0.5, 2.5, 5), (2.5, 4, 7), (4, 4.5, None), (4.5, 7.5, 8), (7.5, 9.5, None), (9.5, 12, 9),
        (12, 20, None),
    ]  # fmt: skip


def test_each_stretch_knows_its_layer():
    assert [part.stratum for part in stretches(column([(2, 5)]))] == [UPPER, UPPER, UPPER, LOWER, None]


def test_a_test_on_a_boundary_belongs_below_except_at_the_end():
    assert parts([(4, 5), (12, 6)])[:4] == [(0, 4, None), (4, 5.5, 5), (5.5, 10.5, None), (10.5, 12, 6)]


def test_of_two_tests_at_one_depth_the_lower_counts():
    assert parts([(1, 30), (1, 4)])[0] == (0, 2.5, 4)


def test_tests_two_reaches_apart_leave_no_sliver():
    assert all(n for top, _, n in parts([(5.3, 4), (8.3, 5), (11.3, 6)]) if 4 <= top < 12)


def test_the_ground_ends_at_the_base():
    assert parts([(6, 8)], base_depth=5) == [(0, 4, None), (4, 4.5, None), (4.5, 5, 8)]
    assert parts(strata=()) == [(0, 20, None)]


def test_a_typed_n_fills_only_what_is_untested():
    typed = Stratum(0.4, 5.5, "sand", 17, 19, n_value=3)
    found = stretches(column([(4.1, 9)], strata=(typed,), base_depth=5.5))
    assert [(part.top, part.bottom) for part in found] == [(0.4, 1), (1, 2), (2, 2.6), (2.6, 5.5)]
    assert [part.blows for part in found] == [(0.7, 3, False), (1.5, 3, False), (2.3, 3, False), (4.1, 9, True)]
    assert {part.stratum for part in found} == {typed}


def test_only_equal_neighbours_merge():
    split = [UPPER._replace(bottom=1), UPPER._replace(top=1), LOWER._replace(bottom=5), LOWER._replace(top=5)]
    assert merged(split) == (UPPER, LOWER)


def depths_of_specimens(depths, stretch):
    stratum = LOWER._replace(specimens=tuple(Specimen(depth, Grading()) for depth in depths))
    return [specimen.depth for specimen in specimens_for(stretch, stratum)]


def test_a_stretch_takes_the_specimens_inside_it_and_the_nearest():
    tested = Stretch(6, 8, LOWER, Blows(7.5, 3))
    assert depths_of_specimens([5, 6, 7.4, 8], tested) == [6, 7.4]
    assert depths_of_specimens([5.5, 9, 11], tested) == [9]
    assert depths_of_specimens([5.5, 9, 11], Stretch(6, 8, LOWER)) == [5.5]
    assert depths_of_specimens([5.9, 9.1], tested) == [5.9, 9.1]


def test_typed_values_never_override_a_specimen_or_make_it_plastic():
    typed, stretch = Grading(80, 30, 0.02, 0.002), Stretch(6, 8, LOWER)
    assert specimens_for(stretch, LOWER._replace(typed=typed)) == [(None, typed)]
    specimens = (Specimen(6, Grading(0, None, 0.3)), Specimen(7, Grading(None, 8)))
    found = specimens_for(stretch, LOWER._replace(typed=typed, specimens=specimens))
    assert found == [(6, (0, None, 0.3, None)), (7, (80, 8, 0.02, None))]


@pytest.mark.parametrize(
    ("depths", "top", "bottom", "expected"),
    [
        ([4], 8, 9, [4]),
        ([4], 8, 9.1, [4, None]),
        ([11], 5.9, 7, [11, None]),
        ([1, 11.2], 1, 11.3, [1, 11.2, None]),
    ],
)
def test_far_from_every_specimen_the_typed_values_count_too(depths, top, bottom, expected):
    assert depths_of_specimens(depths, Stretch(top, bottom, LOWER)) == expected
