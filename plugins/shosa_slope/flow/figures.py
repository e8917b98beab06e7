"""The figure of a flow."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import shapely

from shosa.checks import Text, Wording
from shosa.checks.figures import Area, Arrows, Axis, Label, Line, Mark, Plot
from shosa_slope.arrays import Floats
from shosa_slope.flow.problem import Problem
from shosa_slope.flow.run import Run
from shosa_slope.flow.water import ponds
from shosa_slope.flow.works import works_marks
from shosa_slope.slips import profiles

KIND_NAMES = {
    "head": Text("Fixed head"),
    "reservoir": Text("Reservoir"),
    "seepage_face": Text("Seepage face"),
    "rainfall": Text("Rainfall"),
}
_TONES = {"head": 3, "reservoir": 6, "seepage_face": 2, "rainfall": 5}
_CONTOURS, _ARROWS = 10, 130
# Arrows are left out where the flow is slower than this share of the quickest.
_SLOWEST = 1e-3


def boundary_marks(problem: Problem) -> Iterator[Mark]:
    """The boundaries and the drains."""
    for condition in problem.conditions:
        x, y = condition.line.T
        yield Line(x=x, y=y, tone=_TONES[condition.kind], weight="bold", label=KIND_NAMES[condition.kind])
    yield from works_marks(problem.drains, problem.sealing, problem.outline)


def flow_plot(
    problem: Problem, run: Run, frame: int = -1, marks: Sequence[Mark] = (), title: Wording | None = None
) -> Plot:
    """The equipotentials, the phreatic line and the direction of the flow at one of the run's times."""
    drawn: list[Mark] = []
    for pond in ponds(problem, run.mesh, float(run.times[frame])):
        x, y = np.vstack([profiles.between(problem.outline.ground, *pond[:, 0]), pond[::-1]]).T
        drawn.append(Area(x=x, y=y, material="water", label=Text("Ponded water")))
    x, y = _joined([region.boundary for region in problem.regions if not region.is_empty])
    drawn += [Line(x=x, y=y, tone=0, weight="thin"), *_equipotentials(problem, run, frame)]
    if (phreatic := run.mesh.contour(run.pressures[frame], 0.0)).size:
        x, y = _joined(shapely.linestrings(phreatic))
        drawn.append(Line(x=x, y=y, tone=1, weight="bold", label=Text("Phreatic line")))
    drawn += [*_arrows(problem, run, frame), *marks]
    return Plot(
        x=Axis(label=Text("$x$ (m)")), y=Axis(label=Text("$y$ (m)")), marks=tuple(drawn), title=title, to_scale=True
    )


def _joined(lines: Any) -> Floats:
    """x and y of as few lines as possible, with NaN between them."""
    parts = shapely.get_parts(shapely.line_merge(shapely.union_all(lines, grid_size=1e-4)))
    points = [np.vstack([shapely.get_coordinates(part), [np.nan] * 2]) for part in shapely.simplify(parts, 2e-3)]
    return np.vstack(points or [np.empty((0, 2))]).T


def _equipotentials(problem: Problem, run: Run, frame: int) -> Iterator[Mark]:
    mesh, heads = run.mesh, run.heads(frame)
    has_curve = np.array([soil.curves is not None for soil in problem.soils])
    shown = has_curve[mesh.layers] | (run.pressures[frame][mesh.triangles].mean(axis=1) >= 0)
    seen = heads[mesh.triangles[shown]]
    if not seen.size or np.ptp(seen) < 1e-3 * problem.outline.height:
        return
    rough = np.ptp(seen) / _CONTOURS
    step = next(step for step in 10 ** np.floor(np.log10(rough)) * np.array([1, 2, 5, 10]) if step >= 0.75 * rough)
    label = Text("Total head, every {step:g} m", step=step)
    for number in range(int(np.floor(seen.min() / step + 1.001)), int(np.ceil(seen.max() / step - 0.001))):
        if (pieces := mesh.contour(heads, number * step, shown)).size:
            x, y = _joined(shapely.linestrings(pieces))
            yield Line(x=x, y=y, tone=4, weight="thin", label=label)
            if number % 2 == 0 and len(pieces) > 4:
                middles = pieces.mean(axis=1)
                at = middles[np.abs(middles - middles.mean(axis=0)).sum(axis=1).round(4).argmin()]
                yield Label(x=round(at[0], 3), y=round(at[1], 3), text=f"{number * step:g}")


def _arrows(problem: Problem, run: Run, frame: int) -> Iterator[Mark]:
    """The length of each goes with the square root of Darcy's velocity."""
    mesh, spacing = run.mesh, np.sqrt(problem.area / _ARROWS)
    low, high = mesh.nodes.min(axis=0), mesh.nodes.max(axis=0)
    # The offset keeps the points off the edges of the triangles, where rounding would choose between two.
    axes = (np.arange(start + 0.4713 * spacing, stop, spacing) for start, stop in zip(low, high, strict=True))
    points = np.column_stack([values.ravel() for values in np.meshgrid(*axes)])
    if not (points := points[shapely.contains_xy(shapely.union_all(problem.regions), *points.T)]).size:
        return
    places = mesh.locate(points)
    suction, velocities = (
        np.maximum(-places.of(run.pressures[frame]), 0),
        -mesh.gradients(run.heads(frame))[places.triangles],
    )
    velocities[np.hypot(*velocities.T) < 1e-7] = 0.0
    for index, soil in enumerate(problem.soils):
        own = mesh.layers[places.triangles] == index
        relative = soil.curves(suction[own])[1] if soil.curves else suction[own] == 0
        velocities[own] *= np.outer(relative, [soil.permeability, soil.permeability / soil.anisotropy])
    speeds = np.hypot(*velocities.T)
    if (shown := speeds > _SLOWEST * speeds.max()).any():
        dx, dy = (0.9 * spacing * velocities[shown] / np.sqrt(speeds[shown, None] * speeds.max())).round(3).T
        x, y = points[shown].T
        yield Arrows(x=x - dx / 2, y=y - dy / 2, dx=dx, dy=dy, label=Text("Flow"))
