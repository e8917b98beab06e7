"""Layers that are given as polygons, cut into the strips of a section."""

from collections.abc import Mapping
from itertools import groupby
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from shosa.mechanics.lines import Array, ends_over_strips

if TYPE_CHECKING:
    from shapely import MultiPolygon

# Lengths below this, in metres, are rounding errors.
TOLERANCE = 1e-7
# Lines that miss each other by less than this, in metres, were meant to meet.
SLIVER = 0.005
_NOBODY = -1


class Stack(NamedTuple):
    """The attributes of these names in `Geometry`."""

    bands: Array
    owners: NDArray[np.int64]
    uppers: Array
    lowers: Array
    gap: tuple[float, float, float] | None


def snapped(corners: Array, walls: Array) -> Array:
    """With each corner that all but reaches one of the x of `walls` moved onto it."""
    nearest = walls[np.abs(corners[:, :1] - walls).argmin(axis=1)]
    return np.column_stack([np.where(np.abs(nearest - corners[:, 0]) < SLIVER, nearest, corners[:, 0]), corners[:, 1]])


def chains(corners: Array) -> list[Array]:
    """An outline as lines that each run from left to right. Vertical sides bound no strip, and are left out."""
    ring = np.vstack([corners, corners[:1]])
    runs = [(int(way), [side for side, _ in sides]) for way, sides in groupby(enumerate(_ways(ring)), lambda s: s[1])]
    return [ring[sides[0] : sides[-1] + 2][::way] for way, sides in runs if way]


def _ways(ring: Array) -> Array:
    return np.asarray(np.sign(np.diff(ring[:, 0])))


def spanned(chain: Array, edges: Array) -> Array:
    """The chain's y at the left and right of each strip, and NaN beyond its ends."""
    middles = (edges[:-1] + edges[1:]) / 2
    inside = (middles > chain[0, 0]) & (middles < chain[-1, 0])
    return np.where(inside[:, None], ends_over_strips(chain, edges), np.nan)


def stack(edges: Array, given_tops: Array, tops: Array, zones: Mapping[int, list[Array]]) -> Stack:
    """The soils of each strip from the ground down. `zones` has the chains of each layer that is a polygon."""
    if not zones:
        owners = np.repeat(np.arange(len(tops) - 1)[:, None], tops.shape[1], axis=1)
        return Stack(tops, owners, tops[:-1], tops[1:], None)
    ground, base = tops[0], tops[-1]
    sides = {
        index: np.array([spanned(chain, edges) for chain in zone] or [base * np.nan]) for index, zone in zones.items()
    }
    lines = np.clip(np.nan_to_num(np.concatenate([tops, *sides.values()]), nan=-np.inf), base, ground)
    lines = np.take_along_axis(lines, np.argsort(-lines.mean(axis=2), axis=0, kind="stable")[..., None], axis=0)
    middles = (lines[:-1] + lines[1:]).mean(axis=2) / 2
    owners = np.full(middles.shape, _NOBODY)
    uppers, lowers = tops[:-1].copy(), tops[1:].copy()
    for index, top in enumerate(given_tops[:-1]):
        if index in sides:
            owners[sum(side.mean(axis=1) >= middles for side in sides[index]) % 2 == 1] = index
            uppers[index], lowers[index] = (
                _envelope(edges, way.reduce(sides[index]), tops) for way in (np.fmax, np.fmin)
            )
        else:
            owners[top.mean(axis=1) >= middles] = index
    # The thickness of each band at right angles to the steeper of its sides, or its strip's width if that is less.
    steepness = np.abs(np.diff(lines, axis=2)[..., 0]) / np.diff(edges)
    widths = (lines[:-1] - lines[1:]).max(axis=2) / np.hypot(1, np.maximum(steepness[:-1], steepness[1:]))
    thick = (tops[:-1] - tops[1:]).max(axis=2) >= SLIVER
    for strip in range(len(ground)):
        present = np.flatnonzero((lines[:-1, strip] - lines[1:, strip]).mean(axis=1) > TOLERANCE)
        owners[present, strip] = _without_slivers(
            owners[present, strip], widths[present, strip], thick[:, strip], zones
        )
    gaps = np.where(owners == _NOBODY, widths, 0.0)
    gap = None
    if _longest_run(gaps.max(axis=0) >= SLIVER, edges) >= SLIVER:
        band, at = np.unravel_index((gaps * np.diff(edges)).argmax(), gaps.shape)
        gap = float(edges[at : at + 2].mean()), float(middles[band, at]), float(min(gaps[band, at], np.diff(edges)[at]))
    return Stack(*_joined(lines, np.maximum(owners, 0)), uppers, lowers, gap)


