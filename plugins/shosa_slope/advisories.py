"""The faults of earlier versions by which a slope check could err on the unsafe side."""

import math
import re
from collections.abc import Callable
from typing import Any

from shosa.checks import Advisory, CheckResult, Text

_STABILITY, _DESIGN_RAINFALL, _OPTIONS = "slope.stability", "slope.design_rainfall", "slope.countermeasures"
_RAINED = ("slope.rainfall_reliability", _OPTIONS)
_SLICED = (_STABILITY, *_RAINED)
# As a share of a circle's radius.
_NEAR_TOE = 0.002
# The depth of water, in metres, from which it counts as a pond.
_PONDED = 0.1


def _inputs(result: CheckResult) -> dict[str, Any]:
    """By their keys, with those of the countermeasures' `slope` at the top."""
    return {key.removeprefix("slope."): value for key, value in result.input_values.items()}


def _has(*patterns: str) -> Callable[[CheckResult], bool]:
    """Whether each of these regular expressions is some input's key."""
    return lambda result: all(any(re.fullmatch(pattern, key) for key in _inputs(result)) for pattern in patterns)


def _is_chained(result: CheckResult, pattern: str) -> bool:
    return any(re.search(pattern, record.key) and "result" in (record.typed or "") for record in result.inputs)


def _searches(result: CheckResult) -> bool:
    given = _inputs(result)
    return "section" in given and ("surface" not in given or "asset" in given)


def _is_composite_from_the_base(result: CheckResult) -> bool:
    given = _inputs(result)
    if not given.get("surface.composite"):
        return False
    lowest = min(y for _, y in given["section.ground"])
    return bool(lowest <= given["section.base"] + _NEAR_TOE * given["surface.radius"])


def _counts_one_surface(result: CheckResult) -> bool:
    given = _inputs(result)
    every_sample = given.get("reliability.surface") == "search" and given.get("reliability.method") != "form"
    return _searches(result) and "reliability" in given and not every_sample


def _has_few_data(result: CheckResult) -> bool:
    known = _has(r"rainfall\.files|rainfall\.gumbel\.years|wetting\.cohesion\.tests")(result)
    return known or _is_chained(result, r"gumbel\.|section\.")


def _may_strengthen(result: CheckResult) -> bool:
    """A wetter slope can be safer only by its tests, or where its weight holds it against water or a load."""
    return _has(r"wetting\.cohesion\.tests|section\.(water_table|strip_loads\[1\]|point_forces\[1\])")(result)


def _takes_an_estimate(result: CheckResult) -> bool:
    outside = "within_fitted_range" in result.values and not result.values["within_fitted_range"].value
    return outside or _is_chained(result, r"wetting\.cohesion")


def _has_untested_saturation(result: CheckResult) -> bool:
    tests = _inputs(result).get("wetting.cohesion.tests") or ()
    return bool(max((saturation for saturation, _ in tests), default=100) < 95)


def _has_doubtful_cohesion(result: CheckResult) -> bool:
    given = _inputs(result)
    start, line = given.get("wetting.initial_saturation", 0), given.get("wetting.cohesion.per_percent")
    if (peak := given.get("wetting.cohesion.estimate.peak_saturation")) is not None:
        return bool(start < peak["mean"] or (peak.get("sd") or 0) < 0.5)
    return bool(
        line and start < 90 and -line * (100 - start) < 0.05 * (given["wetting.cohesion.intercept"] + line * start)
    )


def _frictions(result: CheckResult) -> list[float]:
    return [value["mean"] for key, value in _inputs(result).items() if key.endswith("].friction_angle")]


def _may_take_a_false_root(result: CheckResult) -> bool:
    return any(_frictions(result)) and "fellenius" not in _inputs(result)["method"]


def _has_short_water_table(result: CheckResult) -> bool:
    given = _inputs(result)
    if "section.water_table" not in given:
        return False
    water, ground = (sorted(x for x, _ in given[f"section.{key}"]) for key in ("water_table", "ground"))
    return bool(water[0] > ground[0] or water[-1] < ground[-1])


