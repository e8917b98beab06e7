"""The whole foundations of 200 piers under three load cases, against the axial check of those piers under one load.

Run it with `python tests/benchmarks/bench_pile_group.py`. Times are CPU seconds on one thread, the best of three.
The whole job is liquefaction, the groups, and every pile in compression and uplift with the search for its length.
"""

import sys

from bench_pile import invented_route, seconds, shosa_route

from support import HEADER, project_text, run_text, values
from support.pile_groups import GROUP, POTENTIAL, case, cases, group

CASES = cases(case("permanent", 3600, 0, 0), case("variable", 3900, 150, 700), case("earthquake", 3000, 700, 7000))
SOILS = {"sand": {"fines_content": 5}, "clay": {"fines_content": 90, "plasticity_index": 30}, "gravel": {"d50": 5}}
EARTHQUAKE = {"rule": "jra-2012", "motion": "level_1", "seismic_coefficient": 0.25, "water_depth": 2}


def groups(inputs):
    route = {key: inputs[key] for key in ("files", "site", "piers")}
    result = group(layers=None, length=25, **route, **CASES)
    assert result.verdict == "pass", result.message


def foundations(inputs):
    route = {"site": inputs["site"], "piers": inputs["piers"], "liquefaction": POTENTIAL}
    soils = {name: soil | {"unit_weight": 18} for name, soil in SOILS.items()}
    piles = {"rule": "jra-2012", "diameter": 1.2, "target_reliability_index": 3}
    checks = (
        project_text("ground.liquefaction", id="liq", site=inputs["site"], soils=soils, **EARTHQUAKE),
        project_text(
            "pile.group", id="group", **GROUP | CASES | route | {"layers": None, "length": 25, "liquefiable": None}
        ),
        project_text("pile.capacity", id="piles", load={"result": "group.greatest_pile_load"}, **route, **piles),
    )
    project = run_text(HEADER + "".join(text.removeprefix(HEADER) for text in checks), inputs["files"])
    assert [check.verdict for check in project.checks] == ["info", "pass", "pass"]
    assert values(project["liq"])["liquefaction_potential"] > 0
    assert values(project["piles"])["uplift_utilisation"] > 0


def main():
    inputs = invented_route(100)[2]
    axial, grouped, whole = (seconds(job, inputs) for job in (shosa_route, groups, foundations))
    print(f"200 piers: the axial check {axial:.2f} s, their groups {grouped:.2f} s, the whole job {whole:.2f} s")
    print(f"Groups over the axial check: {grouped / axial:.2f} (target: at most 1.5)")
    print(f"The whole job over the axial check: {whole / axial:.2f} (target: at most 5)")
    return int(grouped > 1.5 * axial or whole > 5 * axial)


if __name__ == "__main__":
    sys.exit(main())
