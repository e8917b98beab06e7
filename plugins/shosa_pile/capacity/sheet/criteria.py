"""The criteria of a route, each held against its worst pier."""

import math
from collections.abc import Callable, Sequence

from shosa.checks import Sheet, Text
from shosa_pile.capacity.equations.assessment import Assessment
from shosa_pile.capacity.equations.formats import safety_factor
from shosa_pile.capacity.equations.reliability import failure_probability
from shosa_pile.capacity.sheet.pile import ABOVE_ULTIMATE, BEARING, RESISTANCE
from shosa_pile.capacity.sheet.reliability import judge_reliability
from shosa_pile.layout import listed


def judge_route(sheet: Sheet, assessments: Sequence[Assessment]) -> None:
    """The piers must all have a load."""
    basis, least = assessments[0].basis, min(assessments, key=safety_factor_of)
    label, value = Text("Least safety factor"), safety_factor_of(least)
    factor = sheet.value(label, "F_min", value, name="safety_factor", source=_at(least), digits=3)
    if assessments[0].design is not None:
        _judge_by_rule(sheet, assessments)
    elif basis.target_index is not None:
        sheet.require_at_least(
            ABOVE_ULTIMATE, factor, 1, remark=_failing(assessments, lambda a: safety_factor_of(a) < 1)
        )
    if basis.needs_bearing_stratum:
        _judge_bearing(sheet, assessments)
    _judge_reliability(sheet, assessments)
    if all(assessment.shortest for assessment in assessments):
        longest = max(assessments, key=lambda assessment: assessment.shortest or 0)
        label = Text("Greatest of the shortest lengths that pass")
        sheet.value(label, "L_min", longest.shortest or 0, "m", name="shortest_length", source=_at(longest))


def _judge_by_rule(sheet: Sheet, assessments: Sequence[Assessment]) -> None:
    worst, remark = max(assessments, key=_by_rule), _failing(assessments, lambda a: _by_rule(a) > 1)
    if math.isfinite(_by_rule(worst)):
        label = Text("Greatest utilisation by the rule")
        found = sheet.value(label, "η_max", _by_rule(worst), name="utilisation", source=_at(worst), digits=3)
        sheet.require_at_most(RESISTANCE, found, 1, remark=remark)
    else:
        sheet.require(RESISTANCE, False, remark=remark or "")


def _judge_bearing(sheet: Sheet, assessments: Sequence[Assessment]) -> None:
    worst = min(assessments, key=lambda a: a.around.bearing_probability[a.row])
    label, chance = Text("Least chance that a tip is in a bearing stratum"), worst.around.bearing_probability[worst.row]
    found = sheet.value(label, "p_b", chance, name="bearing_probability", source=_at(worst), digits=3)
    remark = _failing(assessments, lambda a: not a.assured[a.row])
    sheet.require_at_least(BEARING, found, worst.basis.inputs.confidence, remark=remark)


def _judge_reliability(sheet: Sheet, assessments: Sequence[Assessment]) -> None:
    def judged(assessment: Assessment) -> float:
        return -math.inf if assessment.predictive_index is None else assessment.predictive_index

    target, worst = assessments[0].basis.target_index, min(assessments, key=judged)
    remark = _failing(assessments, lambda a: target is not None and judged(a) < target)
    if not math.isfinite(judged(worst)):
        if remark is not None:
            sheet.require(Text("Pile: reliability"), False, remark=remark)
        return
    least = min(assessments, key=lambda assessment: assessment.index() or 0)
    label = Text("Least reliability index of the piers")
    index = sheet.value(label, "β_min", least.index() or 0, name="reliability_index", source=_at(least), digits=3)
    label = Text("Greatest failure probability of the piers")
    sheet.formula(label, "P_F", failure_probability(index), name="failure_probability", digits=2)
    label, name = Text("Least predictive index of the piers"), "predictive_reliability_index"
    index = sheet.value(label, "β_p", judged(worst), name=name, source=_at(worst), digits=3)
    label, name = Text("Predictive failure probability"), "predictive_failure_probability"
    probability = sheet.formula(label, "P_F,p", failure_probability(index), name=name, digits=2)
    judge_reliability(sheet, worst, index, probability, remark)


def _at(assessment: Assessment) -> Text:
    return Text("pier {name}", name=assessment.demand.name)


def _failing(assessments: Sequence[Assessment], fails: Callable[[Assessment], bool]) -> Text | None:
    names = [assessment.demand.name for assessment in assessments if fails(assessment)]
    return Text("Fails at {names}.", names=listed(names)) if names else None


def safety_factor_of(assessment: Assessment) -> float:
    """R_u over the load, or with no load R_u itself."""
    return float(safety_factor(assessment.resistance.ultimate[assessment.row], assessment.demand.total_load or 1))


def _by_rule(assessment: Assessment) -> float:
    return math.inf if assessment.design is None else float(assessment.design.utilisation[assessment.row])
