"""The groups of 200 piers under three load cases, against the axial check of the same piers under one load.

Run it with `python tests/benchmarks/bench_pile_group.py`. Times are CPU seconds on one thread, the best of three.
"""

import sys

from bench_pile import invented_route, seconds, shosa_route

from support.pile_groups import case, cases, group

KINDS = ("permanent", "variable", "earthquake")


def groups(inputs):
    route = {key: inputs[key] for key in ("files", "site", "piers")}
    result = group(layers=None, length=25, **route, **cases(*map(case, KINDS)))
    assert result.verdict == "pass", result.message


def main():
    inputs = invented_route(100)[2]
    axial, grouped = seconds(shosa_route, inputs), seconds(groups, inputs)
    print(f"200 piers: the axial check {axial:.2f} s, their groups under three load cases {grouped:.2f} s")
    print(f"Groups over the axial check: {grouped / axial:.2f} (target: at most 1.5)")
    return int(grouped > 1.5 * axial)


if __name__ == "__main__":
    sys.exit(main())
