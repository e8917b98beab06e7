"""The load cases of a check, and the factor that each must reach."""

from collections import Counter
from typing import NamedTuple

from shosa.checks import FactorSet, InputError, Text, Wording
from shosa.mechanics.slices import SlopeModel
from shosa_slope.situations import situation_name
from shosa_slope.stability.inputs import LoadCase, StabilityInputs


class Case(NamedTuple):
    """`prefix` begins the names of its values. `rules` is the title of the set that gives `required`, if one does."""

    name: Wording
    situation: str
    model: SlopeModel
    required: float | None
    rules: Wording | None
    prefix: str = ""

    @property
    def stands_apart(self) -> bool:
        """Partial factors and target probabilities are not meant for a further earthquake that has its own factor."""
        return bool(self.prefix) and self.situation == "earthquake" and self.required is not None

    def named(self, wording: Wording) -> Wording:
        """With the name of a further case."""
        return Text("{first}, {second}", first=wording, second=self.name) if self.prefix else wording

    @property
    def limit_state(self) -> Text:
        if self.rules is not None:
            return Text("Slope stability: {title}", title=Text("{first}, {second}", first=self.rules, second=self.name))
        return (
            Text("Slope stability: {title}", title=self.name) if self.prefix else Text("Slope stability: safety factor")
        )


def cases_of(inputs: StabilityInputs, model: SlopeModel, code: FactorSet | None) -> list[Case]:
    """The check's own, and then the further ones. Raises InputError if some would be judged and others not."""
    own = inputs.required_safety_factor
    cases = [_case(None, inputs.situation_of(), model, own, code)]
    for given in inputs.load_cases:
        situation = given.situation_of()
        required = given.required_safety_factor or (None if code and situation in code.values else own)
        cases.append(_case(given.name, situation, _under(model, given), required, code))
    if code and cases[0].situation == "earthquake" and not any(given.is_plain for given in inputs.load_cases):
        # Otherwise the slightest earthquake would lower the factor that is asked of the slope.
        situation = "drawdown" if inputs.rapid_drawdown else "static"
        cases.append(_case(None, situation, model.with_seismic(0), None if situation in code.values else own, code))
    at_rest = any(case.situation == "static" for case in cases)
    if code and "static" in code.values and inputs.rapid_drawdown and not at_rest:
        # Likewise the slightest drawdown. The slope must also stand under the water before it.
        full = model.with_drawdown(None).with_section(water_table=inputs.rapid_drawdown.waters(model.section)[1])
        cases.append(_case(None, "static", full.with_seismic(0), None, code))
    _check_judged(inputs, cases, code)
    seen: Counter[str] = Counter()
    for number, case in enumerate(cases[1:], start=1):
        seen[case.situation] += 1
        repeat = f"_{seen[case.situation]}" if seen[case.situation] > 1 else ""
        cases[number] = case._replace(prefix=f"{case.situation}{repeat}_")
    return cases


def _case(name: str | None, situation: str, model: SlopeModel, own: float | None, code: FactorSet | None) -> Case:
    """Where both the code and the engineer ask for a factor, the greater holds."""
    coded = code.values.get(situation, 0.0) if code else 0.0
    rules = code.title if code and coded and coded >= (own or 0) else None
    return Case(name or situation_name(situation), situation, model, max(coded, own or 0) or None, rules)


def _under(model: SlopeModel, given: LoadCase) -> SlopeModel:
    changed = model.with_section(**given.changes) if given.changes else model
    return changed.with_seismic(given.seismic_coefficient).with_drawdown(given.rapid_drawdown)


def _check_judged(inputs: StabilityInputs, cases: list[Case], code: FactorSet | None) -> None:
    otherwise = inputs.factor_set or inputs.target_failure_probability or inputs.target_reliability_index
    if not (code or otherwise or any(case.required for case in cases)):
        return
    for number, case in enumerate(cases):
        if case.required is None and (code or not otherwise):
            key = f"load_cases[{number}]" if 0 < number <= len(inputs.load_cases) else "the check"
            why = f"{code.id} has no factor for '{case.situation}'" if code else "the other cases are judged"
            raise InputError(f"{key} needs a required_safety_factor, since {why}.")
    if inputs.back_analysis and inputs.back_analysis.safety_factor >= (cases[0].required or 0):
        raise InputError("back_analysis.safety_factor is an assumption, so it must be below the required factor.")
