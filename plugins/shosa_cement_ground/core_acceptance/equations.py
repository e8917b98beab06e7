"""The percent defective of a sample of cores (Kasama & Zen, section 2), and its confidence interval."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import optimize, special

from shosa.checks.formula import normal_cdf

_NODES = 400
_TAIL = 1e-12


def defective_count(strengths: NDArray[np.float64], design_strength: float) -> int:
    """A core at the design strength is not defective."""
    return int(np.sum(strengths < design_strength))


def observed_percent(defective: Any, count: Any) -> Any:
    """The observed percent defective."""
    return 100 * defective / count


def margin(mean: Any, sd: Any, limit: Any) -> Any:
    """How many standard deviations the mean lies above the limit, in strengths or in their logarithms."""
    return (mean - limit) / sd


def predicted_percent(margin: Any) -> Any:
    """The percent defective of the fitted distribution."""
    return 100 * normal_cdf(-margin)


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
