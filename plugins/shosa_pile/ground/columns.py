"""Columns of strata, and the ground between two of them."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from shosa_pile.arrays import Floats

# A wedge thinner than this is left to the layer above it.
THINNEST = 0.1
# A stratum that two logs share over less than this ties nothing down: it would only part a lens from its like.
_THINNEST_BAND = 1.5


class Piece(NamedTuple):
    """A stratum between two depths, which count down from the datum of the levels."""

    stratum: int
    top: float
    bottom: float


class Wedge(NamedTuple):
    """A stratum between two columns, by its thickness at each."""

    stratum: int
    left: float
    right: float


@dataclass(frozen=True)
class Span:
    """The ground from one column to the next. `surface` is the depth of the ground at each."""

    surface: tuple[float, float]
    wedges: tuple[Wedge, ...]

    def pieces(self, share: float) -> Iterator[Piece]:
        """Every wedge, however thin, at this share of the way from left to right."""
        top = self.surface[0] + share * (self.surface[1] - self.surface[0])
        for stratum, left, right in self.wedges:
            bottom = top + left + share * (right - left)
            yield Piece(stratum, top, bottom)
            top = bottom

    @cached_property
    def tops(self) -> Floats:
        """The depth of each wedge's top: a row for the left column, and one for the right."""
        return np.array([[piece.top for piece in self.pieces(share)] for share in (0, 1)])

    def column(self, share: float) -> list[Piece]:
        """The strata at this share of the way from left to right."""
        pieces = list(self.pieces(share))
        kept = [piece for piece in pieces if piece.bottom - piece.top >= THINNEST - 1e-9] or pieces[:1]
        limits = [pieces[0].top, *(piece.top for piece in kept[1:]), pieces[-1].bottom]
        return joined(Piece(piece.stratum, *limits[place : place + 2]) for place, piece in enumerate(kept))


def joined(pieces: Iterable[Piece]) -> list[Piece]:
    """With neighbours of one stratum made one."""
    result: list[Piece] = []
    for piece in pieces:
        if result and result[-1].stratum == piece.stratum:
            result[-1] = result[-1]._replace(bottom=piece.bottom)
        else:
            result.append(piece)
    return result


def clipped(column: Iterable[Piece], top: float, bottom: float) -> list[Piece]:
    """The part of a column between two depths."""
    cut = (Piece(piece.stratum, max(piece.top, top), min(piece.bottom, bottom)) for piece in column)
    return [piece for piece in cut if piece.bottom > piece.top + 1e-9]


def connect(left: list[Piece], right: list[Piece], bedrock: int | None = None) -> Span:
    """Join two columns as one would draw them.

    At levels where both have the same stratum, it runs straight across. That ties the rest down: between two such
    bands, strata that both sides have are joined in order, and any other thins out to nothing at about its own level.
    The stratum `bedrock` stays below all the others, but for the seams within it.
    """
    surface = left[0].top, right[0].top
    (left, left_rock), (right, right_rock) = (_at_rockhead(side, bedrock) for side in (left, right))
    wedges: list[Wedge] = []
    above, start = None, -float("inf")
    for band in _common_bands(left, right):
        sides = [_with_ends(clipped(column, start, band.top), above, band) for column in (left, right)]
        wedges += [*_joined_in_order(*sides), Wedge(band.stratum, band.bottom - band.top, band.bottom - band.top)]
        above, start = band, band.bottom
    wedges += _joined_in_order(*(_with_ends(clipped(side, start, float("inf")), above, None) for side in (left, right)))
    wedges += _joined_in_order(left_rock, right_rock)

    merged: list[Wedge] = []
    for wedge in wedges:
        if merged and merged[-1].stratum == wedge.stratum:
            merged[-1] = Wedge(wedge.stratum, merged[-1].left + wedge.left, merged[-1].right + wedge.right)
        elif wedge.left or wedge.right:
            merged.append(wedge)
    return Span(surface, tuple(merged))


def _at_rockhead(column: list[Piece], bedrock: int | None) -> tuple[list[Piece], list[Piece]]:
    place = next((place for place, piece in enumerate(column) if piece.stratum == bedrock), len(column))
    return column[:place], column[place:]


def _common_bands(left: list[Piece], right: list[Piece]) -> Iterator[Piece]:
    for piece in left:
        bands = clipped((other for other in right if other.stratum == piece.stratum), piece.top, piece.bottom)
        yield from (band for band in bands if band.bottom - band.top >= _THINNEST_BAND)


def _with_ends(pieces: list[Piece], above: Piece | None, below: Piece | None) -> list[Piece]:
    """Adds the strata of the two bands at no thickness, so that a layer that goes on from a band stays next to it."""
    first = [above._replace(top=above.bottom)] if above else []
    last = [below._replace(bottom=below.top)] if below else []
    return [*joined([*first, *pieces]), *last] if above and not pieces else joined([*first, *pieces, *last])


def _joined_in_order(left: list[Piece], right: list[Piece]) -> Iterator[Wedge]:
    ours = theirs = 0
    for first, second in [*_pairs(left, right), (len(left), len(right))]:
        lenses = [(a.top + a.bottom, Wedge(a.stratum, a.bottom - a.top, 0)) for a in left[ours:first]]
        lenses += [(b.top + b.bottom, Wedge(b.stratum, 0, b.bottom - b.top)) for b in right[theirs:second]]
        yield from (wedge for _, wedge in sorted(lenses))
        if first < len(left):
            a, b = left[first], right[second]
            yield Wedge(a.stratum, a.bottom - a.top, b.bottom - b.top)
        ours, theirs = first + 1, second + 1


def _pairs(left: list[Piece], right: list[Piece]) -> tuple[tuple[int, int], ...]:
    """The places of the pieces to join, in order. A join counts for more the nearer the two are in level."""
    best: list[tuple[float, tuple[tuple[int, int], ...]]] = [(0.0, ())] * (len(right) + 1)
    for first, a in enumerate(left):
        row = [best[0]]
        for second, b in enumerate(right):
            choices = [row[-1], best[second + 1]]
            if a.stratum == b.stratum:
                score = 1 / (1 + max(a.top - b.bottom, b.top - a.bottom, 0) + abs(a.top - b.top) / 10)
                choices.append((best[second][0] + score, (*best[second][1], (first, second))))
            row.append(max(choices))
        best = row
    return best[-1][1]
