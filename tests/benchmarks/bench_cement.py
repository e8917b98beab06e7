"""The tuned limit analysis against one Clarabel solve per bound and realisation, on the standard mesh and one core.

Both solve the same programs on the same fields, and both times include the admissibility checks. Times are CPU times.
"""

import resource
import sys
import time

import numpy as np
from threadpoolctl import threadpool_limits

from shosa.mechanics.random_field import ExponentialCorrelation
from shosa_cement_ground.limit_analysis.simulation import Study, gather, solve_batch

REALISATIONS = 100
REFERENCE_REALISATIONS = 4
LEAST_RATIO, GOAL_RATIO, LARGEST_DIFFERENCE, LARGEST_MEGABYTES = 5, 30, 0.01, 1024
ONE_WIDTH = ExponentialCorrelation(horizontal_scale=1, vertical_scale=1)
CASES = {
    "COV 0.4, θ = B": {"cov": 0.4, "correlation": ONE_WIDTH},
    "COV 1.0, θ = B": {"cov": 1.0, "correlation": ONE_WIDTH},
    "COV 1.0, uncorrelated": {"cov": 1.0},
}


def timed(study, realisations):
    start = time.process_time()
    simulation = gather(solve_batch(study, span) for span in study.batches(realisations))
    return simulation, (time.process_time() - start) / realisations


def peak_megabytes():
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


def main():
    usual = Study(seed=1, **CASES["COV 0.4, θ = B"])
    _, set_up = timed(usual, 1)
    print(f"Set-up, once per process (programs, factorisations, field, loading the kernels): {set_up:.1f} s")
    peaks = []
    for count in (REALISATIONS, 4 * REALISATIONS):
        timed(usual, count)
        peaks.append(peak_megabytes())
        print(f"Peak memory after {count} realisations: {peaks[-1]:.0f} MB (limit {LARGEST_MEGABYTES})")
    met = peaks[1] < min(LARGEST_MEGABYTES, 1.1 * peaks[0])

    for name, case in CASES.items():
        tuned, fast = timed(Study(seed=1, **case), REALISATIONS)
        reference, slow = timed(Study(seed=1, solver="clarabel", **case), REFERENCE_REALISATIONS)
        lower, upper = (
            np.abs(ours[:REFERENCE_REALISATIONS] / theirs - 1).max()
            for ours, theirs in ((tuned.lower, reference.lower), (tuned.upper, reference.upper))
        )
        print(
            f"{name}: Clarabel {slow:.2f} s, tuned {1000 * fast:.0f} ms per realisation: {slow / fast:.0f} times faster"
            f" ({slow / (fast + set_up / REALISATIONS):.0f} with the set-up; target {LEAST_RATIO}, goal {GOAL_RATIO})."
            f" Largest difference: lower {lower:.2%}, upper {upper:.2%} (limit {LARGEST_DIFFERENCE:.0%})."
            f" Fallbacks: {tuned.clarabel_solves.sum():.0f}"
        )
        met &= slow / fast >= LEAST_RATIO and max(lower, upper) <= LARGEST_DIFFERENCE
    return 0 if met else 1


if __name__ == "__main__":
    with threadpool_limits(1):
        sys.exit(main())