def _may_have_a_sloping_pond(result: CheckResult) -> bool:
    """Whether the water table is well above the ground at an end of any stretch where it is not level."""
    import numpy as np

    from shosa.mechanics.lines import ends_over_strips, left_to_right

    given = _inputs(result)
    if "section.water_table" not in given:
        return False
    lines = [left_to_right(given[f"section.{key}"]) for key in ("water_table", "ground")]
    edges = np.union1d(lines[0][:, 0], lines[1][:, 0])
    water, ground = (ends_over_strips(line, edges) for line in lines)
    return bool(np.any(((water - ground).max(axis=1) > _PONDED) & (np.ptp(water, axis=1) > 1e-9)))


def _may_miss_a_weak_layer(result: CheckResult) -> bool:
    given = _inputs(result)
    follows = given.get("search") == "noncircular" and given["method"] == "janbu"
    return _searches(result) and not follows and "section.layers[2].name" in given


def _has_free_pull(result: CheckResult) -> bool:
    given = _inputs(result)
    pulls = (key for key, value in given.items() if re.search(r"point_forces\[\d+\]\.horizontal$", key) and value)
    return any(key.replace(".horizontal", ".reach") not in given for key in pulls)


def _may_drop_a_mass(result: CheckResult) -> bool:
    given = _inputs(result)
    return "surface" in given and given["method"] in ("spencer", "morgenstern_price")


def _misses_a_toe(result: CheckResult) -> bool:
    given = _inputs(result)
    if "surface.radius" not in given:
        return False
    centre, radius = given["surface.centre"], given["surface.radius"]
    return any(0 < 1 - math.dist(centre, point) / radius <= _NEAR_TOE for point in given["section.ground"])


def _trusts_form(result: CheckResult) -> bool:
    return _inputs(result).get("reliability.method") == "form"


def _factor_sets(result: CheckResult) -> set[str]:
    given = _inputs(result).get("factor_set") or []
    return {given} if isinstance(given, str) else set(given)


def _factors_permanent_loads(result: CheckResult) -> bool:
    permanent = any(key.endswith("].variable") and not value for key, value in _inputs(result).items())
    return permanent and bool(_factor_sets(result) - {"ec7-da1-2", "ec7-da3"})


def _has_trace_of_friction(result: CheckResult) -> bool:
    return bool(_factor_sets(result) - {"ec7-da1-1", "ec7-da2"}) and any(0 < angle < 5 for angle in _frictions(result))


def _warned(*phrases: str) -> Callable[[CheckResult], bool]:
    """Whether the stored result has a warning with any of these words."""
    return lambda result: any(phrase in str(notice.text) for notice in result.warnings for phrase in phrases)


def _has_endless_wall(result: CheckResult) -> bool:
    given = _inputs(result)
    walls = (key for key, value in given.items() if re.search(r"point_forces\[\d+\]\.resistance$", key) and value)
    return any(key.replace(".resistance", ".reach") not in given for key in walls)


def _may_float(result: CheckResult) -> bool:
    given = _inputs(result)
    weights = (value["mean"] for key, value in given.items() if re.search(r"layers\[\d+\]\.unit_weight$", key))
    return "section.water_table" in given and any(weight < given["section.water_unit_weight"] for weight in weights)


def _mended(
    name: str, checks: tuple[str, ...], fault: Text, inputs: Text, affects: Callable[[CheckResult], bool]
) -> Advisory:
    return Advisory(id=f"slope.{name}", checks=checks, fixed_in="0.2.0", fault=fault, inputs=inputs, affects=affects)


