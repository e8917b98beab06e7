"""A histogram with the distributions fitted to it."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from shosa.checks import Text
from shosa.checks.figures import Bars, Line, Mark
from shosa_cement_ground.samples.equations import Distribution


def fit_name(fit: Distribution) -> Text:
    """What a legend or a table calls the distribution."""
    return Text("Normal fit") if fit.kind == "normal" else Text("Lognormal fit")


def histogram_marks(sample: NDArray[np.float64], fits: Sequence[Distribution]) -> list[Mark]:
    """Bars of counts, and each density scaled to them."""
    counts, edges = np.histogram(sample, bins="sturges")
    width = edges[1] - edges[0]
    x = np.linspace(max(edges[0] - 2 * width, edges[0] / 10), edges[-1] + width, 101)
    curves = (Line(x=x, y=sample.size * width * fit.density(x), label=fit_name(fit)) for fit in fits)
    return [Bars(position=edges[:-1] + width / 2, length=counts, width=width), *curves]
