"""Which layers scatter together."""

import math
from collections.abc import Sequence
from itertools import combinations, pairwise

from shosa.mechanics.slices import Reliability
from shosa_embankment.filling.inputs.ground import GroundLayer

# A coefficient of 1 would leave the correlation matrix singular.
_AS_ONE = 0.999


def split_soils(layers: Sequence[GroundLayer]) -> list[list[str]]:
    """The names of the layers into which each random soil is split."""
    runs = [[layers[0].name]]
    for upper, lower in pairwise(layers):
        if _one_soil(upper, lower):
            runs[-1].append(lower.name)
        else:
            runs.append([lower.name])
    return [run for run in runs if len(run) > 1]


def with_split_layers_joined(options: Reliability, layers: Sequence[GroundLayer]) -> Reliability:
    """Shosa's own rule: the parts of a split soil scatter as one, unless a correlation is given for any of them."""
    named = {key for item in options.correlations for key in item.between}
    soils = ([f"{name}.cohesion_factor" for name in names] for names in split_soils(layers))
    pairs = [pair for keys in soils if named.isdisjoint(keys) for pair in combinations(keys, 2)]
    typed = {"method": options.method, "correlations": [{"between": pair, "coefficient": _AS_ONE} for pair in pairs]}
    joined = Reliability.model_validate(typed).correlations
    return options.model_copy(update={"correlations": (*options.correlations, *joined)})


def _one_soil(upper: GroundLayer, lower: GroundLayer) -> bool:
    """The strength runs on across their boundary, and both scatter alike."""
    above, below = upper.undrained_strength, lower.undrained_strength
    if not (above and below and above.is_random and below.is_random and lower.is_like(upper)):
        return False
    # Only normal variables can be so closely correlated whatever their COVs.
    alike = above.distribution == "normal" or math.isclose(above.cov, below.cov, rel_tol=0.1)
    runs_on = math.isclose(below.mean, upper.initial_strength(upper.thickness), rel_tol=0.05)
    return above.distribution == below.distribution and alike and runs_on
