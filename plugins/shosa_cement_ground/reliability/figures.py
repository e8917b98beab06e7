"""The failure probability against the overdesign factor."""

from collections.abc import Sequence

import numpy as np

from shosa.checks import Text
from shosa.checks.figures import Axis, Band, Level, Line, Mark, Plot
from shosa_cement_ground.reliability import equations
from shosa_cement_ground.reliability.equations import Fit


def probability_plot(
    fits: Sequence[tuple[Text, Fit]], reference: float, overdesign: float | None, target: float | None
) -> Plot:
    """The first of `fits` governs, and gets its confidence band."""
    lowest = min(1e-4, (target or 1) / 10)
    fit = fits[0][1]
    needed = equations.required_factor(reference, fit.log_mean.value, fit.log_sd.value, equations.target_index(lowest))
    factors = np.linspace(min(1, 0.9 * (overdesign or 2)), 1.1 * max(needed, overdesign or 1), 121)
    indices = [equations.reliability_index(reference, factors, f.log_mean.value, f.log_sd.value) for _, f in fits]

    def probabilities(index: np.ndarray) -> np.ndarray:
        return np.asarray(np.maximum(equations.failure_probability(index), lowest / 100))

    marks: list[Mark] = []
    if fit.count is not None:
        allowance = equations.index_allowance(fit.cov.value, indices[0], int(fit.count.value))
        low, high = probabilities(indices[0] + allowance), probabilities(indices[0] - allowance)
        marks.append(Band(x=factors, low=low, high=high, label=Text("95 % confidence interval")))
    marks += [
        Line(x=factors, y=probabilities(index), label=label) for (label, _), index in zip(fits, indices, strict=True)
    ]
    if overdesign is not None:
        marks.append(Level(x=overdesign, label=Text("This design")))
    if target is not None:
        marks.append(Level(y=target, label=Text("Target failure probability")))
    return Plot(
        x=Axis(label=Text("Overdesign factor $F_o$")),
        y=Axis(label=Text("Failure probability $P_F$"), log=True, limits=(lowest, 1)),
        marks=tuple(marks),
    )
