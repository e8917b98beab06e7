"""The slices engine beside pyslope and xslope, on ACADS 1(a) with 50 slices. CPU time, one core, after warm-up."""

import contextlib
import io
import os
import subprocess
import sys
import tempfile
import time
import tracemalloc
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

import numpy as np

from shosa import RunOptions
from shosa.base.files import MemoryFiles
from shosa.mechanics.slices import Reliability, SearchLimits, Section, SlopeModel, assess, search
from shosa.mechanics.slices.circle_search import CircleSearch
from shosa.mechanics.slices.frame import Frame
from shosa.mechanics.slices.trials import starting_trials
from shosa.project.run import check_files
from support import project_text
from support.real_sections import BAKER_POWER, HAMMAH, NAILED_CUT
from support.sections import ACADS_1A, ACADS_3, soil

SCATTERED = ACADS_1A | {"layers": [soil("soil", 20, {"mean": 6, "cov": 0.3}, {"mean": 22, "cov": 0.1})]}


def timed(function, repeats=1):
    """The least CPU time of several runs, and the last result."""
    times = []
    for _ in range(repeats):
        with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
            start = time.process_time()
            result = function()
            times.append(time.process_time() - start)
    return min(times), result


def our_circles_per_second():
    model = SlopeModel(Section(**ACADS_1A))
    frame = Frame(model, -1, SearchLimits())
    trials, searcher = np.tile(starting_trials(frame), (100, 1)), CircleSearch(frame, "bishop", model.sample_rows())
    seconds, solved = timed(lambda: searcher.evaluate(trials), 5)
    return np.isfinite(solved[..., 5]).sum() / seconds


def pyslope_circles_per_second():
    from pyslope import Material, Slope

    slope = Slope(height=10, angle=None, length=20)
    slope.set_materials(Material(unit_weight=20, friction_angle=19.6, cohesion=3, depth_to_bottom=15))
    slope.update_analysis_options(slices=50, iterations=2500)
    seconds, _ = timed(slope.analyse_slope, 3)
    return len(slope._search) / seconds


def xslope_strength(layer):
    if curve := layer.get("power_curve"):
        return {"option": "pow", "pow_a": curve["a"], "pow_b": curve["b"], "pow_c": 0.0, "pow_d": curve["d"]}
    if rock := layer.get("hoek_brown"):
        keys = {"hb_sci": "intact_strength", "hb_gsi": "gsi", "hb_mi": "mi", "hb_d": "disturbance"}
        return {"option": "hb"} | {theirs: rock[ours] for theirs, ours in keys.items()}
    return {"option": "mc", "c": layer["cohesion"], "phi": layer["friction_angle"]}


def xslope_data(section, **surfaces):
    """xslope reads a section from a workbook."""
    from xslope.fileio import load_slope_data, save_slope_data_to_xlsx

    water = section.get("water_table", [])
    data = {
        "unit_system": "si",
        "gamma_water": 9.81,
        **dict.fromkeys(("tcrack_depth", "tcrack_water", "k_seismic"), 0.0),
        "max_depth": section["base"],
        "piezo_line": [tuple(point) for point in water],
        "materials": [
            {"name": layer["name"], "u": "piezo" if water else "none", "gamma": layer["unit_weight"]}
            | xslope_strength(layer)
            for layer in section["layers"]
        ],
        "profile_lines": [
            {"mat_id": number, "coords": [tuple(point) for point in layer.get("top", section["ground"])]}
            for number, layer in enumerate(section["layers"])
        ],
    }
    with tempfile.TemporaryDirectory() as folder, contextlib.redirect_stdout(io.StringIO()):
        save_slope_data_to_xlsx(data | surfaces, f"{folder}/section.xlsx")
        return load_slope_data(f"{folder}/section.xlsx")


def xslope_search(repeats=2):
    """The CPU seconds of xslope's Bishop search, and its minimum. It starts where its manual advises."""
    from xslope.search import circular_search

    data = xslope_data(ACADS_1A, circles=[{"Xo": 40, "Yo": 45, "Depth": 22.64, "R": 22.36}])
    seconds, found = timed(lambda: circular_search(data, "bishop", num_slices=50), repeats)
    return seconds, found[0][0]["FS"]


def xslope_bars(section):
    """Per metre run. xslope takes the bond as the length over which the tensile capacity is reached."""
    lines = []
    for member in SlopeModel(Section(**section)).members:
        bar, ends = member.entry, dict(zip(("x1", "y1", "x2", "y2"), (*member.head, *member.tip), strict=True))
        tension, length = bar.tensile_capacity.mean, bar.tensile_capacity.mean / bar.bond.mean
        forces = {"t_max": tension / bar.spacing, "tend1": bar.head_capacity.mean / bar.spacing, "tend2": 0.0}
        lines.append(ends | forces | {"lp1": length, "lp2": length, "dir": "axial", "appl": bar.action, "spacing": 1})
    return lines


