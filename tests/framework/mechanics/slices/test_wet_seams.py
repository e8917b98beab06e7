"""A seam that is weak only by its pore pressure."""

import pytest

from shosa.mechanics.slices import Section, SlopeModel
from shosa.mechanics.slices.weak_layers import thin_weak_layers
from support.sections import section, soil

GROUND = [[0, 0], [15, 0], [31, 8], [55, 8]]
COVER, FLOOR = soil("cover", 19, 0, 30), soil("floor", 19, 0, 30, [[0, -4], [55, -4]])
SEAM = soil("seam", 19, 0, 30, [[0, -3], [55, -3]])


def heads(in_seam):
    return [[x, y, head] for x in (0, 55) for y, head in ((8, 0), (-2.9, 0), (-3, in_seam), (-4, in_seam), (-4.1, 0))]


@pytest.mark.parametrize(
    ("seam", "water", "weak"),
    [
        (SEAM, {"total_heads": heads(0)}, []),
        (SEAM, {"total_heads": heads(1)}, [1]),
        (SEAM | {"piezometric_line": [[0, 1], [55, 1]]}, {"water_table": [[0, 0], [55, 0]]}, [1]),
        (SEAM | {"pore_pressure_ratio": 0.5}, {}, [1]),
    ],
)
def test_a_seam_is_tested_in_effective_stress(seam, water, weak):
    assert thin_weak_layers(SlopeModel(Section(**section(GROUND, -6, COVER, seam, FLOOR, **water)))) == weak
