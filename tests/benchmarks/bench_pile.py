"""A route of piers against GSTools' ordinary kriging of the same points, and against ten times the route.

Run it with `python tests/benchmarks/bench_pile.py`. Times are CPU seconds on one thread, the best of three.
Shosa's time covers the whole check: reading the logs, matching, statistics, kriging, the length search and the sheet.
GSTools is given the strata and their statistics, and kriges each on its own, which is its quickest way. It estimates
points only, one at every trial tip.
"""

import os
import sys
import time
from pathlib import Path

os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"
sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

import gstools
import numpy as np

from support import run_check

SPACING, DEPTH, STEP = 30, 30, 0.5
# Soil, depth of the base and mean N.
STRATA = (("clay", 6, 5), ("sand", 13, 14), ("clay", 19, 10), ("sand", 25, 24), ("gravel", DEPTH + 0.5, 36))


def invented_route(boreholes):
    """Rows of (station, depth, N, stratum), and the check's inputs with the logs as tables."""
    random, rows = np.random.default_rng(1), []
    layers, tests = ["borehole,bottom,soil"], ["borehole,chainage,depth,N"]
    for hole in range(boreholes):
        station = hole * SPACING
        bases = np.array([base for _, base, _ in STRATA], dtype=float)
        bases[:-1] += np.sin(station / 200 + np.arange(4)) + random.uniform(-0.4, 0.4, 4)
        layers += [f"B{hole},{base:.2f},{soil}" for base, (soil, _, _) in zip(bases, STRATA, strict=True)]
        for depth in range(1, DEPTH + 1):
            stratum = int(np.searchsorted(bases, depth + 0.15))
            n_value = round(STRATA[stratum][2] * random.lognormal(0, 0.25))
            rows.append((station, depth, n_value, stratum))
            tests.append(f"B{hole},{station},{depth},{n_value}")
    stations = np.linspace(5, (boreholes - 1) * SPACING - 5, 2 * boreholes)
    files = {"layers.csv": layers, "tests.csv": tests, "piers.csv": ["station", *(f"{x:.1f}" for x in stations)]}
    inputs = {
        "files": {name: "\n".join(lines).encode() for name, lines in files.items()},
        "site": {"files": ["layers.csv", "tests.csv"]},
        "piers": {"files": ["piers.csv"]},
        "rule": "jra-1990",
        "diameter": 1.2,
        "load": 1200,
        "target_reliability_index": 3,
        "length_step": STEP,
    }
    return np.array(rows, dtype=float), stations, inputs


def shosa_route(inputs):
    result = run_check("pile.capacity", **inputs)
    assert result.verdict == "pass", result.message


def gstools_route(rows, stations):
    top = 0
    for stratum, (_, base, _) in enumerate(STRATA):
        x, depth, n_value = rows[rows[:, 3] == stratum, :3].T
        model = gstools.Exponential(dim=2, var=n_value.var(), len_scale=[15, 3])
        kriging = gstools.krige.Ordinary(model, [x, depth], n_value, pseudo_inv=False)
        kriging.structured([stations, np.arange(top + STEP, base + STEP / 2, STEP)], return_var=True)
        top = base


def seconds(job, *arguments, repeats=3):
    times = []
    for _ in range(repeats):
        start = time.process_time()
        job(*arguments)
        times.append(time.process_time() - start)
    return min(times)


def main():
    rows, stations, inputs = invented_route(100)
    ours, theirs = seconds(shosa_route, inputs), seconds(gstools_route, rows, stations)
    longer = seconds(shosa_route, invented_route(1000)[2], repeats=2)
    print(f"200 piers on 100 boreholes, with the length search: {ours:.2f} s")
    print(f"GSTools {gstools.__version__}, ordinary kriging of the trial tips alone: {theirs:.2f} s")
    print(f"Shosa over GSTools: {ours / theirs:.2f} (target: at most 1)")
    print(f"2,000 piers on 1,000 boreholes: {longer:.2f} s, {longer / ours:.1f} times as long (target: at most 12)")
    return int(ours > theirs or longer > 12 * ours)


if __name__ == "__main__":
    sys.exit(main())
