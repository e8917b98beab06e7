import pytest

from shosa_embankment.back_analysis.equations import limit_equilibrium, with_factor, with_ratio
from shosa_embankment.back_analysis.inputs import BackAnalysisInputs

SOIL = {"thickness": 4, "unit_weight": 11, "undrained_strength": 14}
INPUTS = BackAnalysisInputs.model_validate(
    {
        "side_slope": 1.8,
        "crest_width": 20,
        "fill_unit_weight": 19,
        "stages": [{"height": 3}],
        "correction": "tsuchida",
        "plane_angle": 60,
        "anisotropic_layers": ["peat"],
        "layers": [SOIL | {"name": "peat", "strength_gain_ratio": 0.4}, SOIL | {"name": "clay"}],
    }
)


def test_the_factor_replaces_that_of_table_1_in_the_sought_layer_alone():
    peat, clay = with_factor(INPUTS, 0.6).values()
    assert (peat.initial_factor, peat.gain_factor) == pytest.approx([0.6 * 0.88 * 1.13] * 2)
    assert (peat.anisotropy, peat.gain) == (None, 0.4)
    assert clay.initial_factor == pytest.approx(0.88 * 0.85 * 1.13)


def test_the_ratio_shapes_the_sought_layer_alone():
    peat, clay = with_ratio(INPUTS, 0.4).values()
    assert peat.initial_ratio([60, 15, -30]) == pytest.approx([1, 0.7, 0.4])
    assert peat.initial_factor == pytest.approx(0.88 * 1.13)
    assert (clay.anisotropy, clay.initial_factor) == (None, pytest.approx(0.88 * 0.85 * 1.13))


@pytest.mark.parametrize(
    ("root", "expected"),
    [(0.63, (0.63, True)), (0.01, (0.01, True)), (2, (2, True)), (0.009, (0.01, False)), (2.1, (2, False))],
)
def test_the_root_or_the_nearer_end_of_the_range(root, expected):
    found = limit_equilibrium(lambda value: (value / root) ** 3)
    assert found == (pytest.approx(expected[0], abs=1e-5), expected[1])
