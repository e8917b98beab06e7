"""Seepage beside xslope at equal accuracy, and against the number of nodes. CPU time, one core, after warm-up.

Errors are against Shosa's own answer on a mesh with 15 times the nodes or more. Those of head are taken at the
same points for both programs, evenly over the saturated soil. `--alone` leaves out xslope.
"""

import contextlib
import io
import resource
import sys
import time
from dataclasses import replace
from functools import partial
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

import numpy as np

from shosa_slope.flow.analysis import solve_flow, step_tolerance
from shosa_slope.flow.mesh.meshing import Plan, triangulate
from shosa_slope.flow.mesh.sizes import Sizes
from shosa_slope.flow.run import steady_run, transient_run
from support.flows import clement, falling_reservoir, problem_of

DAY = 86_400


def timed(function, repeats=1):
    """The least CPU time of several runs, and the last result."""
    times = []
    for _ in range(repeats):
        with contextlib.redirect_stdout(io.StringIO()):
            start = time.process_time()
            result = function()
            times.append(time.process_time() - start)
    return min(times), result


def side_by_side(theirs, *own):
    """The least time of each. They take turns, so that a busy spell on the machine slows them all."""
    return np.min([[timed(theirs)[0], *(timed(one, 10)[0] for one in own)] for _ in range(4)], axis=0)


def ours(section, repeats=5):
    problem = problem_of(section)
    return timed(lambda: solve_flow(problem), repeats)


def xslope_data(mesh, section, conditions, **more):
    from xslope.seep import build_seep_data

    (layer,), count = section["layers"], len(mesh.triangles)
    curve = layer["retention"]
    material = {"k1": layer["permeability"], "k2": layer["permeability"], "unsat": "vg"}
    material |= {"vg_a": curve["alpha"], "vg_n": curve["n"], "Ss": layer.get("specific_storage", 0)}
    material["Sy"] = curve.get("saturated_water_content", 0.3) - curve.get("residual_water_content", 0)
    theirs = {"nodes": mesh.nodes, "elements": mesh.triangles}
    theirs |= {"element_types": np.full(count, 3), "element_materials": np.ones(count, int)}
    data = {"materials": [material], "seepage_bc": conditions, "gamma_water": 9.81} | more
    return build_seep_data(theirs, data, check_inputs=False), data


def compare_steady():
    from xslope.seep import run_seepage_analysis

    section = clement(mesh_size=0.275)
    flow = solve_flow(problem_of(section))
    heads = [{"head": 10, "coords": [(0, 0), (0, 10)]}, {"head": 2, "coords": [(10, 0), (10, 2)]}]
    data, _ = xslope_data(flow.fine.mesh, section, {"specified_heads": heads, "exit_face": [(10, 2), (10, 10)]})
    _, found = timed(lambda: run_seepage_analysis(data))
    exact = solve_flow(problem_of(clement(mesh_size=0.06))).fine.balance.inflow
    errors = (f"{100 * (value / exact - 1):+.3f} %" for value in (flow.fine.balance.inflow, found["flowrate"]))
    alone, whole = lambda: steady_run(flow.problem, replace(flow.fine.mesh)), partial(solve_flow, flow.problem)
    seconds = side_by_side(partial(run_seepage_analysis, data), alone, whole)
    report("Clement's square", flow.fine.mesh, *seconds, f"error of flow {' and '.join(errors)}")


def same_mesh(flow):
    return transient_run(flow.problem, replace(flow.fine.mesh), step_tolerance(flow.problem, flow.size))


def xslope_reservoir(mesh):
    """What runs xslope on the falling reservoir, and gives its last heads."""
    from xslope.seep import build_tseep_data, run_transient_seepage

    heads = [
        {"head": "pool", "kind": "reservoir", "coords": [(3, 0), (19, 8)]},
        {"head": 0, "coords": [(40, 0), (47, 0)]},
    ]
    times = {"times": [0, 5 * DAY], "series": {"pool": [8, 0]}, "duration": 1.2 * DAY, "save_interval": 1.2 * DAY}
    # With no exit face, xslope would start from a confined flow. This one stays dry.
    conditions = {"specified_heads": heads, "exit_face": [(23, 10), (27, 10)]}
    data, given = xslope_data(mesh, falling_reservoir(days=1.2), conditions, tseep=times)
    return lambda: run_transient_seepage(data, build_tseep_data(given), verbose=False)["frames"][-1]["head"]


def reservoir(size):
    return solve_flow(problem_of(falling_reservoir(days=1.2, mesh_size=size)))


def compare_transient():
    finest = reservoir(0.07).fine
    points = np.random.default_rng(0).uniform((3, 0), (47, 10), (20_000, 2))
    places = finest.mesh.locate(points)
    exact = places.of(finest.heads())
    wet = places.inside & (exact > points[:, 1])

    def error(mesh, heads):
        return np.sqrt(np.mean((mesh.locate(points[wet]).of(heads) - exact[wet]) ** 2))

    graded = reservoir(0.78)
    plan = Plan(regions=graded.problem.regions, anisotropies=[1.0], marks=[np.array([19, 8]), np.array([40, 0])])
    for name, mesh in (("Shosa's graded mesh", graded.fine.mesh), ("an even mesh", triangulate(plan, Sizes(0.62)))):
        theirs = xslope_reservoir(mesh)
        allowed = error(mesh, timed(theirs)[1])
        for size in 3 * 0.96 ** np.arange(70):
            flow = reservoir(size)
            if (own := error(flow.fine.mesh, flow.fine.heads())) <= allowed:
                break
        else:
            raise ArithmeticError("no mesh is as accurate as xslope's")
        seconds = side_by_side(theirs, partial(same_mesh, flow), partial(solve_flow, flow.problem))
        errors = f"xslope on {name} of {len(mesh.nodes)} nodes, r.m.s. error of head {own:.4f} m and {allowed:.4f} m"
        report("The falling reservoir, 1.2 days", flow.fine.mesh, *seconds, errors)


def report(name, mesh, slow, alone, whole, errors):
    print(f"{name}, {len(mesh.nodes):,} nodes: xslope {slow:.2f} s; {errors}, for Shosa and xslope")
    for what, seconds in zip(("on that mesh", "with meshing and the estimate of error"), (alone, whole), strict=True):
        print(f"  Shosa {what}: {seconds:.3f} s, {slow / seconds:.0f} times faster")


def scale(name, section_of, sizes):
    last = None
    for size in sizes:
        seconds, flow = ours(section_of(mesh_size=size), 3 if last is None else 1)
        nodes, memory = len(flow.fine.mesh.nodes), resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
        growth = (
            "" if last is None else f", {nodes / last[0]:.1f} times the nodes in {seconds / last[1]:.1f} times as long"
        )
        print(f"{name}, {nodes:,} nodes: {seconds:.2f} s, {memory:.0f} MB so far{growth}")
        last = nodes, seconds


if __name__ == "__main__":
    ours(falling_reservoir(mesh_size=2), 1)
    scale("The falling reservoir, 1.2 days", lambda **size: falling_reservoir(days=1.2, **size), (0.6, 0.165))
    scale("Clement's square", clement, (0.4, 0.107, 0.032))
    if "--alone" not in sys.argv:
        compare_steady()
        compare_transient()
