"""Each advisory applies to the inputs that its fault touched, in the versions that had it, and to no others."""

import pytest

from shosa import Registry
from shosa.checks import Advisory
from shosa_slope.advisories import ADVISORIES
from support import HEADER, project_text, run_check, run_text
from support.rained_slope import WETTING, daily_record, slope

LIFE, WORKS, STABILITY = "slope.rainfall_reliability", "slope.countermeasures", "slope.stability"
GROUND, CIRCLE = [[-8, 0], [0, 0], [2, 5], [14, 5]], {"centre": [1, 7], "radius": 8}
FIXED = WETTING | {"cohesion": {"intercept": 100, "per_percent": -0.9, "sd": 0}}
GIVEN = slope(GROUND, -3, surface=CIRCLE, samples=100, wetting=FIXED)
GRADING = {"d50": 0.24, "uniformity": 188, "peak_saturation": {"mean": 50, "sd": 6}}
SCATTERED = {"name": "clay", "unit_weight": 17, "cohesion": {"mean": 30, "cov": 0.2}, "friction_angle": 0}
DEEPER = SCATTERED | {"name": "deeper", "top": [[-8, -1], [14, -1]]}
SAMPLED = {"section": GIVEN["section"] | {"layers": [SCATTERED]}}


def applying(result, version="0.1.0"):
    return {advisory.id.removeprefix("slope.") for advisory in ADVISORIES if advisory.applies_to(result, version)}


def section(**more):
    return {"section": GIVEN["section"] | more}


def cohesion(**keys):
    return {"wetting": WETTING | {"cohesion": keys}}


def options(existing=GIVEN, **keys):
    return {"failure_cost": 9, "slope": existing, "options": [{"name": "a", "construction_cost": 1} | keys]}


def sampling(method, **more):
    return {"reliability": {"method": method, "samples": 100} | more}


def factored(*sets, **more):
    return section(**more) | {"surface": CIRCLE, "factor_set": sets[0] if len(sets) == 1 else list(sets)}


PULL = {"x": 1, "y": 2, "horizontal": 20}
LOAD = {"start": 3, "end": 6, "pressure": 10}
WET = {"submerged-layer", "rising-water-table", "failure-before-the-peak"}
TESTED = {"few-data", "failure-before-the-peak"}
SEARCHED = {"one-surface", "surfaces-left-out"}


