"""The degree of consolidation at each depth, against finite differences."""

import numpy as np
import pytest
from scipy.linalg import expm

from shosa_embankment.filling.inputs.fill import FillingInputs
from shosa_embankment.filling.model.consolidation import degrees
from support.verification import verify

DAYS, CELL = 150, 0.1
SAND = {"name": "sand", "thickness": 1, "unit_weight": 19, "friction_angle": 33}


def clay(name, thickness, coefficient=0.01, **more):
    soil = {"unit_weight": 15, "undrained_strength": 14, "strength_gain_ratio": 0.3}
    return soil | {"name": name, "thickness": thickness, "consolidation_coefficient": coefficient} | more


def ours(layers, depths, **more):
    stages = [{"height": 2, "waiting_time": DAYS}, {"height": 3}]
    fill = {"side_slope": 2, "crest_width": 10, "fill_unit_weight": 18, "stages": stages, "layers": layers}
    inputs = FillingInputs.model_validate(fill | more)
    found = (degrees(inputs, np.searchsorted(inputs.depths, z) - 1, np.array([DAYS]), z) for z in depths)
    return [item.under[0] for item in found]


def finite_differences(layers, depths, top, bottom):
    """For (thickness, c_v) with one value of m_v √c_v, where an equivalent thickness is exact."""
    root = np.sqrt(np.concatenate([np.full(round(thickness / CELL), c_v) for thickness, c_v in layers]))
    half = CELL / 2 / root
    links = np.array([top / half[0], *(1 / (half[:-1] + half[1:])), bottom / half[-1]])
    flow = np.diag(links[1:-1], 1) + np.diag(links[1:-1], -1) - np.diag(links[:-1] + links[1:])
    left = expm(flow * root[:, None] / CELL * DAYS).sum(axis=1)
    return 1 - np.interp(depths, CELL * (np.arange(root.size) + 0.5), left)


@pytest.mark.parametrize(
    ("layers", "more", "faces"),
    [
        ([clay("a", 6, drainage_path=3)], {}, (1, 1)),
        ([clay("a", 6, drainage_path=6)], {}, (1, 0)),
        ([clay("a", 6, drainage_path=6)], {"drained": "bottom"}, (0, 1)),
        ([clay("a", 6, drainage_path=3)], {"drained": "top"}, (1, 0)),
        ([clay("a", 2, drainage_path=3), clay("b", 4, drainage_path=3)], {}, (1, 1)),
        ([clay("a", 2, drainage_path=1), clay("b", 4, drainage_path=2)], {}, (1, 1)),
        ([clay("a", 2, None, strength_gain_ratio=None), clay("b", 4)], {"drained": "top"}, (1, 0)),
        ([clay("a", 6), SAND], {"drained": "top"}, (1, 1)),
    ],
)
def test_which_faces_drain(layers, more, faces):
    depths = [0.5, 2.5, 4, 5.5]
    assert ours(layers, depths, **more) == pytest.approx(finite_differences([(6, 0.01)], depths, *faces), abs=1e-3)


def test_sand_above_drains_a_stratum():
    found = ours([SAND, clay("a", 6)], [1.5, 6.5], drained="bottom")
    assert found == pytest.approx(finite_differences([(6, 0.01)], [0.5, 5.5], 1, 1), abs=1e-3)


def test_a_slow_layer_holds_back_a_fast_one():
    verify(
        "embankment.staged_stability",
        "U in a fast layer under a slow one",
        source="Finite differences",
        expected=finite_differences([(2, 0.01), (4, 0.16)], [4], 1, 0)[0],
        ours=ours([clay("a", 2), clay("b", 4, 0.16)], [4], drained="top")[0],
        abs=1e-3,
    )
