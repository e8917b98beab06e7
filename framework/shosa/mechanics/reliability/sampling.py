"""Monte Carlo and importance sampling, in chunks of which only sums are kept."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import special

from shosa.checks import NotConverged, SerialWork, Text, Work
from shosa.mechanics.reliability.first_order import DesignPoint
from shosa.mechanics.statistics import binomial_interval

Array: TypeAlias = NDArray[np.float64]


class Margins(NamedTuple):
    """`flags` has a row for each sample, of events to be counted. Where `values` may be a little too high,
    `cautious` makes up for that, and sets the upper confidence limit.
    """

    values: Array
    flags: NDArray[np.bool_]
    cautious: Array | None = None


# Like a margin, but may also return flags, or all of `Margins`.
FlaggedMargin: TypeAlias = Callable[[Array], Array | tuple[Array, NDArray[np.bool_]] | Margins]

CONFIDENCE = 0.95
# Margins are counted in these classes, and are clipped to their range for the moments.
MARGIN_EDGES = np.linspace(-1.0, 9.0, 1001)
_NUMBERS_AT_ONCE = 200_000
_MOST_UNSOLVED = 0.02
_SHARE_OF_ORIGIN = 0.1
_FEWEST_WEIGHTED_FAILURES = 20


@dataclass(frozen=True, eq=False)
class Simulation:
    """`interval` is two-sided, at 95 %. `failures` includes the `unsolved` samples, whose margin was NaN.
    `doubtful` samples fail only by their cautious margin, and count in the upper limit alone.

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
    doubtful: int = 0


@dataclass(frozen=True, eq=False)
class _Plan:
    margin: FlaggedMargin
    centres: Array
    seed: int
    plane: DesignPoint | None
    joined: bool
    stratified: Array | None


def simulate(
    margin: FlaggedMargin,
    size: int,
    *,
    samples: int,
    seed: int,
    centres: ArrayLike | None = None,
    chunk: int = 50_000,
    work: Work | None = None,
    plane: DesignPoint | None = None,
    joined: int | None = None,
    stratified: Array | None = None,
) -> Simulation:
    """Samples about the origin, or for importance sampling about `centres`, which are rows of design points.

    With a `plane`, FORM's exact probability for it is a control variate, so that only its error is sampled.
    With `joined`, the margin is given so many chunks at once, in place of small batches. Their samples stay the same.
    Along the direction `stratified`, each batch has one sample in each of as many equally likely bands. That never
    adds scatter, so the interval errs on the wide side.
    `margin` must be picklable. The result depends on `seed` and `chunk`, and not on how the work is shared out.
    """
    middles = np.zeros((1, size)) if centres is None else np.atleast_2d(np.asarray(centres, dtype=float))
    plan = _Plan(margin, middles, seed, plane, joined is not None, stratified)
    chunks = [(number, min(chunk, samples - start)) for number, start in enumerate(range(0, samples, chunk))]
    tasks = [chunks[first : first + (joined or 1)] for first in range(0, len(chunks), joined or 1)]
    sums: dict[str, Any] = {}
    for outcome in (work or SerialWork()).map(partial(_task, plan), tasks, label=Text("Sampling")):
        _add(sums, outcome)
    failures, unsolved, doubtful = int(sums["failures"]), int(sums["unsolved"]), int(sums["doubtful"])
    if unsolved > _MOST_UNSOLVED * samples:
        raise NotConverged(Text("{count} of {samples} samples had no solution.", count=unsolved, samples=samples))
    if centres is None and plane is None:
        probability = failures / samples
        low = binomial_interval(failures, samples, CONFIDENCE)[0]
        high = binomial_interval(failures + doubtful, samples, CONFIDENCE)[1]
    elif failures < _FEWEST_WEIGHTED_FAILURES and plane is None:
        raise NotConverged(
            Text("Only {count} samples failed, too few to weight. Take more, or use Monte Carlo.", count=failures)
        )
    else:
        probability, low, high = _weighted(sums, samples, plane)
    solved = samples - unsolved
    mean = float(sums["margin"]) / solved
    return Simulation(
        probability=probability,
        interval=(low, high),
        samples=samples,
        failures=failures,
        unsolved=unsolved,
        flagged=np.atleast_1d(sums["flagged"]),
        mean=mean,
        sd=math.sqrt(max(0, sums["margin²"] / solved - mean**2)),
        gradient=(sums["margin × normal"] - mean * sums["normal"]) / solved,
        histogram=sums["histogram"],
        doubtful=doubtful,
    )


