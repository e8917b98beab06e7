"""D_E beside a pile, against hand calculations."""

from types import SimpleNamespace

import numpy as np
import pytest
from pytest import approx

from shosa.checks import InputError, OutOfScope
from shosa_pile.ground.profiles import Ground
from shosa_pile.liquefaction.equations import Band, Hole, Reduction, at_pier, below_head, hole_weight, in_typed_layers
from support import HEADER, project_text, run_text
from support.pile_groups import GROUP, case, cases

GROUND = Ground([], 30, head_depth=1, head_level=9)


def section(levelled=True, **distances):
    logs = [(distance, SimpleNamespace(name=name)) for name, distance in distances.items()]
    return SimpleNamespace(levelled=levelled, logs_near=lambda _: logs)


def test_the_least_factor_holds_where_bands_overlap():
    reduction = Reduction([Band(2, 5, 0.25), Band(4, 8, 0.5)])
    assert reduction.edges.tolist() == [2, 4, 5, 8]
    assert reduction.at(np.array([1.9, 2, 4.5, 5, 7.9, 8])).tolist() == [1, 0.25, 0.25, 0.5, 0.5, 1]
    assert reduction.lost_length(np.array([0, 2, 3, 6, 30])) == approx([0, 0, 0.75, 2.75, 3.75])
    assert Reduction().lost_length(np.array([0.0, 9.0])).tolist() == [0, 0]


@pytest.mark.parametrize(
    ("distance", "nearest", "weight"),
    [(45, 0, 1), (54, 0, 0.6), (68, 0, 0), (100, 50, 1), (140, 50, 0.2), (150, 50, 0)],
)
def test_a_hole_fades_with_distance(distance, nearest, weight):
    assert hole_weight(distance, nearest) == approx(weight)


def test_bands_are_counted_from_the_head():
    hole = Hole([Band(1, 3, 0), Band(2.5, 6, 0.5), Band(7, 9, 0.25)])
    assert below_head(hole, 3) == [(0, 3, 0.5), (4, 6, 0.25)]
    assert below_head(hole, 6, 0.5) == [(1, 3, 0.625)]
    assert in_typed_layers({"A": hole, "B": Hole([Band(8, 12, 0)])}, 6) == Reduction(
        [(1, 3, 0.25), (2, 6, 0)], ["A", "B"]
    )


def test_a_hole_is_laid_by_depth_and_by_level():
    holes = {"A": Hole([Band(4, 6, 0)], 7), "B": Hole([Band(11, 12, 0)])}
    found = at_pier(holes, section(A=10, B=54, C=90), 0, GROUND)
    assert found == Reduction([(3, 5, 0), (6, 8, 0), (10, 11, approx(0.4))], ["A", "B"])
    assert at_pier(holes, section(levelled=False, A=10), 0, GROUND).bands == [(3, 5, 0)]


def test_typed_layers_hold_at_every_pier():
    assert at_pier({"": Hole([Band(4, 6, 0)])}, section(A=10), 0, GROUND).bands == [(3, 5, 0)]


def test_a_hole_that_was_not_assessed_is_never_safe():
    with pytest.raises(OutOfScope, match="B lies near"):
        at_pier({"A": Hole([])}, section(A=10, B=60), 0, GROUND)


def test_a_result_without_reductions_is_refused():
    inputs = GROUP | cases(case("earthquake")) | {"liquefaction": {"result": "b.spacing_ratio"}, "liquefiable": None}
    text = project_text("pile.group", id="b", **GROUP) + project_text("pile.group", **inputs).removeprefix(HEADER)
    with pytest.raises(InputError, match="gives no reductions"):
        run_text(text)
