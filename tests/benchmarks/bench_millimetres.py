"""How far changes that are too small to matter move the least safety factor of thirty invented fills on clay."""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

from shosa.mechanics.slices import Section, SlopeModel, search
from shosa.mechanics.slices.model import METHODS
from support.fills import random_fill, small_changes

FILLS = range(30)


def moves(seed, method, kind):
    def factor(given):
        return search(SlopeModel(Section(**given)), method, kind).critical.factor

    given = random_fill(seed)
    plain = factor(given)
    return [(abs(factor(one) / plain - 1), seed, name) for name, one in small_changes(given, seed).items()]


def main():
    runs = [(kind, method, FILLS) for kind in ("circular", "composite") for method in METHODS]
    # This search is the slowest by far, so its three methods share the fills.
    runs += [("noncircular", method, FILLS[first::3]) for first, method in enumerate(METHODS[3:])]
    for kind, method, seeds in runs:
        move, seed, name = max(move for seed in seeds for move in moves(seed, method, kind))
        print(f"{kind}, {method}, {len(seeds)} fills: at most {move:.2%} (fill {seed}, {name}); target 1 %", flush=True)


if __name__ == "__main__":
    main()
