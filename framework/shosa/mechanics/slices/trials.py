"""The circles with which a search starts.

They cover the whole section, and again each face, load and outcrop at its own scale, so that a low step in a wide
section is not missed. Trials of one kind form a group, and the best of each group is a start for refinement.
"""

from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from shosa.mechanics.lines import Array, distance_at, level, point_along
from shosa.mechanics.slices.frame import Frame, some_of
from shosa.mechanics.slices.kernels.circles import ENTRY, EXIT, FLOOR, GROUP, SAG, TRIAL_COLUMNS

_STATIONS, _FEW_STATIONS = 15, 8
_MOST_CORNERS, _FEW_CORNERS = 24, 7
_MOST_HEADS = 8
_SAGS = np.array([0.0, 0.15, 0.35, 0.55, 0.78, 1.0])
# Positions about a feature that runs from 0 to 1.
_EXITS = np.array([-1.0, -0.4, -0.12, 0.0, 0.15, 0.45])
_ENTRIES = np.array([0.55, 0.85, 1.03, 1.15, 1.35, 1.7, 2.3])


def starting_trials(frame: Frame, *, quick: bool = False) -> Array:
    """Sorted by group. There are none where nothing could slide in this frame's direction."""
    corners = _corners(frame.ground, _FEW_CORNERS if quick else _MOST_CORNERS)
    blocks = [_whole_section(frame, corners, _FEW_STATIONS if quick else _STATIONS)]
    for number, (start, end) in enumerate(_features(frame, corners)):
        exits, entries = start + (end - start) * _EXITS, start + (end - start) * _ENTRIES
        blocks.append(_pairs(frame, exits, _to_entries(frame, entries), 9 + number))
    pairs = np.vstack(blocks)
    pairs = pairs[_could_slide(frame, pairs)]
    sags = np.concatenate([_SAGS, np.ones(len(frame.circle_floors) - 1)])
    floors = np.concatenate([np.zeros(len(_SAGS)), np.arange(1, len(frame.circle_floors))])
    kinds = np.where(floors > 0, floors + 1, sags > 0.6)
    trials = np.zeros((len(pairs), len(sags), TRIAL_COLUMNS))
    trials[..., EXIT], trials[..., ENTRY], trials[..., SAG], trials[..., FLOOR] = (
        pairs[:, :1],
        pairs[:, 1:2],
        sags,
        floors,
    )
    trials[..., GROUP] = pairs[:, 2:] * (len(frame.circle_floors) + 1) + kinds
    rows = trials.reshape(-1, TRIAL_COLUMNS)
    return rows[np.argsort(rows[:, GROUP], kind="stable")]


