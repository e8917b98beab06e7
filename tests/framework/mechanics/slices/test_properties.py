"""What must not change a safety factor, and what must move it one way."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from shosa.mechanics.slices import Circle, Section, SlopeModel, analyse, factors, search
from shosa.mechanics.slices.model import METHODS
from support.sections import ACADS_3, moved, section, soil

RICH = section(
    [[0, 0], [15, 0], [15, 1.2], [29, 9], [50, 10]],
    -8,
    soil("sand", 18, 6, 31, saturated_unit_weight=20),
    soil("lens", 17, 30, 0, [[20, 2], [50, 6]], anisotropy={"horizontal_ratio": 0.6}),
    soil("clay", 18, 14, 14, [[0, -1], [50, 3]], cohesion_gradient=1.2, cohesion_datum=0),
    water_table=[[0, 1], [15, 1], [50, 6]],
    strip_loads=[{"start": 30, "end": 36, "pressure": 20}],
    point_forces=[{"x": 18, "y": 3, "horizontal": 30, "vertical": 10, "resistance": 25}],
    tension_crack={"depth": 1.5, "water_depth": 1},
)
CIRCLE = Circle(20, 16, 20)
examples = settings(max_examples=20, deadline=None, derandomize=True)


def model(given):
    return SlopeModel(Section(**given), 0.08)


@examples
@given(
    st.sampled_from(METHODS), st.sampled_from([1, -1]), st.floats(0.2, 5), st.floats(-1e5, 1e5), st.floats(-3e3, 3e3)
)
def test_mirroring_scaling_and_shifting_change_nothing(method, mirror, scale, dx, dy):
    there = model(moved(RICH, mirror=mirror, scale=scale, dx=dx, dy=dy))
    circle = Circle(mirror * scale * CIRCLE.x + dx, scale * CIRCLE.y + dy, scale * CIRCLE.radius)
    slip = analyse(there, circle, method)
    assert slip.factor == pytest.approx(analyse(model(RICH), CIRCLE, method).factor, rel=1e-6)
    assert slip.direction == -mirror


@pytest.mark.parametrize(("given", "kind", "method"), [(RICH, "circular", "bishop"), (ACADS_3, "noncircular", "janbu")])
def test_a_search_finds_the_same_on_a_mirrored_and_shifted_section(given, kind, method):
    here, there = (
        search(model(one), method, kind).critical for one in (given, moved(given, mirror=-1, dx=4e4, dy=700))
    )
    assert 0.5 < there.factor == pytest.approx(here.factor, rel=5e-4)


def test_points_may_run_right_to_left():
    backwards = RICH | {key: RICH[key][::-1] for key in ("ground", "water_table")}
    assert search(model(backwards), "bishop").critical.factor == search(model(RICH), "bishop").critical.factor


@examples
@given(st.sampled_from(METHODS), st.floats(-7, -1.5), st.floats(-7, 2))
def test_splitting_a_layer_changes_only_the_slicing(method, left, right):
    lower = RICH["layers"][-1] | {"name": "lower", "top": [[0, left], [50, right]]}
    split = model(RICH | {"layers": [*RICH["layers"], lower]})
    assert analyse(split, CIRCLE, method).factor == pytest.approx(analyse(model(RICH), CIRCLE, method).factor, rel=1e-3)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    "key", [("sand", "cohesion"), ("lens", "cohesion"), ("clay", "cohesion"), ("clay", "friction_angle")]
)
def test_more_strength_never_lowers_the_factor(method, key):
    assert np.all(np.diff(factors(model(RICH), CIRCLE, method, {key: np.linspace(5, 40, 30)})) > 0)


def test_more_strength_never_lowers_the_least_factor():
    least = [search(model(RICH).with_layer("clay", cohesion=c), "bishop").critical.factor for c in range(4, 60, 5)]
    assert np.all(np.diff(least) > -1e-4)
    assert least[-1] > 1.2 * least[0]


@pytest.mark.parametrize("method", METHODS)
def test_samples_agree_with_copies_of_the_model(method):
    samples = {("clay", "friction_angle"): [10, 20], ("sand", "unit_weight"): [17, 19], (0, "resistance"): [0, 80]}
    force = Section(**RICH).point_forces[0].model_copy(update={"resistance": 80})
    copy = model(RICH).with_layer("clay", friction_angle=20).with_layer("sand", unit_weight=19)
    expected = analyse(copy.with_section(point_forces=(force,)), CIRCLE, method).factor
    assert factors(model(RICH), CIRCLE, method, samples)[1] == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize("method", METHODS)
def test_no_strength_gives_zero(method):
    nothing = {("soil", "cohesion"): [0.0], ("soil", "friction_angle"): [0.0]}
    plain = SlopeModel(Section(**section(RICH["ground"], -8, soil("soil", 18, 5, 20))))
    assert factors(plain, CIRCLE, method, nothing).tolist() == [0]


def test_a_point_belongs_to_the_last_layer_at_or_above_it():
    assert [model(RICH).layer_at(x, y) for x, y in ((30, 8), (30, 2.5), (19, 1.5), (30, -5), (30, 99))] == [
        0,
        1,
        0,
        2,
        0,
    ]