@pytest.mark.parametrize(
    ("check", "inputs", "expected"),
    [
        (LIFE, GIVEN, set()),
        (STABILITY, section(point_forces=[PULL]) | {"surface": CIRCLE}, {"anchor-as-force"}),
        (STABILITY, section(point_forces=[PULL | {"reach": [0, 3]}]) | {"surface": CIRCLE}, set()),
        (LIFE, GIVEN | {"surface": None}, SEARCHED),
        (LIFE, GIVEN | {"surface": None} | sampling("monte_carlo", surface="search"), {"surfaces-left-out"}),
        (LIFE, GIVEN | {"asset": {"position": 3}}, SEARCHED | {"successive-slips"}),
        (LIFE, GIVEN | {"rainfall": {"gumbel": {"location": 99, "scale": 30, "years": 15}}}, {"few-data"}),
        (LIFE, GIVEN | cohesion(tests=[[60, 40], [90, 20]], sd=3), TESTED | {"untested-saturation"}),
        (LIFE, GIVEN | cohesion(tests=[[60, 40], [96, 20]], sd=3), TESTED),
        (LIFE, GIVEN | cohesion(intercept=100, per_percent=-0.1, sd=3), {"doubtful-cohesion"}),
        (LIFE, GIVEN | cohesion(estimate=GRADING | {"peak_saturation": 50}), {"doubtful-cohesion"}),
        (LIFE, GIVEN | cohesion(estimate=GRADING), set()),
        (LIFE, GIVEN | cohesion(estimate=GRADING | {"uniformity": 300}), {"estimated-cohesion"}),
        (LIFE, GIVEN | section(water_table=[[-8, -1], [14, -1]]), WET),
        (LIFE, GIVEN | section(water_table=[[-6, -1], [14, -1]]), WET | {"false-pond", "warning-for-verdict"}),
        (LIFE, GIVEN | section(water_table=[[-8, -1], [14, -1]], tension_crack={"depth": 1}), WET | {"dry-crack"}),
        (WORKS, options(None, failure_probability=0.1) | {"slope": None}, set()),
        (WORKS, options(cut={"ground": [[0, 0], [4, 5]]}), set()),
        (
            WORKS,
            options(wall={"position": 0, "height": 4, "base_width": 2, "embedment": 1}),
            {"wall-resistance", "wall-stability"},
        ),
        (
            WORKS,
            options(GIVEN | {"asset": {"position": 5}}, cut={"ground": [[0, 0], [4, 5]]}),
            SEARCHED | {"successive-slips", "cut-under-asset"},
        ),
        (STABILITY, section(), {"surfaces-left-out"}),
        (STABILITY, section(water_table=[[-8, 1], [14, 6]]) | {"surface": CIRCLE}, {"sloping-pond"}),
        (STABILITY, section(water_table=[[-8, 1], [0.4, 1], [14, 3]]) | {"surface": CIRCLE}, set()),
        (STABILITY, section(layers=[SCATTERED, DEEPER]), {"surfaces-left-out", "weak-layer"}),
        (STABILITY, section(layers=[SCATTERED, DEEPER]) | {"surface": CIRCLE}, set()),
        (STABILITY, section() | {"surface": CIRCLE, "method": "spencer"}, {"dropped-mass"}),
        (STABILITY, section() | {"surface": {"centre": [-1, 7], "radius": 7.075}}, {"missed-toe"}),
        (STABILITY, SAMPLED | sampling("form", surface="search"), SEARCHED | {"form-unchecked"}),
        (STABILITY, SAMPLED | sampling("form") | {"surface": CIRCLE}, {"form-unchecked"}),
        (STABILITY, SAMPLED | sampling("monte_carlo") | {"surface": CIRCLE}, set()),
        (STABILITY, factored("ec7-da1-1", "ec7-da1-2"), set()),
        (STABILITY, factored("ec7-da1-2"), {"one-combination"}),
        (STABILITY, factored("ec7-da2", strip_loads=[LOAD]), {"helping-loads"}),
        (STABILITY, factored("ec7-da2", strip_loads=[LOAD | {"variable": True}]), set()),
        (STABILITY, factored("ec7-da3", strip_loads=[LOAD]), set()),
        (
            STABILITY,
            factored("ec7-da3", layers=[SCATTERED | {"friction_angle": 1}]),
            {"trace-of-friction", "false-root"},
        ),
        (STABILITY, factored("ec7-da2", layers=[SCATTERED | {"friction_angle": 1}]), {"false-root"}),
        (STABILITY, section(layers=[SCATTERED | {"friction_angle": 20}]) | {"surface": CIRCLE}, {"false-root"}),
        (
            STABILITY,
            section(layers=[SCATTERED | {"friction_angle": 20}]) | {"surface": CIRCLE, "method": "fellenius"},
            set(),
        ),
    ],
)
def test_an_advisory_applies_to_the_affected_inputs_alone(check, inputs, expected):
    needed = {"method": "bishop", "search": None if inputs.get("surface") else "circular"} if check == STABILITY else {}
    result = run_check(check, **needed | inputs)
    assert (applying(result), applying(result, "0.2.0")) == (expected, set())


def test_records_and_chained_results():
    line = {key: {"result": f"soil.cohesion_{key}"} for key in ("intercept", "per_percent", "sd")}
    gumbel = {key: {"result": f"rain.gumbel_{key}"} for key in ("location", "scale")}
    checks = [
        project_text("slope.design_rainfall", id="rain", rainfall={"files": ["rain.csv"]}),
        project_text("slope.cohesion_estimate", id="soil", **GRADING, void_ratio=0.96, saturation=70),
        project_text(LIFE, id="life", **GIVEN | cohesion(**line) | {"rainfall": {"gumbel": gumbel}}),
        project_text(
            WORKS, id="works", **options(None, failure_probability={"result": "life.lifetime_failure_probability"})
        ),
    ]
    project = run_text(HEADER + "".join(text.removeprefix(HEADER) for text in checks), daily_record(range(90, 200, 10)))
    expected = [
        {"annual-maxima", "misread-rainfall", "incomplete-rainfall"},
        set(),
        {"few-data", "estimated-cohesion"},
        {"chained-probability"},
    ]
    assert [applying(result) for result in project.checks] == expected


def test_the_plugin_declares_them():
    declared = Registry().collect("shosa_advisories", Advisory, key=lambda advisory: advisory.id)
    assert {advisory.id for advisory in ADVISORIES} <= declared.keys()


@pytest.mark.parametrize(("base", "composite", "applies"), [(0, True, True), (-0.5, True, False), (-3, False, False)])
def test_a_composite_circle_from_a_toe_on_the_base(base, composite, applies):
    result = run_check(STABILITY, **section(base=base), method="bishop", surface=CIRCLE | {"composite": composite})
    assert ("composite-circle" in applying(result)) == applies
