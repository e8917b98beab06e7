"""Solving many sparse systems that share one pattern.

SuperLU orders the unknowns and finds the pattern of the factors once. It cannot factorise again on a known pattern,
which is several times quicker, so that is done here. The matrices are diagonally dominant and need no pivoting.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse.linalg import splu

from shosa.mechanics.compiling import cached_kernel
from shosa_slope.arrays import Floats, Indices

_kernel = cached_kernel(nogil=True, error_model="numpy", fastmath={"contract", "nsz"})
_Unsigned = NDArray[np.uint32]


class _Pattern(NamedTuple):
    """The entries below the diagonal, by column, and again by row. Those above it mirror them.

    Each row of `pairs` holds two unknowns, their entry, and whether the first is eliminated first.
    """

    places: _Unsigned
    column_starts: _Unsigned
    rows: _Unsigned
    row_starts: _Unsigned
    row_entries: _Unsigned
    row_columns: _Unsigned
    pairs: _Unsigned


class Factors:
    """The LU factors of a matrix whose entries off the diagonal join the `pairs` of `count` unknowns."""

    def __init__(self, pairs: Indices, count: int) -> None:
        own, degrees = np.arange(count), np.bincount(pairs.ravel(), minlength=count)
        at = np.concatenate([pairs.ravel(), own]), np.concatenate([pairs[:, ::-1].ravel(), own])
        model = sparse.csc_array((np.concatenate([-np.ones(pairs.size), degrees + 1e-6]), at), shape=(count, count))
        ordered = splu(
            model, "MMD_AT_PLUS_A", diag_pivot_thresh=0, relax=1, panel_size=1, options={"SymmetricMode": True}
        )
        lower: Any = ordered.L
        lower.sort_indices()
        lower.data[lower.indptr[:-1]] = 0.0
        lower.eliminate_zeros()
        places, numbers = ordered.perm_c, np.arange(lower.nnz)
        by_row = sparse.csc_array((numbers, lower.indices, lower.indptr), shape=lower.shape).tocsr()
        ends = places[pairs].astype(np.int64)
        keys = np.repeat(np.arange(count), np.diff(lower.indptr)) * count + lower.indices
        entries = np.searchsorted(keys, ends.min(axis=1) * count + ends.max(axis=1))
        joined = np.column_stack([pairs, entries, ends[:, 0] < ends[:, 1]])
        parts = (places, lower.indptr, lower.indices, by_row.indptr, by_row.data, by_row.indices, joined)
        self._pattern = _Pattern(*(np.ascontiguousarray(part, dtype=np.uint32) for part in parts))
        self._entries, self._pivots, self._work = np.empty(2 * lower.nnz), np.empty(count), np.empty(2 * count)

    def factorise(self, diagonal: Floats, couplings: Floats, held: NDArray[np.bool_]) -> None:
        """`couplings` has the entries (first, second) and (second, first) of each pair. `held` unknowns stay at 0."""
        _factorise(self._pattern, diagonal, couplings, held, self._entries, self._pivots, self._work)

    def solve(self, right: Floats) -> Floats:
        found = right.copy()
        _solve(self._pattern, self._entries, self._pivots, self._work, found)
        return found


@_kernel
def _factorise(
    pattern: Any, diagonal: Floats, couplings: Floats, held: Any, entries: Floats, pivots: Floats, work: Floats
) -> None:
    """Entry 2p belongs to L, and 2p + 1 to U. `pivots` gets the inverses of U's diagonal."""
    places, starts, rows, row_starts, row_entries, row_columns, pairs = pattern
    one, two = np.uint64(1), np.uint64(2)
    for entry in range(len(entries)):
        entries[entry] = 0.0
    for index in range(len(places)):
        pivots[places[index]] = np.inf if held[index] else diagonal[index]
    for pair in range(len(pairs)):
        if not (held[pairs[pair, 0]] or held[pairs[pair, 1]]):
            entries[two * pairs[pair, 2] + pairs[pair, 3]] += couplings[pair, 0]
            entries[two * pairs[pair, 2] + one - pairs[pair, 3]] += couplings[pair, 1]
    for column in range(len(places)):
        for p in range(starts[column], starts[column + 1]):
            work[two * rows[p]], work[two * rows[p] + one] = entries[two * p], entries[two * p + one]
        pivot = pivots[column]
        for earlier in range(row_starts[column], row_starts[column + 1]):
            first = row_entries[earlier]
            left, above = entries[two * first], entries[two * first + one]
            pivot -= left * above
            for p in range(first + one, np.uint64(starts[row_columns[earlier] + one])):
                row = two * rows[p]
                below = work[row] - entries[two * p] * above
                beside = work[row + one] - entries[two * p + one] * left
                work[row], work[row + one] = below, beside
        pivots[column] = inverse = 1 / pivot
        for p in range(starts[column], starts[column + 1]):
            entries[two * p], entries[two * p + one] = work[two * rows[p]] * inverse, work[two * rows[p] + one]


@_kernel
def _solve(pattern: Any, entries: Floats, pivots: Floats, work: Floats, values: Floats) -> None:
    places, starts, rows = pattern.places, pattern.column_starts, pattern.rows
    one, two = np.uint64(1), np.uint64(2)
    for index in range(len(places)):
        work[places[index]] = values[index]
    for column in range(len(places)):
        known = work[column]
        for p in range(starts[column], starts[column + 1]):
            work[rows[p]] -= entries[two * p] * known
    for column in range(len(places) - 1, -1, -1):
        total = work[column]
        for p in range(starts[column], starts[column + 1]):
            total -= entries[two * p + one] * work[rows[p]]
        work[column] = total * pivots[column]
    for index in range(len(places)):
        values[index] = work[places[index]]
