"""The figure of cohesion against saturation."""

import numpy as np

from shosa.checks import Text
from shosa.checks.figures import Axis, Band, Line, Plot, Points
from shosa_slope.arrays import Floats
from shosa_slope.unsaturated_soil.equations import SATURATED
from shosa_slope.unsaturated_soil.inputs import Wetting
from shosa_slope.unsaturated_soil.layer import CohesionCurve


def cohesion_plot(saturations: Floats, means: Floats, sds: Floats | float, points: Points) -> Plot:
    """The mean, with one standard deviation on either side."""
    low, middle, high = np.maximum([means - sds, means, means + sds], 0)
    return Plot(
        x=Axis(label=Text("Degree of saturation $S_r$ (%)")),
        y=Axis(label=Text("Cohesion $c$ (kPa)")),
        height=48,
        marks=(
            Band(x=saturations, low=low, high=high, label=Text("Mean ± one standard deviation")),
            Line(x=saturations, y=middle, label=Text("Mean cohesion")),
            points,
        ),
    )


def tests_plot(curve: CohesionCurve, tests: Floats, wetting: Wetting) -> Plot:
    """Shear tests, over the curve that was taken from them."""
    saturations = np.linspace(min(wetting.initial_saturation, tests[:, 0].min()), SATURATED, 101)
    means, sds = np.array([curve.at(saturation) for saturation in saturations]).T
    return cohesion_plot(saturations, means, sds, Points(x=tests[:, 0], y=tests[:, 1], label=Text("Tests")))
