"""The options whose failure probability is given, perhaps as another check's result."""

from shosa.checks import CheckResult, Origin, Sheet, Text
from shosa_slope.countermeasures.equations import Priced
from shosa_slope.countermeasures.inputs import CountermeasuresInputs, Option
from shosa_slope.lifetime.equations import Estimate, greater_of
from shosa_slope.lifetime.inputs import RainedSlope
from shosa_slope.lifetime.sheet.outcome import WITH_PORE_PRESSURE, limits_name

# Whichever of a check's probabilities is named, such as that of one storm, the option's is no less than the judged one.
_JUDGED = (WITH_PORE_PRESSURE, "lifetime_failure_probability", "failure_probability")
_CHEAPEST = "best_option_failure_probability"


def given_option(sheet: Sheet, option: Option, key: str, cost: float, service_life: float | None) -> Priced:
    """A probability from another check keeps its confidence limits, the error of its statistics and its reservations.

    `key` names the option, and `service_life` is that of the computed options, in years.
    """
    typed, origin = Estimate(option.failure_probability or 0.0), sheet.origin(f"{key}.failure_probability")
    if origin is None:
        return Priced(option.name, cost, typed)
    source, values = origin.result, origin.result.values
    names = _JUDGED if origin.name != _CHEAPEST else (_CHEAPEST,)
    name = next((name for name in names if name in values), origin.name)
    plain, predictive = _estimate(source, name), _estimate(source, f"predictive_{name}")
    sheet.note(
        Text("{option} takes its probability, with its limits, from check '{id}'.", option=option.name, id=source.id)
    )

    judged, reservations = predictive or plain or typed, []
    if typed.probability > judged.probability:
        judged = greater_of(typed, judged)
    if judged.bounds[1] == 1 > judged.probability:
        reservations.append(Text("Check '{id}' may understate the probability.", id=source.id))
    life = _service_life(origin)
    if life is not None and service_life is not None and life < service_life:
        reservations.append(
            Text("Check '{id}' covers only {years} years of the service life.", id=source.id, years=life)
        )
    for reservation in reservations:
        sheet.warn(Text("{options}: {remark}", options=option.name, remark=reservation))
    return Priced(option.name, cost, judged, plain if predictive else None, tuple(reservations))


def _estimate(source: CheckResult, name: str) -> Estimate | None:
    values = source.values
    if name not in values:
        return None
    probability = float(values[name].value)
    low, high = (values.get(f"{limits_name(name)}_{end}") for end in ("lower", "upper"))
    if high is None:
        return Estimate(probability)
    samples = int(values["samples"].value) if "samples" in values else 0
    return Estimate(probability, (0.0 if low is None else float(low.value), float(high.value)), samples)


def _service_life(origin: Origin) -> float | None:
    slope = origin.inputs.slope if isinstance(origin.inputs, CountermeasuresInputs) else origin.inputs
    return slope.service_life if isinstance(slope, RainedSlope) else None