def _weighted(sums: dict[str, Any], samples: int, plane: DesignPoint | None) -> tuple[float, float, float]:
    """The probability and its limits, from the weights of the samples that fail: surely, maybe, and by the plane."""
    means = sums["weights"] / samples
    covariance = sums["weight products"] / samples - np.outer(means, means)
    estimates, variances = means[:2], covariance.diagonal()[:2]
    if plane is not None and covariance[2, 2] > 0:
        # A few failures cannot show how far the plane is to be trusted.
        slopes = covariance[2, :2] / covariance[2, 2] if sums["failures"] >= _FEWEST_WEIGHTED_FAILURES else np.ones(2)
        estimates = estimates - slopes * (means[2] - plane.probability)
        variances = variances - 2 * slopes * covariance[2, :2] + slopes**2 * covariance[2, 2]
    elif plane is not None:
        estimates = estimates - (means[2] - plane.probability)
    half_widths = special.ndtri((1 + CONFIDENCE) / 2) * np.sqrt(np.maximum(0, variances) / (samples - 1))
    ends = estimates[0], estimates[0] - half_widths[0], (np.maximum(estimates, 0) + half_widths).max()
    probability, low, high = np.clip(ends, 0, 1).tolist()
    return probability, low, high


def _batches(plan: _Plan, chunks: list[tuple[int, int]]) -> Iterator[Array]:
    """The standard normals of chunks that are given by their numbers and sizes."""
    centres, shares = plan.centres, _shares(plan.centres)
    for number, count in chunks:
        random = np.random.default_rng(np.random.SeedSequence(plan.seed, spawn_key=(number,)))
        at_once = count if plan.joined else max(1, _NUMBERS_AT_ONCE // max(centres.shape[1], 20))
        for start in range(0, count, at_once):
            standard = random.standard_normal((min(at_once, count - start), centres.shape[1]))
            if plan.stratified is not None:
                _stratify(standard, plan.stratified / np.linalg.norm(plan.stratified), random)
            standard += centres[random.choice(len(centres), len(standard), p=shares)] if len(centres) > 1 else centres
            yield standard


def _task(plan: _Plan, chunks: list[tuple[int, int]]) -> dict[str, Any]:
    centres, shares, batches = plan.centres, _shares(plan.centres), _batches(plan, chunks)
    sums: dict[str, Any] = {}
    for standard in [np.vstack(list(batches))] if plan.joined else batches:
        outcome = plan.margin(standard)
        values, flags, cautious = (
            Margins(*outcome) if isinstance(outcome, tuple) else Margins(outcome, np.zeros((len(standard), 0), bool))
        )
        failed, solved = ~(values >= 0), ~np.isnan(values)
        may_fail = failed if cautious is None else failed | (cautious < 0)
        events = np.array([failed, may_fail, plan.plane.fails(standard) if plan.plane else np.zeros_like(failed)])
        some = events.any(axis=0)
        exponents = standard[some] @ centres.T - (centres**2).sum(axis=1) / 2
        weights = events[:, some] * np.exp(-np.logaddexp.reduce(exponents + np.log(shares), axis=1))
        kept = values[solved].clip(MARGIN_EDGES[0], MARGIN_EDGES[-1])
        batch = {
            "failures": int(failed.sum()),
            "unsolved": int((~solved).sum()),
            "flagged": flags.sum(axis=0),
            "doubtful": int((may_fail & ~failed).sum()),
            "weights": weights.sum(axis=1),
            "weight products": weights @ weights.T,
            "margin": float(kept.sum()),
            "margin²": float((kept**2).sum()),
            "normal": standard[solved].sum(axis=0),
            "margin × normal": kept @ standard[solved],
            "histogram": np.histogram(kept, len(MARGIN_EDGES) - 1, (MARGIN_EDGES[0], MARGIN_EDGES[-1]))[0],
        }
        _add(sums, batch)
    return sums


def _stratify(standard: Array, direction: Array, random: np.random.Generator) -> None:
    count = len(standard)
    levels = special.ndtri((random.permutation(count) + random.uniform(1e-9, 1 - 1e-9, count)) / count)
    standard += np.outer(levels - standard @ direction, direction)


def _shares(centres: Array) -> Array:
    """Each centre is drawn in proportion to its first-order probability, but none is starved."""
    distances = np.linalg.norm(centres, axis=1)
    away = distances > 0
    shares = np.full(len(centres), _SHARE_OF_ORIGIN)
    if away.any():
        shares[away] = special.softmax(special.log_ndtr(-distances[away])) * 0.8 + 0.2 / away.sum()
    return np.asarray(shares / shares.sum())


def _add(sums: dict[str, Any], more: dict[str, Any]) -> None:
    for name, value in more.items():
        sums[name] = sums.get(name, 0) + value
