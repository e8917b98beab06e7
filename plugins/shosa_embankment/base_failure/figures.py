"""Figures of `embankment.base_failure`."""

import math
from collections.abc import Sequence

import numpy as np

from shosa.checks import Text
from shosa.checks.figures import Area, Axis, Bars, Level, Line, Mark, Plot, Points
from shosa_embankment.base_failure.equations.probability import (
    Scatter,
    failure_probability,
    predictive_failure_probability,
    reliability_index,
)
from shosa_embankment.base_failure.inputs import BaseFailureInputs

_LEAST_PLOTTED_PROBABILITY = 1e-8


def section_plot(inputs: BaseFailureInputs, radius: float) -> Plot:
    """The section, with the toe at the origin."""
    height, depth = inputs.fill_height, inputs.clay_thickness
    run, centre_y = inputs.side_slope * height, radius - depth
    half_angle = math.acos(centre_y / radius)
    angles = np.linspace(-half_angle, half_angle, 81)
    arc_x, arc_y = run / 2 + radius * np.sin(angles), centre_y - radius * np.cos(angles)
    left, right = arc_x[0] - 0.25 * depth, arc_x[-1] + 0.25 * depth
    if inputs.crest_width is None:
        fill_x = [0, run, right, right]
    else:
        fill_x = [0, run, run + inputs.crest_width, 2 * run + inputs.crest_width]
    return Plot(
        x=Axis(label=Text("Distance from the toe (m)"), limits=(left, right)),
        y=Axis(label=Text("Height (m)")),
        to_scale=True,
        marks=(
            Area(x=[left, right, right, left], y=[0, 0, -depth, -depth], label=Text("Clay"), material="clay"),
            Area(x=fill_x, y=[0, height, height, 0], label=Text("Fill"), material="fill"),
            Line(x=[arc_x[0], run / 2, arc_x[-1]], y=[0, centre_y, 0], weight="thin", tone=2),
            Line(x=arc_x, y=arc_y, label=Text("Critical circle"), weight="bold", tone=0),
            Line(x=[arc_x[-1]] * 2, y=[0, height], label=Text("Assumed crack"), tone=1),
            Points(x=[run / 2], y=[centre_y], label=Text("Centre")),
        ),
    )


def histogram_plot(tests: Sequence[float], mean: float, sd: float, label: Text) -> Plot:
    """The tests under their normal fit."""
    counts, edges = np.histogram(tests, bins="sturges")
    width = edges[1] - edges[0]
    x = np.linspace(max(0, min(edges[0], mean - 3 * sd)), max(edges[-1], mean + 3 * sd), 101)
    fitted = len(tests) * width * np.exp(-(((x - mean) / sd) ** 2) / 2) / (sd * math.sqrt(2 * math.pi))
    return Plot(
        x=Axis(label=label),
        y=Axis(label=Text("Number of tests")),
        height=48,
        marks=(
            Bars(position=edges[:-1] + width / 2, length=counts, width=width, label=Text("Tests")),
            Line(x=x, y=fitted, label=Text("Normal fit")),
        ),
    )


def probability_plot(
    inputs: BaseFailureInputs,
    factor: float,
    covs: tuple[float, float],
    judged: tuple[Scatter, Scatter] | None,
    needed_factor: float | None,
) -> Plot:
    """Equations 9 and 11 against the safety factor, at `covs` of V_c and V_s, beside any `judged` curve."""
    factors = np.linspace(min(0.8, 0.9 * factor), 1.15 * max(1.75, factor, needed_factor or 0), 121)
    # One by one, since an array would load SciPy.
    curve = np.array([failure_probability(index) for index in reliability_index(factors, *covs).tolist()])
    own = predictive_failure_probability(factor, *(judged or map(Scatter, covs)))
    target = inputs.target_failure_probability
    lowest = min(max(min(curve.min(), own), _LEAST_PLOTTED_PROBABILITY), target or 1) / 2
    marks: list[Mark] = [Line(x=factors, y=curve, label=Text("Equations 9 and 11"))]
    if judged is not None:
        predictive = [predictive_failure_probability(each, *judged) for each in factors[::3]]
        marks.append(Line(x=factors[::3], y=predictive, label=Text("With the doubt in the statistics")))
    if own > lowest:
        marks.append(Points(x=[factor], y=[own], label=Text("This embankment"), size="large"))
    if inputs.required_safety_factor is not None:
        marks.append(Level(x=inputs.required_safety_factor, label=Text("Required safety factor")))
    if target is not None:
        marks.append(Level(y=target, label=Text("Target failure probability")))
    return Plot(
        x=Axis(label=Text("Safety factor $F$")),
        y=Axis(label=Text("Failure probability $P_F$"), log=True, limits=(lowest, 1)),
        marks=tuple(marks),
    )
