"""The figure of cohesion against saturation, which `slope.rainfall_reliability` shows too."""

import numpy as np

from shosa.checks import Text
from shosa.checks.figures import Axis, Band, Line, Plot, Points
from shosa_slope.design_rainfall.gumbel import Floats


def cohesion_plot(saturations: Floats, means: Floats, sds: Floats | float, points: Points) -> Plot:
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
