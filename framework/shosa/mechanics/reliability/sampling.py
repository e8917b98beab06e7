"""Monte Carlo and importance sampling, in chunks of which only sums are kept."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import special

from shosa.checks import NotConverged, SerialWork, Text, Work
from shosa.mechanics.statistics import binomial_interval

Array: TypeAlias = NDArray[np.float64]
# Like a margin, but may also return flags, one row for each sample, of events to be counted.
FlaggedMargin: TypeAlias = Callable[[Array], Array | tuple[Array, NDArray[np.bool_]]]

CONFIDENCE = 0.95
# Margins are counted in these classes, and are clipped to their range for the moments.
MARGIN_EDGES = np.linspace(-1.0, 9.0, 1001)
_NUMBERS_AT_ONCE = 200_000
_MOST_UNSOLVED = 0.02
_FEWEST_WEIGHTED_FAILURES = 20


@dataclass(frozen=True, eq=False)
class Simulation:
    """`interval` is two-sided, at 95 %. `failures` includes the `unsolved` samples, whose margin was NaN.

    The rest describe the samples as drawn, and so the true distribution only for plain Monte Carlo: `gradient` is
    the margin's mean slope in each standard normal, and `histogram` its counts between `MARGIN_EDGES`.
    """

    probability: float
    interval: tuple[float, float]
    samples: int
    failures: int
    unsolved: int
    flagged: NDArray[np.int64]
    mean: float
    sd: float
    gradient: Array
    histogram: NDArray[np.int64]


def simulate(
    margin: FlaggedMargin,
    size: int,
    *,
    samples: int,
    seed: int,
    centres: ArrayLike | None = None,
    chunk: int = 50_000,
    work: Work | None = None,
) -> Simulation:
    """Samples about the origin, or for importance sampling about `centres`, which are rows of design points.

    `margin` must be picklable. The result depends on `seed` and `chunk`, and not on how the work is shared out.
    """
    middles = np.zeros((1, size)) if centres is None else np.atleast_2d(np.asarray(centres, dtype=float))
    tasks = [(number, min(chunk, samples - start)) for number, start in enumerate(range(0, samples, chunk))]
    sums: dict[str, Any] = {}
    for outcome in (work or SerialWork()).map(partial(_chunk, margin, middles, seed), tasks, label=Text("Sampling")):
        _add(sums, outcome)
    failures, unsolved = int(sums["failures"]), int(sums["unsolved"])
    if unsolved > _MOST_UNSOLVED * samples:
        raise NotConverged(Text("{count} of {samples} samples had no solution.", count=unsolved, samples=samples))
    probability = float(sums["weight"]) / samples
    if centres is None:
        interval = binomial_interval(failures, samples, CONFIDENCE)
    elif failures < _FEWEST_WEIGHTED_FAILURES:
        raise NotConverged(
            Text("Only {count} samples failed, too few to weight. Take more, or use Monte Carlo.", count=failures)
        )
    else:
        error = math.sqrt(max(0, sums["weight²"] / samples - probability**2) / (samples - 1))
        half_width, probability = float(special.ndtri((1 + CONFIDENCE) / 2)) * error, min(1.0, probability)
        interval = max(0.0, probability - half_width), min(1.0, probability + half_width)
    solved = samples - unsolved
    mean = float(sums["margin"]) / solved
    return Simulation(
        probability=probability,
        interval=interval,
        samples=samples,
        failures=failures,
        unsolved=unsolved,
        flagged=np.atleast_1d(sums["flagged"]),
        mean=mean,
        sd=math.sqrt(max(0, sums["margin²"] / solved - mean**2)),
        gradient=(sums["margin × normal"] - mean * sums["normal"]) / solved,
        histogram=sums["histogram"],
    )


def _chunk(margin: FlaggedMargin, centres: Array, seed: int, task: tuple[int, int]) -> dict[str, Any]:
    number, count = task
    random = np.random.default_rng(np.random.SeedSequence(seed, spawn_key=(number,)))
    # Each centre is drawn in proportion to its first-order probability, but none is starved.
    shares = special.softmax(special.log_ndtr(-np.linalg.norm(centres, axis=1))) * 0.8 + 0.2 / len(centres)
    at_once = max(1, _NUMBERS_AT_ONCE // max(centres.shape[1], 20))
    sums: dict[str, Any] = {}
    for start in range(0, count, at_once):
        standard = random.standard_normal((min(at_once, count - start), centres.shape[1]))
        standard += centres[random.choice(len(centres), len(standard), p=shares)] if len(centres) > 1 else centres
        outcome = margin(standard)
        values, flags = outcome if isinstance(outcome, tuple) else (outcome, np.zeros((len(standard), 0), bool))
        failed, solved = ~(values >= 0), ~np.isnan(values)
        weights = 1 / (np.exp(standard[failed] @ centres.T - (centres**2).sum(axis=1) / 2) @ shares)
        kept = values[solved].clip(MARGIN_EDGES[0], MARGIN_EDGES[-1])
        batch = {
            "failures": int(failed.sum()),
            "unsolved": int((~solved).sum()),
            "flagged": flags.sum(axis=0),
            "weight": float(weights.sum()),
            "weight²": float((weights**2).sum()),
            "margin": float(kept.sum()),
            "margin²": float((kept**2).sum()),
            "normal": standard[solved].sum(axis=0),
            "margin × normal": (kept[:, None] * standard[solved]).sum(axis=0),
            "histogram": np.histogram(kept, len(MARGIN_EDGES) - 1, (MARGIN_EDGES[0], MARGIN_EDGES[-1]))[0],
        }
        _add(sums, batch)
    return sums


def _add(sums: dict[str, Any], more: dict[str, Any]) -> None:
    for name, value in more.items():
        sums[name] = sums.get(name, 0) + value
