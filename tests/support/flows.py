"""Sections with seepage, and closed forms that share no code with the solver."""

import numpy as np
from scipy import optimize

from shosa.mechanics.slices import SlopeModel
from shosa_slope.flow.analysis import solve_flow
from shosa_slope.flow.inputs.section import FlowSection
from shosa_slope.flow.problem import Problem

LOAM = {"model": "van_genuchten", "alpha": 2, "n": 1.6, "saturated_water_content": 0.42, "residual_water_content": 0.08}


def soil(name="soil", permeability=1e-5, **more):
    return {"name": name, "unit_weight": 20, "cohesion": 5, "friction_angle": 30, "permeability": permeability} | more


def box(width, height, layers, *boundaries, **seepage):
    """A rectangle with its lower left corner at the origin."""
    ground = [[0, height], [width, height]]
    return {"ground": ground, "base": 0, "layers": layers, "seepage": {"boundaries": boundaries, **seepage}}


def problem_of(section):
    return Problem.of(SlopeModel(FlowSection.model_validate(section)))


def flow_of(section):
    return solve_flow(problem_of(section))


def heads_at(run, points, frame=-1):
    return run.mesh.locate(np.array(points, dtype=float)).of(run.heads(frame))


def clement(**seepage):
    """The square of Clement, Wise, Molz & Wen (1996)."""
    layer = soil(permeability=1.1574e-5, retention={"model": "van_genuchten", "alpha": 0.64, "n": 4.65})
    return box(10, 10, [layer], {"line": "left", "head": 10}, {"line": "right", "reservoir": 2}, **seepage)


def falling_reservoir(days=30, emptied=5, **seepage):
    """GeoStudio's example of drawdown, as xslope's verification manual quotes it. The retention curve is a fit."""
    curve = {"alpha": 0.3378, "n": 1.8462, "saturated_water_content": 0.4, "residual_water_content": 0.05}
    fill = soil(
        "fill", 1e-6, friction_angle=27, retention={"model": "van_genuchten", **curve}, specific_storage=9.81e-4
    )
    boundaries = [
        {"line": [[3, 0], [19, 8]], "reservoir": [[0, 8], [emptied, 0]]},
        {"line": "base", "between": [40, 47], "head": 0},
    ]
    return {
        "ground": [[3, 0], [23, 10], [27, 10], [47, 0]],
        "base": 0,
        "layers": [fill],
        "seepage": {"boundaries": boundaries, "duration": days, **seepage},
    }


def srivastava_yeh(height, time, *, thickness, alpha, permeability, drainable, before, after):
    """The pressure head at heights above a water table, `time` seconds after steady rain changes. Rates are in m/s."""
    z, depth = alpha * np.asarray(height), alpha * thickness
    t, first, second = alpha * permeability * time / drainable, before / permeability, after / permeability
    roots = np.array(
        [
            optimize.brentq(
                lambda x: np.sin(x * depth) + 2 * x * np.cos(x * depth), (n - 0.5) * np.pi / depth, n * np.pi / depth
            )
            for n in range(1, 300)
        ]
    )
    terms = np.sin(np.multiply.outer(z, roots)) * np.sin(roots * depth) * np.exp(-(roots**2) * t)
    series = (terms / (1 + depth / 2 + 2 * roots**2 * depth)).sum(axis=-1)
    relative = second - (second - 1) * np.exp(-z) - 4 * (second - first) * np.exp((depth - z) / 2 - t / 4) * series
    return np.log(relative) / alpha


def tracy(x, y, time, *, side, alpha, permeability, drainable, dry):
    """The pressure head in a square of exponential soil that starts `dry`, and is wetted along its top as a sine."""
    beta, rate = np.hypot(alpha / 2, np.pi / side), permeability / (alpha * drainable)
    waves = np.arange(1, 200) * np.pi / side
    decays, signs = rate * (beta**2 + waves**2), (-1.0) ** np.arange(1, 200)
    series = (signs * waves / decays * np.sin(np.multiply.outer(y, waves)) * np.exp(-decays * time)).sum(axis=-1)
    shape = np.sinh(beta * y) / np.sinh(beta * side) + 2 * rate / side * series
    floor = np.exp(alpha * dry)
    return np.log(floor + (1 - floor) * np.sin(np.pi * x / side) * np.exp(alpha * (side - y) / 2) * shape) / alpha
