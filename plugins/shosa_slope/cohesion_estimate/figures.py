"""The figure of `slope.cohesion_estimate`."""

import numpy as np

from shosa.checks import Text
from shosa.checks.figures import Plot, Points
from shosa_slope.cohesion_estimate.inputs import CohesionEstimateInputs
from shosa_slope.unsaturated_soil.equations import cohesion_mean
from shosa_slope.unsaturated_soil.figures import strength_plot


def estimate_plot(inputs: CohesionEstimateInputs, peak: float, mean: float, sd: float) -> Plot:
    """This soil on the wet side of its peak. Cohesions are in kPa."""
    saturations = np.linspace(inputs.peak_saturation.mean, 100, 51)
    means = cohesion_mean(peak, saturations, inputs.peak_saturation.mean)
    soil = Points(x=[inputs.saturation], y=[mean], label=Text("This soil"), size="large")
    return strength_plot(saturations, means, sd, soil)
