"""The confidence interval of the share of a normal population that lies below a limit."""

import math

import numpy as np
from scipy import optimize, special

_NODES = 400
_TAIL = 1e-12


def defective_interval(margin: float, count: int, confidence: float) -> tuple[float, float]:
    """Exact, from the noncentral t distribution. `margin` is (sample mean − limit) / sample standard deviation."""
    freedom, root = count - 1, math.sqrt(count)
    # SciPy's noncentral t gives NaN far in its tails, so integrate over the ratio of sample to true deviation.
    least, greatest = np.sqrt(special.chdtri(freedom, [1 - _TAIL, _TAIL]) / freedom)
    nodes, weights = special.roots_legendre(_NODES)
    ratios = least + (greatest - least) * (nodes + 1) / 2
    weights = weights * np.exp((freedom - 1) * np.log(ratios) - freedom * (ratios**2 - 1) / 2)
    weights /= weights.sum()

    def excess(true_margin: float, probability: float) -> float:
        return float(weights @ special.ndtr(root * (margin * ratios - true_margin))) - probability

    reach, tail = abs(margin) * greatest + 10, (1 - confidence) / 2
    low, high = (special.ndtr(-optimize.brentq(excess, -reach, reach, args=(p,))) for p in (tail, 1 - tail))
    return float(low), float(high)
