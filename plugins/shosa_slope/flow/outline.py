"""The outline of a section, and the lines that lie on it."""

from typing import Literal, TypeAlias, get_args

import numpy as np
from numpy.typing import NDArray

from shosa.mechanics.lines import left_to_right
from shosa.mechanics.slices import Section
from shosa_slope.arrays import Floats
from shosa_slope.slips import profiles

Edge: TypeAlias = Literal["ground", "left", "right", "base"]
EDGES: tuple[Edge, ...] = get_args(Edge)

# A line counts as on the outline within this distance in m, or this share of a small section's height.
_NEAR, _NEAR_SHARE = 0.02, 0.005
_PARALLEL = 0.95


class Outline:
    """`near` is how far a typed line may stray from it, in m."""

    def __init__(self, section: Section) -> None:
        self.ground, self.base = left_to_right(section.ground), section.base
        self.height = float(self.ground[:, 1].max() - self.base)
        self.near = min(_NEAR, _NEAR_SHARE * self.height)

    @property
    def ring(self) -> Floats:
        return np.vstack([self.edge("left"), self.ground, self.edge("right")[::-1], self.edge("base")[:1]])

    def edge(self, name: Edge, between: tuple[float, float] | None = None) -> Floats:
        """One edge, or its part between two values of x, or two levels of a side. A part that it lacks is a point."""
        (left, left_top), (right, right_top) = self.ground[[0, -1]]
        if name in ("left", "right"):
            x, top = (left, left_top) if name == "left" else (right, right_top)
            return np.column_stack([[x, x], np.clip(sorted(between or (self.base, top)), self.base, top)])
        line = self.ground if name == "ground" else np.array([[left, self.base], [right, self.base]])
        return line if between is None else profiles.between(line, *np.clip(between, left, right))

    def strays(self, line: Floats) -> tuple[float, float] | None:
        """A point of `line` that is off the outline, if there is one."""
        import shapely

        off = shapely.LineString(line).difference(shapely.LineString(self.ring).buffer(self.near))
        if off.is_empty:
            return None
        points = shapely.get_coordinates(off)
        x, y = points[shapely.distance(shapely.LineString(self.ring), shapely.points(points)).argmax()]
        return float(x), float(y)

    def on(self, line: Floats, edges: Floats) -> NDArray[np.bool_]:
        """Which of `edges`, given by edge, end and axis, run along `line`."""
        found, middles, headings = np.zeros(len(edges), dtype=bool), edges.mean(axis=1), edges[:, 1] - edges[:, 0]
        headings = headings / np.hypot(*headings.T)[:, None]
        for start, run in zip(line[:-1], np.diff(line, axis=0), strict=True):
            if length := np.hypot(*run):
                along, across = ((middles - start) @ np.array([run, run[::-1] * (-1, 1)]).T / length).T
                parallel = np.abs(headings @ run) > _PARALLEL * length
                found |= parallel & (np.abs(across) <= self.near) & (along >= 0) & (along <= length)
        return found
