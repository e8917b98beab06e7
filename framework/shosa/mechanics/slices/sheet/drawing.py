"""Figures of a section and of a search."""

from collections.abc import Iterable, Iterator

import numpy as np

from shosa.checks import Text, Wording
from shosa.checks.figures import Area, Arrows, Axis, Label, Line, Mark, Plot, Points
from shosa.mechanics.lines import Array, from_strips, level
from shosa.mechanics.slices.analysis import Slip
from shosa.mechanics.slices.frame import Frame
from shosa.mechanics.slices.geometry import TOLERANCE, Geometry
from shosa.mechanics.slices.kernels.circles import ENTRY, EXIT, FACTOR
from shosa.mechanics.slices.model import SlopeModel
from shosa.mechanics.slices.searching import SearchResult
from shosa.mechanics.slices.surfaces import Circle

# The map shades factors up to this multiple of the least, so that those which matter can be told apart.
_MAPPED_RATIO = 2.0


def section_plot(
    model: SlopeModel, slip: Slip | None = None, *, marks: Iterable[Mark] = (), title: Wording | None = None
) -> Plot:
    """The section to scale, with its layers, water, loads and slip surface, and then any further `marks`."""
    geometry = model.geometry
    drawn: list[Mark] = []
    for number, (layer, area) in enumerate(zip(model.section.layers, geometry.layer_areas(), strict=True)):
        if area > 0:
            x, y = _between(geometry, geometry.tops[number], geometry.tops[number + 1])
            # Tone 0 is a plain blue, which would be taken for water.
            drawn.append(Area(x=x, y=y, tone=number + 1, label=f"{number + 1}. {layer.name}"))
    if np.any(geometry.water > geometry.tops[0] + TOLERANCE):
        x, y = _between(geometry, geometry.water, geometry.tops[0])
        drawn.append(Area(x=x, y=y, material="water", label=Text("Ponded water")))
    drawn.append(Line(x=geometry.ground[:, 0], y=geometry.ground[:, 1], tone=0, weight="thin"))
    if np.any(geometry.water > geometry.base + TOLERANCE):
        water = geometry.line(np.maximum(geometry.water, geometry.base))
        drawn.append(Line(x=water[:, 0], y=water[:, 1], tone=1, label=Text("Water table")))
    drawn += _loads(model)
    if slip:
        drawn += _slip(slip)
    return Plot(
        x=Axis(label=Text("$x$ (m)")), y=Axis(label=Text("$y$ (m)")), marks=(*drawn, *marks), title=title, to_scale=True
    )


def factor_map(found: SearchResult) -> Plot:
    """The least factor found between each exit and entry."""
    exits, entries, factors = _factors_by_ends(found).T
    least = found.critical
    shaded = np.minimum(factors, _MAPPED_RATIO * max(least.factor, 0.01))
    return Plot(
        x=Axis(label=Text("$x$ of the exit (m)")),
        y=Axis(label=Text("$x$ of the entry (m)")),
        marks=(
            Points(x=exits, y=entries, values=shaded, label=Text("Safety factor")),
            Points(x=[least.exit[0]], y=[least.entry[0]], size="large", tone=3, label=Text("Critical surface")),
        ),
        height=70,
    )


def _factors_by_ends(found: SearchResult) -> Array:
    """Rows of an exit's x, an entry's x, and the least factor of the starting trials and minima between them."""
    blocks = []
    for leads in found.leads:
        frame = Frame(found.critical.model, leads.direction, found.limits)
        rows = np.vstack([leads.trials, leads.circles])[:, [EXIT, ENTRY, FACTOR]]
        if leads.chains is not None:
            rows = np.vstack([rows, np.column_stack([leads.chains[:, [0, -1], 0], leads.chain_factors])])
        blocks.append(np.column_stack([-leads.direction * frame.ends(rows[:, 0], rows[:, 1])[..., 0], rows[:, 2]]))
    rows = np.vstack(blocks)
    rows = rows[np.isfinite(rows[:, 2])]
    # Equal factors differ in their last bits from one processor to another, so those must not decide the order.
    # The offset keeps round numbers, which are common, away from the points where rounding turns.
    rows = (rows + 1.234e-7).round(3)
    rows = rows[np.lexsort(rows.T)]
    return rows[np.sort(np.unique(rows[:, :2], axis=0, return_index=True)[1])[::-1]]


def _between(geometry: Geometry, upper: Array, lower: Array) -> Array:
    """x and y of the polygons where one boundary lies above another, with NaN between them."""
    present = np.concatenate([[0], (upper - lower).mean(axis=1) > TOLERANCE, [0]])
    polygons = []
    for start, stop in np.flatnonzero(np.diff(present)).reshape(-1, 2):
        top, bottom = (from_strips(geometry.edges[start : stop + 1], ends[start:stop]) for ends in (upper, lower))
        polygons += [np.full((1, 2), np.nan), top, bottom[::-1]]
    return np.vstack(polygons[1:]).T


def _loads(model: SlopeModel) -> Iterator[Mark]:
    edges, pressure = model.geometry.edges, model.geometry.pressure
    size = 0.045 * (edges[-1] - edges[0])
    # Loads that overlap are drawn as their sum.
    steps = np.flatnonzero(np.diff(pressure, prepend=-1, append=-1))
    labelled = -np.inf
    for start, end, load in zip(edges[steps[:-1]], edges[steps[1:]], pressure[steps[:-1]], strict=True):
        if load > 0:
            x = np.linspace(start, end, 2 + int(2.5 * (end - start) / size))
            y, height = model.ground_level(x), size * (0.4 + 0.6 * load / pressure.max())
            yield Arrows(x=x, y=y + height, dx=0 * x, dy=0 * x - height)
            yield Line(x=x, y=y + height, tone=0, weight="thin")
            if (middle := (start + end) / 2) > labelled + 2 * size:
                labelled, top = middle, float(model.ground_level(middle)) + size
                # A lone point draws nothing, but makes room for the label.
                yield Line(x=[middle], y=[top + 0.7 * size], tone=0)
                yield Label(x=middle, y=top, text=Text("{pressure} kPa", pressure=load), side="above")
    for force in model.section.point_forces:
        left, right = level(model.geometry.ground, [force.x - size, force.x + size])
        uphill = 1 if right >= left else -1
        if force.reach:
            yield Line(x=[force.x] * 2, y=force.reach, tone=0, weight="bold")
        for across, up in ((force.horizontal, -force.vertical), (uphill * force.resistance, 0.0)):
            if magnitude := np.hypot(across, up):
                dx, dy = 1.3 * size * across / magnitude, 1.3 * size * up / magnitude
                yield Arrows(x=[force.x - dx], y=[force.y - dy], dx=[dx], dy=[dy])
                words = Text("{force} kN/m", force=magnitude)
                yield Label(
                    x=force.x - dx, y=force.y - dy, text=words, side="left" if dx > 0 else "right" if dx else "above"
                )


def _slip(slip: Slip) -> Iterator[Mark]:
    x, y = slip.outline.T
    yield Line(x=x, y=y, tone=0, weight="bold", label=Text("Slip surface, $F$ = {factor:.3f}", factor=slip.factor))
    edges, (xc, yc) = slip.model.geometry.edges, slip.axis
    if isinstance(slip.surface, Circle) and edges[0] <= xc <= edges[-1] and yc - y.max() < 0.3 * (edges[-1] - edges[0]):
        last = -2 if slip.crack_depth else -1
        yield Line(x=[x[0], xc, x[last]], y=[y[0], yc, y[last]], tone=2, weight="thin")
        yield Points(x=[xc], y=[yc], tone=0, size="small")