def compare_real_sections():
    from xslope.search import circular_search

    for name, section, (x, y, radius) in (
        ("Nailed cut", NAILED_CUT, (-2, 12, 12.17)),
        ("Power curve", BAKER_POWER, (1, 10, 10.05)),
        ("Hoek–Brown", HAMMAH, (20, 20, 15)),
    ):
        start = [{"Xo": x, "Yo": y, "Depth": y - radius, "R": radius}]
        data = xslope_data(section, circles=start, reinforcement_lines=xslope_bars(section))
        given = Section(**section)
        seconds, found = timed(lambda given=given: search(SlopeModel(given), "bishop"), 10)
        their_seconds, theirs = timed(lambda data=data: circular_search(data, "bishop", num_slices=50))
        print(
            f"{name}: {1e3 * seconds:.1f} ms for F = {found.critical.factor:.4f}, xslope {their_seconds:.2f} s for "
            f"F = {theirs[0][0]['FS']:.4f}. Ratio {their_seconds / seconds:.0f}; target 100"
        )


def xslope_spencer(section, points):
    from xslope.slice import generate_slices
    from xslope.solve import spencer

    data = xslope_data(section, non_circ=[{"X": x, "Y": y, "Movement": "Free"} for x, y in points])
    _, (slices, _) = generate_slices(data, non_circ=data["non_circ"], num_slices=50, debug=False)
    return spencer(slices)[1]["FS"]


def start_up_seconds(cache, section=ACADS_1A):
    """Of a new process, up to its first search's result."""
    code = f"from shosa.mechanics.slices import *; search(SlopeModel(Section(**{section})), 'bishop')"
    before = sum(os.times()[2:4])
    subprocess.run([sys.executable, "-c", code], env=os.environ | {"NUMBA_CACHE_DIR": cache}, check=True)
    return sum(os.times()[2:4]) - before


def peak_megabytes(samples):
    model = SlopeModel(Section(**SCATTERED))
    slip = search(model, "bishop").critical
    tracemalloc.start()
    assess(model, slip, Reliability(method="monte_carlo", samples=samples))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def on_workers(jobs):
    reliability = {"method": "monte_carlo", "samples": 40_000, "surface": "search"}
    text = project_text(
        "slope.stability", section=SCATTERED, method="bishop", search="circular", reliability=reliability
    )
    start = time.perf_counter()
    result = check_files(MemoryFiles({"p.toml": text.encode()}), "p.toml", options=RunOptions(jobs=jobs, cache=False))
    return time.perf_counter() - start, result.checks[0].values


def main():
    section = Section(**ACADS_1A)
    search(SlopeModel(section), "bishop")
    # They take turns, so that a busy spell on the machine slows them both.
    ours, theirs = np.max([(our_circles_per_second(), pyslope_circles_per_second()) for _ in range(5)], axis=0)
    print(f"Circles a second: {ours:,.0f}, pyslope {theirs:,.0f}. Ratio {ours / theirs:.0f}; target 150, aim 200")

    seconds, found = timed(lambda: search(SlopeModel(section), "bishop"), 20)
    their_seconds, their_factor = xslope_search()
    print(
        f"Bishop search: {1e3 * seconds:.1f} ms for F = {found.critical.factor:.4f}, xslope {their_seconds:.2f} s for "
        f"F = {their_factor:.4f}. Ratio {their_seconds / seconds:.0f}; target 50, aim 200"
    )

    compare_real_sections()

    seam = SlopeModel(Section(**ACADS_3))
    seconds, found = timed(lambda: search(seam, "spencer", "noncircular"))
    ours, theirs = found.critical.factor, xslope_spencer(ACADS_3, found.critical.surface.points)
    print(f"Non-circular Spencer search, ACADS 3(a): {seconds:.2f} s for F = {ours:.4f}; xslope there: {theirs:.4f}")

    with tempfile.TemporaryDirectory() as cache:
        print(f"Start-up: {start_up_seconds(cache):.1f} s with compiling, then {start_up_seconds(cache):.1f} s")
    for name, first in (("reinforcement", NAILED_CUT), ("a curved envelope", HAMMAH)):
        with tempfile.TemporaryDirectory() as cache:
            print(f"Start-up with compiling, on a section with {name}: {start_up_seconds(cache, first):.1f} s")
    few, many = peak_megabytes(10**5), peak_megabytes(10**6)
    print(f"Peak memory of sampling: {few:.2f} MB for 100,000 samples, {many:.2f} MB for 1,000,000")
    (one, first), (two, second) = on_workers(1), on_workers(2)
    print(f"40,000 samples, each searched: {one:.1f} s of wall time on one worker, {two:.1f} s on two")
    print(f"Results equal on one and two workers: {first == second}")


if __name__ == "__main__":
    main()
