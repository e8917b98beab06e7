"""The figure of a strength against saturation."""

import numpy as np

from shosa.checks import Text
from shosa.checks.figures import Axis, Band, Line, Plot, Points
from shosa_slope.arrays import Floats
from shosa_slope.unsaturated_soil.curve import StrengthCurve
from shosa_slope.unsaturated_soil.equations import SATURATED

_LABELS = {
    "cohesion": (Text("Cohesion $c$ (kPa)"), Text("Mean cohesion")),
    "friction_angle": (Text("Friction angle $φ$ (°)"), Text("Mean friction angle")),
}


def strength_plot(
    saturations: Floats, means: Floats, sds: Floats | float, points: Points, key: str = "cohesion"
) -> Plot:
    """The mean of the strength `key`, with one standard deviation on either side."""
    low, middle, high = np.maximum([means - sds, means, means + sds], 0)
    axis, mean = _LABELS[key]
    return Plot(
        x=Axis(label=Text("Degree of saturation $S_r$ (%)")),
        y=Axis(label=axis),
        height=48,
        marks=(
            Band(x=saturations, low=low, high=high, label=Text("Mean ± one standard deviation")),
            Line(x=saturations, y=middle, label=mean),
            points,
        ),
    )


def tests_plot(curve: StrengthCurve, tests: Floats, initial_saturation: float, key: str) -> Plot:
    """Shear tests, over the curve that was taken from them."""
    saturations = np.linspace(min(initial_saturation, tests[:, 0].min()), SATURATED, 101)
    means, sds = np.array([curve.at(saturation) for saturation in saturations]).T
    return strength_plot(saturations, means, sds, Points(x=tests[:, 0], y=tests[:, 1], label=Text("Tests")), key)