def _envelope(edges: Array, side: Array, tops: Array) -> Array:
    """The highest or lowest side of a polygon, run on level beyond it and kept within the soil."""
    known, x = ~np.isnan(side), np.column_stack([edges[:-1], edges[1:]])
    if not known.any():
        return np.asarray(tops[-1])
    return np.asarray(np.clip(np.where(known, side, np.interp(x, x[known], side[known])), tops[-1], tops[0]))


def _without_slivers(
    owners: NDArray[np.int64], widths: Array, thick: NDArray[np.bool_], zones: Mapping[int, list[Array]]
) -> NDArray[np.int64]:
    """One strip's soils, where a zone takes any sliver that it leaves of a thick layer, or of no layer at all."""
    runs = [(int(owner), [band for band, _ in bands]) for owner, bands in groupby(enumerate(owners), lambda b: b[1])]
    mended = owners.copy()
    for number, (owner, bands) in enumerate(runs):
        beside = [other for other, _ in runs[max(0, number - 1) : number + 2] if other != owner]
        takers = beside if owner == _NOBODY else [other for other in beside if other in zones]
        if takers and widths[bands].sum() < SLIVER and (owner == _NOBODY or (owner not in zones and thick[owner])):
            mended[bands] = takers[0]
    return mended


def _longest_run(marked: NDArray[np.bool_], edges: Array) -> float:
    ends = np.flatnonzero(np.diff(np.concatenate([[0], marked, [0]]))).reshape(-1, 2)
    return float(np.diff(edges[ends]).max(initial=0))


def _joined(lines: Array, owners: NDArray[np.int64]) -> tuple[Array, NDArray[np.int64]]:
    """Without the empty bands, or the lines that have one soil on both sides. Short strips are padded at the base."""
    present = (lines[:-1] - lines[1:]).mean(axis=2) > TOLERANCE
    present[0] |= ~present.any(axis=0)
    bands, soils, most = np.repeat(lines[-1:], len(lines), axis=0), np.zeros_like(owners), 1
    for strip in range(lines.shape[1]):
        kept = np.flatnonzero(present[:, strip])
        kept = kept[np.diff(owners[kept, strip], prepend=_NOBODY) != 0]
        bands[: len(kept), strip], soils[: len(kept), strip] = lines[kept, strip], owners[kept, strip]
        most = max(most, len(kept))
    bands[0] = lines[0]
    return bands[: most + 1], soils[:most]


def regions(edges: Array, bands: Array, owners: NDArray[np.int64], count: int) -> list["MultiPolygon"]:
    """The ground that each of `count` layers holds. Corners are rounded to `TOLERANCE`, so that neighbours meet."""
    import shapely

    band, strip = np.nonzero((bands[:-1] - bands[1:]).mean(axis=2) > TOLERANCE)
    x = edges[strip[:, None] + (0, 1, 1, 0)]
    y = np.concatenate([bands[band, strip], bands[band + 1, strip, ::-1]], axis=1)
    cells = np.asarray(shapely.set_precision(shapely.make_valid(shapely.polygons(np.dstack([x, y]))), TOLERANCE))
    whole = [shapely.union_all(cells[owners[band, strip] == index], grid_size=TOLERANCE) for index in range(count)]
    return [shapely.MultiPolygon([part for part in shapely.get_parts(region) if part.area]) for region in whole]
