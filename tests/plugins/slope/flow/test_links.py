"""The flow along one link, between every pair of pressures from dry to saturated."""

from functools import partial

import numpy as np
import pytest

from shosa_slope.flow.curves import exponential, van_genuchten
from shosa_slope.flow.mesh.triangles import Mesh
from shosa_slope.flow.solver.kernels import balance
from shosa_slope.flow.solver.network import Network, Soil

RISE = 0.5
PRESSURES = np.linspace(-1.5, 0.75, 46) + 1e-3
SOILS = {
    "a free surface": Soil(permeability=1, drainable=0.3),
    "clay": Soil(permeability=1, drainable=0.3, alpha=0.3, curves=partial(van_genuchten, alpha=0.3, n=1.2)),
    "sand": Soil(permeability=1, drainable=0.3, alpha=12, curves=partial(van_genuchten, alpha=12, n=3)),
    "exponential": Soil(permeability=1, drainable=0.3, alpha=1, curves=partial(exponential, alpha=1)),
}


def link_of(soil):
    """The flow down the upright side of a right-angled triangle, and its derivatives, for a conductance of 1."""
    nodes = np.array([[0, 0], [2 * RISE, 0], [0, RISE]])
    network = Network(Mesh(nodes, np.array([[0, 1, 2]]), np.zeros(1, int)), [soil])

    def flow(upper, lower):
        by_node, by_link = np.empty((4, 3)), np.empty((2, 2))
        balance(network.arrays, np.array([lower, lower, upper]), by_node, by_link)
        return by_node[0, 2], by_node[1, 2], by_link[network.pairs[:, 0] == 2, 0].item()

    return np.vectorize(flow)


@pytest.mark.parametrize("soil", SOILS.values(), ids=SOILS)
def test_more_pressure_at_one_end_never_sends_less_water_to_the_other(soil):
    flows, _, _ = link_of(soil)(PRESSURES[:, None], PRESSURES)
    assert np.diff(flows, axis=0).min() >= 0 >= np.diff(flows, axis=1).max()


@pytest.mark.parametrize("soil", SOILS.values(), ids=SOILS)
def test_still_water_stays_and_saturation_leads_to_darcys_flow_without_a_jump(soil):
    flow, lower = link_of(soil), PRESSURES[PRESSURES > 0]
    assert flow(PRESSURES, PRESSURES + RISE)[0] == pytest.approx(0, abs=1e-12)
    assert flow(-1e-9, lower)[0] == pytest.approx(RISE - lower, abs=1e-6)


@pytest.mark.parametrize("soil", SOILS.values(), ids=SOILS)
def test_the_derivatives_are_those_of_the_flow(soil):
    # The bound on downward flow has a kink where the two pressures are equal.
    flow, upper, nudge = link_of(soil), PRESSURES[:, None] + 0.01, 1e-7
    flows, by_upper, by_lower = flow(upper, PRESSURES)
    assert by_upper == pytest.approx((flow(upper + nudge, PRESSURES)[0] - flows) / nudge, abs=1e-4)
    assert by_lower == pytest.approx((flow(upper, PRESSURES + nudge)[0] - flows) / nudge, abs=1e-4)


def test_the_flow_is_near_that_of_gardners_steady_column():
    """Gardner (1958): between two ends in exponential soil, q = (k_upper e^(αL) − k_lower)/(e^(αL) − 1)."""
    upper, lower = np.meshgrid(*2 * [np.linspace(-1.5, 0, 31)])
    exact = RISE * (np.exp(upper + RISE) - np.exp(lower)) / np.expm1(RISE)
    assert link_of(SOILS["exponential"])(upper, lower)[0] == pytest.approx(exact, rel=0.012, abs=1e-6)
