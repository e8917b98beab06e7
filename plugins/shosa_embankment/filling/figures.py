"""Figures of a staged fill."""

from collections.abc import Mapping

import numpy as np

from shosa.checks import Text
from shosa.checks.figures import Axis, Line, Plot
from shosa.mechanics.slices import Slip
from shosa.mechanics.slices.sheet import section_plot
from shosa_embankment.filling.model.treatment import Strength, directional_ratios

_ASPECT = 3.5


def slip_plot(slip: Slip) -> Plot:
    """The part of the section about the slip."""
    section, left, right = slip.model.section, min(0.0, slip.exit[0]), slip.entry[0]
    tall = max(slip.entry[1], slip.axis[1]) - section.base
    room = max(0.15 * (right - left), (_ASPECT * tall - (right - left)) / 2)
    limits = (max(section.ground[0][0], left - room), min(section.ground[-1][0], right + room))
    plot = section_plot(slip.model, slip)
    fill, *others = plot.marks
    marks = (fill.model_copy(update={"label": Text("1. Fill")}), *others)
    return plot.model_copy(update={"x": Axis(label=Text("$x$ (m)"), limits=limits), "marks": marks})


def direction_plots(strengths: Mapping[str, Strength]) -> list[Plot]:
    """f and s against the inclination of the slip plane, for the layers of these names that have them."""
    initial, gains = directional_ratios(strengths)
    angles, tones = np.linspace(-75, 90, 56), list(strengths)
    return [
        Plot(
            x=Axis(label=Text("Inclination of the slip plane $α$ (°)")),
            y=Axis(label=label),
            height=48,
            marks=tuple(
                Line(x=angles, y=ratio(angles), label=name, tone=tones.index(name)) for name, ratio in ratios.items()
            ),
        )
        for label, ratios in ((Text("Initial anisotropy $f$"), initial), (Text("Gain ratio $s$"), gains))
        if ratios
    ]
