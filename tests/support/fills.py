"""Invented fills on clay, and changes to them that are too small to matter."""

import numpy as np

from support.sections import section, soil


def random_fill(seed):
    random = np.random.default_rng(seed)
    height, batter, depth = random.uniform((3, 1.3, 3), (8, 2.5, 14)).tolist()
    cohesion, friction, strength, rise = random.uniform((2, 25, 2.8, -1), (15, 42, 5, 1.5)).tolist()
    toe = 35 + batter * height
    return section(
        [[0, height], [35, height], [toe, 0], [90, 0]],
        -depth,
        soil("fill", 20, cohesion, friction),
        soil("clay", 16, strength * height, 0, [[0, 0], [90, 0]], cohesion_gradient=max(0, rise), cohesion_datum=0),
    )


def small_changes(given, seed):
    """The same fill, by the name of what is different about it."""
    random, (fill, clay), ground = np.random.default_rng(seed), given["layers"], np.array(given["ground"])

    def at(layer, level, **changes):
        return layer | {"top": [[0, level], [90, level]]} | changes

    x = np.union1d(np.arange(0, 91, 3), ground[:, 0])
    surveyed = np.column_stack([x, np.interp(x, *ground.T) + random.uniform(-0.005, 0.005, len(x))])
    changes = {
        "clay 1 mm lower": {"layers": [fill, at(clay, -0.001)]},
        "clay 1 mm higher": {"layers": [fill, at(clay, 0.001)]},
        "corners moved by 1 mm": {"ground": (ground + random.choice([-0.001, 0.001], ground.shape) * (0, 1)).tolist()},
        "surveyed to 5 mm": {"ground": surveyed.tolist()},
        "fill split": {"layers": [fill, at(fill, random.uniform(0.1, 0.9) * ground[0, 1], name="lower"), clay]},
        "clay split": {"layers": [fill, clay, at(clay, random.uniform(0.1, 0.9) * given["base"], name="lower")]},
    }
    return {name: given | change for name, change in changes.items()}
