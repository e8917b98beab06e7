"""The routes that every sample is tried on. The method is Shosa's own.

Each scar shapes the next slip, and the route of one soil can be far from the weakest for another. So routes are found
for several cohesions. These are set by the cohesion that the slope needs, not by that which it has, so that a
stronger soil meets the same routes.
"""

from dataclasses import replace

import numpy as np

from shosa.checks import RandomVariable
from shosa.mechanics.lines import left_to_right
from shosa.mechanics.slices import SlopeModel
from shosa_slope.slips.sequence import Key, Route, Samples, SlipRules, direct_slips, successive_routes
from shosa_slope.slips.solver import SampleSolver

# Each is a multiple of the cohesion needed, then the first and the least retreat as shares of the slope's height.
_TRIALS = (
    (0.7, 0, 0.5),
    (1.0, 0, 0),
    (1.0, 0, 0.8),
    (1.25, 0, 0),
    (1.5, 0, 0.5),
    (1.0, 0.2, 0.4),
    (1.6, 0.2, 0),
    (2.2, 0, 0),
)
# Of c/γH. Without friction, no slope needs more than 0.26.
_NEEDED = np.geomspace(0.02, 0.3, 24)
_PROBED_MULTIPLES = np.linspace(0, 1.5, 16)
_POOR = 2.5
# A route is kept if, for some soil that is this near to failure, it is weaker than the others by this share.
_NEAR_FAILURE, _USEFUL_GAIN = 0.3, 0.003


def pooled_routes(model: SlopeModel, rules: SlipRules, layer: str) -> tuple[Route, ...]:
    """Routes of two or more slips, for several cohesions of `layer` and for poor soil in each other layer."""
    if rules.asset is None:
        return ()
    height = float(np.ptp(left_to_right(model.section.ground)[:, 1]))
    needed = _needed_cohesion(model, rules, layer, height)
    routes = []
    for multiple, first, share in _TRIALS:
        stride = replace(rules, least_retreat=max(rules.least_retreat, share * height), first_retreat=first * height)
        routes += successive_routes(model.with_layer(layer, cohesion=multiple * needed), stride)
    model = model.with_layer(layer, cohesion=needed)
    poor = _poor_values(model)
    for other in dict.fromkeys(str(name) for name, _ in poor if name != layer):
        weakened = {key: value for (name, key), value in poor.items() if name == other}
        changed = (
            model.with_layer(other, **weakened)
            if other
            else model.with_section(**{key: RandomVariable(mean=value) for key, value in weakened.items()})
        )
        routes += successive_routes(changed, rules)
    return _useful(routes, _probes(model, layer, needed, poor))


def _needed_cohesion(model: SlopeModel, rules: SlipRules, layer: str, height: float) -> float:
    """Roughly that at which the first slip has F = 1."""
    cohesions = _NEEDED * height * model.section.layers[model.section.layer_index(layer)].unit_weight.mean
    solver, needed = SampleSolver({(layer, "cohesion"): cohesions}), float(np.median(cohesions))
    for _ in range(2):
        (first,) = direct_slips(model.with_layer(layer, cohesion=needed), replace(rules, asset=None))
        needed = float(np.interp(1, np.maximum.accumulate(solver.on_surface(first)), cohesions))
    return needed


def _poor_values(model: SlopeModel) -> dict[Key, float]:
    """Of each random strength and pore pressure."""
    found = {}
    for (name, key), variable in model.variables().items():
        if variable.is_random and key in ("cohesion", "friction_angle"):
            found[name, key] = max(variable.mean - _POOR * variable.sd, 0.1 * variable.mean)
        elif variable.is_random and key == "pore_pressure_ratio":
            found[name, key] = min(variable.mean + _POOR * variable.sd, 0.9)
    return found


def _probes(model: SlopeModel, layer: str, needed: float, poor: dict[Key, float]) -> Samples:
    """A range of cohesions, with all else at its mean, and with each other variable poor in turn."""
    means, count = model.variables(), _PROBED_MULTIPLES.size
    probes: Samples = {(layer, "cohesion"): np.tile(needed * _PROBED_MULTIPLES, len(poor) + 1)}
    for number, (key, value) in enumerate(poor.items(), start=1):
        probes[key] = np.full(count * (len(poor) + 1), means[key].mean)
        probes[key][number * count : (number + 1) * count] = value
    return probes


def _useful(routes: list[Route], probes: Samples) -> tuple[Route, ...]:
    """As few of `routes` as give nearly the least factor of every probe."""
    if not routes:
        return ()
    solver = SampleSolver(probes)
    factors = np.array([solver.on_routes([route]) for route in routes])
    least = factors.min(axis=0)
    serves = factors <= least * (1 + _USEFUL_GAIN)
    distance = np.abs(least - 1)
    unserved, kept = distance <= max(_NEAR_FAILURE, distance.min()), []
    while unserved.any():
        best = int(serves[:, unserved].sum(axis=1).argmax())
        kept.append(routes[best])
        unserved &= ~serves[best]
    return tuple(kept)
