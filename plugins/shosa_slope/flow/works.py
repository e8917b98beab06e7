"""How drains and sealing are drawn. It loads no solver, so any figure may use it."""

from collections.abc import Iterator, Sequence

import numpy as np

from shosa.checks import Text
from shosa.checks.figures import Line, Mark
from shosa_slope.flow.inputs.section import Drain, Sealing
from shosa_slope.flow.outline import Outline


def works_marks(drains: Sequence[Drain], sealing: Sequence[Sealing], outline: Outline) -> Iterator[Mark]:
    """Sealing is drawn just above the ground."""
    for drain in drains:
        x, y = np.transpose(drain.line)
        yield Line(x=x, y=y, tone=4, weight="bold", label=Text("Drain"))
    for seal in sealing:
        x, y = outline.edge("ground", (seal.start, seal.end)).T
        yield Line(x=x, y=y + 0.02 * outline.height, tone=3, weight="bold", label=Text("Sealing"))