def _corners(ground: Array, most: int) -> Array:
    """The distances of the points that matter most to the line's shape, by Douglas and Peucker's rule."""
    if len(ground) <= min(most, _MOST_CORNERS // 2):
        return ground[:, 2]
    kept = np.array([0, len(ground) - 1])
    while len(kept) < most:
        x, y = point_along(ground[kept], ground[:, 2])
        miss = np.hypot(x - ground[:, 0], y - ground[:, 1])
        if miss.max() < 0.005 * np.ptp(ground[:, 1]):
            break
        kept = np.union1d(kept, [miss.argmax()])
    return np.asarray(ground[kept, 2])


def _features(frame: Frame, corners: Array) -> list[tuple[float, float]]:
    """Stretches of the ground, as distances along it, that may have a slip of their own size."""
    ground, rising = frame.ground, np.diff(point_along(frame.ground, corners)[1]) > 1e-9
    features = {(corners[i], corners[i + 1]) for i in np.flatnonzero(rising)}
    toes = corners[:-1][rising & ~np.concatenate([[False], rising[:-1]])]
    crests = corners[1:][rising & ~np.concatenate([rising[1:], [False]])]
    features |= set(zip(toes, crests, strict=True))
    features |= {(toes[0], crests[-1])} if len(toes) else set()
    breaks = _outcrops(frame)
    for toe, crest in zip(toes, crests, strict=True):
        between = [toe, *breaks[(breaks > toe + 1e-3) & (breaks < crest - 1e-3)], crest]
        features |= set(pairwise(between)) | {(start, crest) for start in between[:-1]}
    for load in frame.model.section.strip_loads:
        start, end = sorted(float(distance_at(ground, -frame.direction * x)) for x in (load.start, load.end))
        features |= {(start - size, start + size) for size in (end - start, (end - start) / 5)}
        # A load that reaches only a little way up a face can shear off that much of it.
        features |= {(foot, end) for foot in corners[:-1][rising & (corners[:-1] < end) & (corners[1:] > end)]}
    scale = np.ptp(ground[:, 1]) or ground[0, 1] - frame.model.section.base
    for force in frame.model.section.point_forces:
        at = float(distance_at(ground, -frame.direction * force.x))
        features |= {(at - scale / 4, at + scale / 4), (at, at + scale)}
        # A load in the ground can push out just the soil around it.
        if (force.horizontal or force.vertical) and (depth := float(frame.model.ground_level(force.x)) - force.y) > 0:
            features |= {(at - 2 * depth, at + depth / 2)}
    return sorted(features | _among_bars(frame, toes, crests))


def _among_bars(frame: Frame, toes: Array, crests: Array) -> set[tuple[float, float]]:
    """Slips that come out just above a head, that stay in front of one, or that run behind all the tips."""
    if not (members := frame.model.members):
        return set()
    ground, mirror = frame.ground, (-frame.direction, 1)
    heads = sorted({_nearest(ground, member.head * mirror) + 1e-4 for member in members})
    behind = float(distance_at(ground, max(mirror[0] * member.tip[0] for member in members)))
    features = set()
    for toe, crest in zip(toes, crests, strict=True):
        on_face = some_of([head for head in heads if toe < head < crest], _MOST_HEADS)
        features |= {(head, crest) for head in on_face} | {(toe, head) for head in on_face[:1]}
        features |= {(toe, behind)} if behind > crest else set()
    return features


def _nearest(ground: Array, point: Array) -> float:
    """The distance along the ground of the place nearest to a point."""
    start, step, lengths = ground[:-1, :2], np.diff(ground[:, :2], axis=0), np.diff(ground[:, 2])
    share = np.clip(((point - start) * step).sum(axis=1) / lengths**2, 0, 1)
    side = np.linalg.norm(start + share[:, None] * step - point, axis=1).argmin()
    return float(ground[side, 2] + share[side] * lengths[side])


def _outcrops(frame: Frame) -> Array:
    """Where a layer's top or the water table meets or leaves the ground."""
    geometry, found = frame.model.geometry, [np.zeros(0)]
    for line in (*geometry.bands[1:-1], *geometry.waters):
        gap = geometry.tops[0] - line
        x = np.column_stack([geometry.edges[:-1], geometry.edges[1:]])
        found.append(x[(np.abs(gap) < 1e-6) & (np.abs(gap[:, ::-1]) >= 1e-6)])
    distances = [distance_at(frame.ground, -frame.direction * np.concatenate(found))]
    # On a vertical face, layers come out at one x and differ in level.
    for foot, top in zip(frame.ground[:-1], frame.ground[1:], strict=True):
        if foot[0] == top[0] and top[1] > foot[1]:
            levels = [float(level(floor[:, :2], foot[0])) for floor in frame.floors[1:]]
            levels += [max(force.reach or (force.y,)) + 1e-4 for force in frame.model.section.point_forces]
            distances.append(foot[2] + np.clip(levels, foot[1], top[1]) - foot[1])
    return np.unique(np.concatenate(distances))[: 2 * _MOST_CORNERS]


def _whole_section(frame: Frame, corners: Array, stations: int) -> Array:
    even = np.linspace(frame.bounds[:, 0], frame.bounds[:, 1], stations)
    exits = np.concatenate([even[:, 0], corners])
    entries = np.concatenate([even[:, 1], _to_entries(frame, corners)])
    pairs = _pairs(frame, exits, entries, 0)
    thirds = (2.999 * (pairs[:, :2] - frame.bounds[:, 0]) / np.maximum(np.ptp(frame.bounds, axis=1), 1e-9)).astype(int)
    pairs[:, 2] = thirds @ (3, 1)
    return pairs


def _to_entries(frame: Frame, distances: Array) -> Array:
    if frame.entries is frame.ground:
        return distances
    return distance_at(frame.entries, point_along(frame.ground, distances)[0])


def _pairs(frame: Frame, exits: Array, entries: Array, group: int) -> Array:
    exits, entries = np.unique(np.clip(exits, *frame.bounds[0])), np.unique(np.clip(entries, *frame.bounds[1]))
    pairs = np.full((len(exits), len(entries), 3), float(group))
    pairs[..., 0], pairs[..., 1] = exits[:, None], entries
    return pairs.reshape(-1, 3)


def _could_slide(frame: Frame, pairs: Array) -> NDArray[np.bool_]:
    """A mass slides downhill, unless a load or an earthquake pushes it."""
    model, (xa, ya), (xb, _) = (
        frame.model,
        point_along(frame.ground, pairs[:, 0]),
        point_along(frame.entries, pairs[:, 1]),
    )
    fall = level(frame.ground[:, :2], xb, "left") - ya
    possible = fall > (-1e-9 if model.seismic_coefficient or frame.limits.entry or frame.limits.exit else 1e-9)
    spans = [(load.start, load.end) for load in model.section.strip_loads]
    for span in spans + [(force.x, force.x) for force in model.section.point_forces]:
        start, end = sorted(-frame.direction * x for x in span)
        possible |= (xa < end) & (xb > start)
    return np.asarray(possible & (xb > xa))
