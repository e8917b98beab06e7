"""The steady state."""

import numpy as np

from shosa.checks import NotConverged, Text
from shosa_slope.arrays import Floats
from shosa_slope.flow.solver.network import Network
from shosa_slope.flow.solver.newton import Accuracy, Forcing, State, Storing, balanced

_STEADY = Accuracy(flow=1e-5, head=1e-4, iterations=60)
_ON_THE_WAY = Accuracy(flow=1e-2, head=1e-2, iterations=20)
_MOST_STEPS, _STEPS_BETWEEN_TRIES = 200, 5


def steady_state(network: Network, forcing: Forcing, heads: tuple[float, float], guess: Floats | None = None) -> State:
    """From the pressure heads `guess`, or from saturated soil. Raises NotConverged.

    Where Newton's method fails, the flow is led towards its steady state by ever longer steps of time.
    """
    pressure = np.zeros(len(network.levels)) if guess is None else guess
    if state := balanced(network, forcing, Storing(heads), pressure, _STEADY):
        return state
    step, water = float((network.pores / network.conductances).min()) * network.height, network.water(pressure)
    for number in range(1, _MOST_STEPS + 1):
        if later := balanced(network, forcing, Storing(heads, 1 / step, water), pressure, _ON_THE_WAY):
            pressure, water, step = later.pressure, later.water, 4 * step
        else:
            step /= 8
        if number % _STEPS_BETWEEN_TRIES == 0 and (
            state := balanced(network, forcing, Storing(heads), pressure, _STEADY._replace(iterations=25))
        ):
            return state
    raise NotConverged(Text("The steady flow did not converge. Try another seepage.mesh_size."))
