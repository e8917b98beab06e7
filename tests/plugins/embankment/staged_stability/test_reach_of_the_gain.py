"""Nothing strengthens the ground where or when it cannot: the strength of each slice, with and without its cause."""

import numpy as np
import pytest

from shosa.mechanics.slices import Circle, analyse
from shosa_embankment.filling.model.loading import on_placing
from shosa_embankment.filling.model.section import Embankment
from shosa_embankment.filling.model.treatment import direct
from shosa_embankment.staged_stability.inputs import StagedStabilityInputs

WIDTH = 22
SOIL = {"thickness": 4, "unit_weight": 15, "undrained_strength": 14}
GAIN = {"strength_gain_ratio": 0.3, "consolidation_coefficient": 0.01, "drainage_path": 8}
DRAINS = {"spacing": 1.2, "diameter": 0.05, "pattern": "square"}
STAGES = [{"height": 2.5, "waiting_time": 100}, {"height": 4}]
# It passes beyond both toes, and through both layers.
CIRCLE = Circle(10, 27, 31.5)


def slices(upper=GAIN, lower=GAIN, stage=1, **changes):
    layers = [SOIL | upper | {"name": "upper"}, SOIL | lower | {"name": "lower"}]
    fill = {"side_slope": 2, "crest_width": 6, "fill_unit_weight": 18, "layers": layers, "stages": STAGES}
    inputs = StagedStabilityInputs.model_validate(fill | changes)
    model = Embankment(inputs).model(on_placing(inputs, stage), direct(inputs, "none"))
    return analyse(model, CIRCLE, "fellenius").slices


def test_drains_act_between_the_toes_and_nowhere_else():
    drained = slices(drains=DRAINS)
    more, x = drained.cohesion - slices().cohesion, drained.x
    for beyond in (x < -0.1, x > WIDTH + 0.1):
        assert beyond.any()
        assert more[beyond] == pytest.approx(0, abs=1e-9)
    assert more[(x > 0.1) & (x < WIDTH - 0.1)].min() > 0.5


def test_below_their_tips_drains_act_only_as_far_as_the_water_can_rise():
    """√(c_v t) is 1 m."""
    short = slices(drains=DRAINS | {"depth": 1})
    more, most = (found.cohesion - slices().cohesion for found in (short, slices(drains=DRAINS)))
    deep = short.y < -4
    assert more[deep].max() < 0.01 * most[deep].max()


def test_a_layer_gains_nothing_from_its_neighbour():
    found = slices(lower={}, drains=DRAINS)
    assert found.cohesion[found.y < -4] == pytest.approx(14)
    assert found.cohesion[found.y > -4].max() > 14.1


def test_a_load_gives_nothing_until_it_has_waited():
    assert slices(stage=0, drains=DRAINS).cohesion == pytest.approx(14)
    longer = [STAGES[0], STAGES[1] | {"waiting_time": 900}]
    assert np.array_equal(slices(stages=longer, drains=DRAINS).cohesion, slices(drains=DRAINS).cohesion)


def test_a_surcharge_consolidates_nothing():
    assert slices(surcharge=20, drains=DRAINS).cohesion == pytest.approx(slices(drains=DRAINS).cohesion)
