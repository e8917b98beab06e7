"""The bars and piles of a section, laid out one by one and divided where the soil around them changes."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from shosa.mechanics.lines import Array, level
from shosa.mechanics.slices.geometry import ON_THE_GROUND, Geometry
from shosa.mechanics.slices.layer import Layer
from shosa.mechanics.slices.reinforcement import PileRow, Reinforcement

Entry: TypeAlias = Reinforcement | PileRow

NO_SOIL = -1
_MOST_MEMBERS = 500
# A bar may graze a layer that gives it no bond for this length, in metres, without a word.
_GRAZE = 0.05
_BESIDE = 1e-6
# The pore pressure of a field of heads is not linear, so a grip that depends on it is taken at this many places.
_LEAST_PIECES = 6


@dataclass(frozen=True, eq=False)
class Member:
    """One row of bars or piles. `name` is that of its entry, such as `reinforcement[1]`.

    Its grip on the soil is linear between `breaks`, which are distances from the head. `layers` has the layer below
    it and that above it between each two, or `NO_SOIL`. Both are empty where the soil sets no limit.
    """

    name: str
    entry: Entry
    head: Array
    tip: Array
    breaks: Array
    layers: NDArray[np.int64]

    @property
    def length(self) -> float:
        return math.dist(self.head, self.tip)

    @property
    def by_stress(self) -> bool:
        """Whether its grip depends on the strength of the soil and on the stress in it."""
        return _by_stress(self.entry)

    def point(self, distance: Array | float) -> Array:
        """x and y, in the last axis, at distances from the head."""
        return np.asarray(self.head + np.multiply.outer(distance, (self.tip - self.head) / self.length))


def named(entries: Sequence[Entry]) -> Iterator[tuple[str, Entry]]:
    """Each entry under the key that it has in the section."""
    for key, kind in (("reinforcement", Reinforcement), ("piles", PileRow)):
        listed = (entry for entry in entries if isinstance(entry, kind))
        yield from ((f"{key}[{number}]", entry) for number, entry in enumerate(listed, start=1))


def members_of(entries: Sequence[Entry], geometry: Geometry) -> tuple[Member, ...]:
    """Without any bar whose head is in the air, as a cut or an earlier slip may leave it."""
    return tuple(
        Member(name, entry, head, tip, *_pieces(entry, head, tip, geometry))
        for name, entry in named(entries)
        for head, tip in _rows(entry, geometry.ground)
        if isinstance(entry, PileRow) or _clearance(geometry.ground, head) <= ON_THE_GROUND
    )


def check_members(entries: Sequence[Entry], layers: Sequence[Layer], geometry: Geometry) -> None:
    """For a model validator: refuse bars and piles that do not fit the section."""
    if sum(getattr(entry, "count", None) or 1 for entry in entries) > _MOST_MEMBERS:
        raise ValueError(f"give at most {_MOST_MEMBERS} rows of bars and piles")
    for name, entry in named(entries):
        for head, tip in _rows(entry, geometry.ground):
            _check_place(name, entry, head, tip, geometry)
    for member in members_of(entries, geometry):
        for index, layer in enumerate(layers):
            if np.diff(member.breaks)[(member.layers[:, : 1 + member.by_stress] == index).any(axis=1)].sum() <= _GRAZE:
                continue
            if member.by_stress and layer.law:
                raise ValueError(
                    f"{member.name} takes its force from the cohesion and friction of '{layer.name}', which has "
                    "another law of strength. Give a bond or a shear_capacity in its place"
                )
            if isinstance(member.entry, Reinforcement) and member.entry.diameter and layer.bond_stress is None:
                raise ValueError(f"{member.name} passes through '{layer.name}'. Give that layer a bond_stress")


def _check_place(name: str, entry: Entry, head: Array, tip: Array, geometry: Geometry) -> None:
    ground = geometry.ground
    if isinstance(entry, PileRow):
        if _clearance(ground, tip) > 0 or entry.top <= geometry.base:
            raise ValueError(f"{name} lies wholly outside the soil. Give its top and toe as levels")
        return
    if (
        head[1] < geometry.base - ON_THE_GROUND
        or not ground[0, 0] - ON_THE_GROUND <= head[0] <= ground[-1, 0] + ON_THE_GROUND
    ):
        raise ValueError(f"{name} has a head at [{head[0]:g}, {head[1]:g}], outside the section")
    for part, point in (("head", head), ("middle", (head + tip) / 2), ("tip", tip)):
        if (clear := _clearance(ground, point)) > ON_THE_GROUND:
            raise ValueError(
                f"{name} has a {part} at [{point[0]:.2f}, {point[1]:.2f}], {clear:.2f} m clear of the ground. "
                "Put the head on the face, and the bar in the soil"
            )
    if entry.free_length and entry.free_length >= math.dist(head, tip):
        raise ValueError(f"{name} has a free_length that leaves it no bonded length")
    if entry.kind != "geosynthetic" and _cover(ground, head) > _cover(ground, tip) + ON_THE_GROUND < 2 * ON_THE_GROUND:
        raise ValueError(f"{name} has its tip on the face and its head in the ground. Exchange them")


def _rows(entry: Entry, ground: Array) -> list[tuple[Array, Array]]:
    """The head and the tip of each."""
    if isinstance(entry, PileRow):
        return [(np.array([entry.x, entry.top]), np.array([entry.x, entry.toe]))]
    heads = np.linspace(entry.head, entry.last_head or entry.head, entry.count or 1)
    if entry.tip is not None:
        reach = np.subtract(entry.tip, entry.head)
    else:
        angle = math.radians(entry.inclination or 0)
        reach = (entry.length or 0) * np.array([math.cos(angle), -math.sin(angle)])
        run = heads[:, :1] + np.linspace(0, reach[0], 9)
        if level(ground, 2 * heads[:, :1] - run).sum() > level(ground, run).sum():
            reach[0] *= -1
    return [(head, head + reach) for head in heads]


def _distance(ground: Array, point: Array) -> float:
    start, step = ground[:-1], np.diff(ground, axis=0)
    share = np.clip(((point - start) * step).sum(axis=1) / np.maximum((step**2).sum(axis=1), 1e-18), 0, 1)
    return float(np.linalg.norm(start + share[:, None] * step - point, axis=1).min())


def _clearance(ground: Array, point: Array) -> float:
    """How far a point is out in the air."""
    return _distance(ground, point) if point[1] > level(ground, point[0]) else 0.0


def _cover(ground: Array, point: Array) -> float:
    return _distance(ground, point) - _clearance(ground, point)


def _by_stress(entry: Entry) -> bool:
    return bool(entry.lateral_force if isinstance(entry, PileRow) else entry.interaction)


def _pieces(entry: Entry, head: Array, tip: Array, geometry: Geometry) -> tuple[Array, NDArray[np.int64]]:
    length, start = math.dist(head, tip), 0.0
    if isinstance(entry, Reinforcement):
        start = entry.free_length or 0.0
        if entry.bond:
            return np.array([start, length]), np.full((1, 2), NO_SOIL)
    if not _by_stress(entry) and (isinstance(entry, PileRow) or not entry.diameter):
        return np.zeros(0), np.zeros((0, 2), np.int64)
    shares = _changes(head, tip, geometry)
    if _by_stress(entry):
        shares = np.concatenate([shares, np.linspace(0, 1, _LEAST_PIECES + 1)])
    breaks = np.unique(np.clip(shares * length, start, length).round(6))
    x, y = (head + np.outer((breaks[:-1] + breaks[1:]) / (2 * length), tip - head)).T
    # A sheet often lies along a boundary, as under a fill.
    x, y = x.repeat(2), (y[:, None] + (-_BESIDE, _BESIDE)).ravel()
    in_soil = (y >= geometry.base) & (y <= level(geometry.ground, x))
    return breaks, np.where(in_soil, geometry.layers_at(x, y), NO_SOIL).reshape(-1, 2)


def _changes(head: Array, tip: Array, geometry: Geometry) -> Array:
    """The shares of a bar's length at which it enters another strip, another soil or the water."""
    (run, rise), shares = tip - head, np.array([0.0, 1.0])
    if abs(run) > 1e-9:
        shares = np.unique(np.clip(np.concatenate([shares, (geometry.edges - head[0]) / run]), 0, 1))
    lines = np.concatenate([geometry.bands, geometry.saturation()])
    ends = shares[:-1] + 1e-9, shares[1:] - 1e-9
    before, after = (geometry.at(lines, head[0] + share * run)[0] - head[1] - share * rise for share in ends)
    line, piece = np.nonzero(before * after < 0)
    crossed = before[line, piece] / (before - after)[line, piece]
    return np.concatenate([shares, shares[piece] + crossed * np.diff(shares)[piece]])
