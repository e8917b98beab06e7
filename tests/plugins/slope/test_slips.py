"""Routes of slips, and the ground that they leave."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from shosa.mechanics.slices import Circle, Section, SlopeModel, analyse
from shosa_slope.slips import profiles
from shosa_slope.slips.pool import pooled_routes
from shosa_slope.slips.sequence import Route, SlipRules, after_slip
from shosa_slope.slips.solver import SampleSolver
from support.rained_slope import slope


class Tabled(SampleSolver):
    def on_surface(self, stage, live):
        return stage.factors[live]


class TabledStage:
    def __init__(self, factors):
        self.factors, self.slip, self.factor = factors, self, factors.mean()


@given(st.lists(st.integers(1, 5), max_size=4), st.integers(0, 10**6))
def test_the_asset_has_the_least_of_the_routes_greatest_factors(lengths, seed):
    rng = np.random.default_rng(seed)
    tables, ceiling = [rng.uniform(0.5, 1.5, (length, 30)) for length in lengths], rng.uniform(0.8, 2, 30)
    routes = [Route(tuple(map(TabledStage, table))) for table in tables]
    expected = np.min([ceiling, *(table.max(axis=0) for table in tables)], axis=0)
    assert Tabled({("loam", "cohesion"): ceiling}).on_routes(routes, ceiling).tolist() == expected.tolist()


def test_the_pool_does_not_depend_on_the_cohesion():
    model = SlopeModel(
        Section(**slope([[-6, 0], [0, 0], [4, 4], [20, 4]], -2, friction_angle=10)["section"]), slices=25
    )
    rules = SlipRules(method="bishop", kind="circular", asset=11)
    weak, strong = (
        [[stage.slip.surface for stage in route.stages] for route in pooled_routes(soil, rules, "loam")]
        for soil in (model.with_layer("loam", cohesion=cohesion) for cohesion in (3, 40))
    )
    assert weak == strong != []


def test_a_slip_leaves_neither_a_pit_nor_a_pond():
    ground, water = [[-10, 0], [10, 0], [16.75, 4.5], [40, 4.5]], [[-10, 0], [10, 0], [17, 3], [40, 3]]
    model = SlopeModel(Section(**slope(ground, -6)["section"], water_table=water))
    after = after_slip(model, analyse(model, Circle(13.375, 7.65, 9.65), "bishop"))
    assert after.ground_level([9, 13, 18, 30]) == pytest.approx([0, 0, 0, 4.5])
    x = np.linspace(-10, 40, 201)
    assert np.all(np.interp(x, *np.transpose(after.section.water_table)) <= after.ground_level(x) + 1e-9)


def test_cutting_and_filling_keep_vertical_faces():
    ground = np.array([[0, 0], [4, 0], [4, 2], [8, 6], [12, 6.0]])
    cut = profiles.lowered(ground, np.array([[2, 3], [7, 3.0]]))
    assert cut.tolist() == [[0, 0], [4, 0], [4, 2], [5, 3], [7, 3], [7, 5], [8, 6], [12, 6]]
    assert profiles.area_under(ground) - profiles.area_under(cut) == pytest.approx(2)
    filled = profiles.raised(ground, np.array([[3, 4], [20, 4.0]]))
    assert filled.tolist() == [[0, 0], [3, 0], [3, 4], [6, 4], [8, 6], [12, 6]]
