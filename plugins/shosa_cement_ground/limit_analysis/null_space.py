"""A sparse basis for the solutions of homogeneous linear conditions."""

from itertools import pairwise

import numpy as np
from scipy import sparse

from shosa_cement_ground.limit_analysis.mesh import Integers

# Each row is scaled to a largest term of 1, and true terms are ratios of element sizes.
_ROUNDING = 1e-10


def null_space(conditions: sparse.csr_array, order: Integers) -> sparse.csr_array:
    """Columns that span {x: conditions @ x = 0}. Unknowns early in `order` are expressed by later ones.

    Conditions may repeat one another, as they do wherever two straight lines of a mesh cross.
    """
    rules = _eliminate(without_rounding(sparse.csr_array(conditions[:, order])))
    size = len(order)
    free = [unknown for unknown in range(size) if unknown not in rules]
    terms = [(unknown, other, factor) for unknown, rule in rules.items() for other, factor in rule.items()]
    rows, columns, factors = zip(*terms, *((unknown, unknown, 1.0) for unknown in free), strict=True)
    basis = sparse.csr_array((np.array(factors), (np.array(rows), np.array(columns))), shape=(size, size))
    while basis[:, free].nnz < basis.nnz:
        basis = without_rounding(basis @ basis)
    return sparse.csr_array(basis[np.argsort(order)][:, free])


def without_rounding(matrix: sparse.csr_array) -> sparse.csr_array:
    """Drops the terms that are left over from cancellation."""
    cleaned = sparse.csr_array(matrix, copy=True)
    largest = np.repeat(abs(cleaned).max(axis=1).toarray().ravel(), np.diff(cleaned.indptr))
    cleaned.data[np.abs(cleaned.data) <= _ROUNDING * largest] = 0
    cleaned.eliminate_zeros()
    return cleaned


def _eliminate(conditions: sparse.csr_array) -> dict[int, dict[int, float]]:
    """Gaussian elimination: for each dependent unknown, its expression in later unknowns."""
    rules: dict[int, dict[int, float]] = {}
    starts, columns, factors = conditions.indptr.tolist(), conditions.indices.tolist(), conditions.data.tolist()
    for start, stop in pairwise(starts):
        row = dict(zip(columns[start:stop], factors[start:stop], strict=True))
        negligible = _ROUNDING * max(map(abs, row.values()), default=0)
        while row:
            first = min(row)
            pivot = row.pop(first)
            if abs(pivot) <= negligible:
                continue
            if first not in rules:
                rules[first] = {other: -factor / pivot for other, factor in row.items() if abs(factor) > negligible}
                break
            for other, factor in rules[first].items():
                row[other] = row.get(other, 0) + pivot * factor
    return rules
