"""Matsuo & Kuroda's figure 17."""

import numpy as np

from shosa.checks import Text
from shosa.checks.figures import Axis, Band, Level, Line, Plot, Points
from shosa.mechanics.statistics import student_t
from shosa_embankment.sample_size import equations
from shosa_embankment.sample_size.inputs import SampleSizeInputs


def band_plot(inputs: SampleSizeInputs, required: float, cov: float, needed: int) -> Plot:
    """The running mean against the band about `required` (kPa), out to the `needed` number of tests."""
    count = len(inputs.strengths)
    tested = np.arange(1, count + 1)
    means = np.cumsum(inputs.strengths) / tested
    ends = np.array(equations.batch_ends(count, inputs.batch_size))
    last = 1.1 * max(count, min(needed, 10 * count), 5)
    counts = np.geomspace(2, last, 120)
    width = equations.half_width(cov, student_t(counts, inputs.significance), counts)
    reach = max(2 * cov, 1.15 * float(np.abs(means / required - 1).max()))
    return Plot(
        x=Axis(label=Text("Number of tests $n$"), limits=(0, last)),
        y=Axis(
            label=Text("Mean strength $μ_c$($n$) (kPa)"),
            limits=(max(0, required * (1 - reach)), required * (1 + reach)),
        ),
        height=68,
        marks=(
            Band(
                x=counts,
                low=equations.lower_edge(required, width),
                high=equations.upper_edge(required, width),
                label=Text("Band of equation 13"),
            ),
            Level(y=required, label=Text("Required mean strength"), tone=1),
            *([Level(x=needed, label=Text("Tests for the required precision"), tone=2)] if needed < last else []),
            Line(x=tested, y=means, label=Text("Running mean"), tone=0),
            Points(x=ends, y=means[ends - 1], label=Text("End of a batch"), tone=0),
        ),
    )
