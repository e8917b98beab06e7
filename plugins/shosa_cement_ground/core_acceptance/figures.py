"""The figure of `cement_ground.core_acceptance`."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from shosa.checks import Text
from shosa.checks.figures import Axis, Level, Plot
from shosa_cement_ground.samples.equations import Distribution
from shosa_cement_ground.samples.figures import histogram_marks


def strength_plot(strengths: NDArray[np.float64], fits: Sequence[Distribution], design: float) -> Plot:
    """A histogram of the cores, with the fitted distributions and the design strength."""
    return Plot(
        x=Axis(label=Text("Unconfined compressive strength $q_u$ (kPa)")),
        y=Axis(label=Text("Number of cores")),
        height=48,
        marks=(*histogram_marks(strengths, fits), Level(x=design, label=Text("Design strength"), tone=2)),
    )