ADVISORIES = (
    _mended(
        "one-surface",
        _SLICED,
        Text("The failure probability was that of one or a few surfaces, and not of the whole slope."),
        Text("A probability with a search, unless every sample was searched."),
        _counts_one_surface,
    ),
    _mended(
        "successive-slips",
        _RAINED,
        Text("Successive slips followed only the scars of the mean soil, and only on one face."),
        Text("A slope with an asset."),
        _has("asset"),
    ),
    _mended(
        "few-data",
        _RAINED,
        Text("Statistics from a short rain record or from few tests were taken as exact."),
        Text("A rain record, its years, shear tests, or statistics from another check."),
        _has_few_data,
    ),
    _mended(
        "chained-probability",
        (_OPTIONS,),
        Text("A probability from another check lost its confidence limits."),
        Text("An option whose failure_probability is a result."),
        lambda result: _is_chained(result, r"\]\.failure_probability"),
    ),
    _mended(
        "estimated-cohesion",
        _RAINED,
        Text("An estimated cohesion could pass outside the soils of equation 4, or rise above its peak."),
        Text("An estimate outside those soils, or a cohesion line from another check."),
        _takes_an_estimate,
    ),
    _mended(
        "untested-saturation",
        _RAINED,
        Text("A cohesion that was extrapolated far beyond the wettest test could pass."),
        Text("Shear tests that stop below a saturation of 95 %."),
        _has_untested_saturation,
    ),
    _mended(
        "doubtful-cohesion",
        _RAINED,
        Text("A cohesion that was too high or too certain could pass with only a warning."),
        Text("An estimate that starts drier than its peak or has no scatter there, or a line that hardly falls."),
        _has_doubtful_cohesion,
    ),
    _mended(
        "incomplete-rainfall",
        (_DESIGN_RAINFALL, *_RAINED),
        Text("Days that were only partly observed counted as read, and a storm that was flagged was dropped."),
        Text("A daily rain record."),
        _has(r"rainfall\.files"),
    ),
    _mended(
        "failure-before-the-peak",
        _RAINED,
        Text("A sample that failed at a lower saturation counted as standing if it stood at the storm's."),
        Text("Shear tests, a water table or loads, by which a wetter slope can be safer."),
        _may_strengthen,
    ),
    _mended(
        "submerged-layer",
        _RAINED,
        Text("The wetted layer kept its unsaturated cohesion below the water table."),
        Text("A section with a water table."),
        _has(r"section\.water_table"),
    ),
    _mended(
        "wall-resistance",
        (_OPTIONS,),
        Text("A wall's resistance left out uplift, and took ground that falls away in front as level."),
        Text("An option with a wall."),
        _has(r"options\[\d+\]\.wall"),
    ),
    _mended(
        "wall-stability",
        (_OPTIONS,),
        Text("A wall could be chosen, with its full resistance, though it would overturn or fail in bearing."),
        Text("An option with a wall."),
        _has(r"options\[\d+\]\.wall"),
    ),
    _mended(
        "cut-under-asset",
        (_OPTIONS,),
        Text("A cut that removes the ground under the asset could meet the target."),
        Text("An option with a cut, on a slope with an asset."),
        _has("asset", r"options\[\d+\]\.cut"),
    ),
    _mended(
        "annual-maxima",
        (_DESIGN_RAINFALL, *_RAINED),
        Text("A storm at New Year counted in two years, and the worst storm was lost if its year had gaps."),
        Text("A daily rain record."),
        _has(r"rainfall\.files"),
    ),
    _mended(
        "misread-rainfall",
        (_DESIGN_RAINFALL, *_RAINED),
        Text("Totals of several days, quality flags and codes for missing values were misread."),
        Text("A rain record, unless it is a download from the Japan Meteorological Agency."),
        _has(r"rainfall\.files"),
    ),
    _mended(
        "false-root",
        _SLICED,
        Text("Soil with friction at a steeply rising exit could give too high a safety factor."),
        Text("A layer with friction, in any method but Fellenius's two."),
        _may_take_a_false_root,
    ),
    _mended(
        "surfaces-left-out",
        _SLICED,
        Text(
            "A search left out slips that enter vertically, run beyond the section, lie above a crack "
            "or have no solution, and small ones about a load."
        ),
        Text("Any search for the critical surface."),
        _searches,
    ),
    _mended(
        "weak-layer",
        _SLICED,
        Text("A search could pass a slope that slides along a thin weak layer."),
        Text("A search in several layers, unless it is non-circular and by Janbu's method."),
        _may_miss_a_weak_layer,
    ),
    _mended(
        "dropped-mass",
        _SLICED,
        Text("Where a given surface cuts two masses, the weaker was dropped if it had no solution."),
        Text("A given surface, with Spencer's or Morgenstern & Price's method."),
        _may_drop_a_mass,
    ),
    _mended(
        "missed-toe",
        _SLICED,
        Text("A circle that missed the toe by a rounding error took in the ground in front, which raised its factor."),
        Text("A given circle that passes just below a toe."),
        _misses_a_toe,
    ),
    _mended(
        "dry-crack",
        _SLICED,
        Text("A tension crack below the water table was left dry."),
        Text("A section with a tension crack and a water table."),
        _has(r"section\.tension_crack", r"section\.water_table"),
    ),
    _mended(
        "false-pond",
        _SLICED,
        Text("A water table that stopped just above the ground could start a pond that propped the slope."),
        Text("A water table that does not span the section."),
        _has_short_water_table,
    ),
    _mended(
        "sloping-pond",
        _SLICED,
        Text("Artesian pressure that was given as a water table became a pond, whose weight raised the factor."),
        Text("A water table above the ground that is not level."),
        _may_have_a_sloping_pond,
    ),
    _mended(
        "form-unchecked",
        (_STABILITY,),
        Text("FORM's figure was judged, though the true probability can be higher."),
        Text("A probability by FORM."),
        _trusts_form,
    ),
    _mended(
        "helping-loads",
        (_STABILITY,),
        Text("The factor on permanent loads also raised those that help."),
        Text("A permanent load, with a factor set that raises it."),
        _factors_permanent_loads,
    ),
    _mended(
        "one-combination",
        (_STABILITY,),
        Text("One combination of design approach 1 could pass without the other."),
        Text("A factor_set with only one of ec7-da1-1 and ec7-da1-2."),
        lambda result: len(_factor_sets(result) & {"ec7-da1-1", "ec7-da1-2"}) == 1,
    ),
    _mended(
        "anchor-as-force",
        _SLICED,
        Text("A point force that stood for an anchor held back the slips that take the anchor with them."),
        Text("A horizontal point force with no reach."),
        _has_free_pull,
    ),
    _mended(
        "trace-of-friction",
        (_STABILITY,),
        Text("A clay with a trace of friction took the smaller factor of drained cohesion."),
        Text("A friction angle above 0 and below 5°, with a factor set that reduces strength."),
        _has_trace_of_friction,
    ),
    _mended(
        "rising-water-table",
        _RAINED,
        Text("A water table near the slip was held still under every storm, so the probability could be too low."),
        Text("A slope under rain with a water table."),
        _has(r"section\.water_table"),
    ),
    _mended(
        "wall-without-reach",
        _SLICED,
        Text("A wall's resistance also held back the slips that pass under the wall."),
        Text("A point force with a resistance and no reach."),
        _has_endless_wall,
    ),
    _mended(
        "heave",
        _SLICED,
        Text("A slope could pass though the water would lift its ground."),
        Text("A water table, with a layer that is lighter than water."),
        _may_float,
    ),
    _mended(
        "given-polyline",
        _SLICED,
        Text("The factor of a polyline could be too high, by its centre of moments or at a second root."),
        Text("A given polyline, in any method but Janbu's."),
        lambda result: "surface.points" in _inputs(result) and _inputs(result)["method"] != "janbu",
    ),
    _mended(
        "composite-circle",
        _SLICED,
        Text("A composite circle whose centre lay in front of the toe did not follow the base."),
        Text("A given composite circle, on a section whose ground comes down to the base."),
        _is_composite_from_the_base,
    ),
    _mended(
        "warning-for-verdict",
        _SLICED,
        Text("Tension between slices, or a water table that stopped short, gave a warning and could still pass."),
        Text("A result with either warning."),
        _warned("needs a tension of", "does not span the section"),
    ),
)
