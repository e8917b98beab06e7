"""The failure probability, and its targets."""

from collections.abc import Iterator

from shosa.checks import NotConverged, Quantity, Sheet, Text
from shosa.checks.formula import normal_cdf
from shosa.mechanics.slices import (
    Assessment,
    Reliability,
    SearchResult,
    Slip,
    SlopeModel,
    assess,
    continued_level,
    lower_factors,
    search,
)
from shosa.mechanics.slices.sheet import require_probability, section_plot, write_reliability
from shosa_slope.stability.inputs import StabilityInputs
from shosa_slope.stability.sheet.safety_factor import on_other_surfaces


def write_probability(sheet: Sheet, inputs: StabilityInputs, options: Reliability, found: Slip | SearchResult) -> None:
    """Of the whole slope where `found` is a search, judged against any targets."""
    model = found.model if isinstance(found, Slip) else found.critical.model
    sheet.heading(Text("Failure probability"))
    assessment = assess(model, found, options, work=sheet.work)
    probability, index = write_reliability(sheet, assessment)
    if assessment.scope == "whole_slope" and assessment.design_point:
        sheet.figure(Text("Surface with the least reliability index"), section_plot(model, assessment.slip))
    met = _require_targets(sheet, inputs, assessment, probability, index)
    if met and isinstance(found, SearchResult):
        _require_beyond_the_search(sheet, options, found, probability, met)


def _require_targets(
    sheet: Sheet, inputs: StabilityInputs, assessment: Assessment, probability: Quantity, index: Quantity | None
) -> dict[Text, float]:
    """Returns the criteria that are met, each with its target as a probability."""
    met = {}
    if (target := inputs.target_failure_probability) is not None:
        limit_state = Text("Slope stability: failure probability")
        if require_probability(sheet, limit_state, assessment, probability, target):
            met[limit_state] = target
    if (least_index := inputs.target_reliability_index) is not None:
        limit_state = Text("Slope stability: reliability index")
        if index is not None and assessment.is_first_order and not assessment.is_lower_bound:
            sheet.require_at_least(limit_state, index, least_index)
        else:
            formula = normal_cdf(-sheet.input("target_reliability_index"))
            limit = sheet.formula(Text("Probability of the target index"), "P_β", formula, digits=3)
            require_probability(sheet, limit_state, assessment, probability, limit.value)
        if assessment.meets(normal_cdf(-least_index)):
            met[limit_state] = normal_cdf(-least_index)
    return met


def _require_beyond_the_search(
    sheet: Sheet, options: Reliability, found: SearchResult, probability: Quantity, met: dict[Text, float]
) -> None:
    """A pass must not rest on where the section was cut off, nor on a crack that hides the slips above it."""
    screened = options.model_copy(update={"surface": None})
    for model, source in _other_models(found, options):
        other = assess(model, _search(model, found), screened, work=sheet.work)
        if missed := {limit_state: target for limit_state, target in met.items() if not other.meets(target)}:
            label = Text("Failure probability with the surfaces that the search left out")
            written = sheet.value(label, "P_all", other.probability, source=source, digits=3)
            named = Quantity(written.symbol, written.value, name=probability.name)
            for limit_state, target in missed.items():
                require_probability(sheet, on_other_surfaces(limit_state), other, named, target)
            return


def _other_models(found: SearchResult, options: Reliability) -> Iterator[tuple[SlopeModel, Text]]:
    model = found.critical.model
    # A wider random field costs much more, so it is drawn only where the mean soil's slip reaches an end.
    if not options.random_field or "edge" in (*found.on_limits, *(case.cause for case in lower_factors(found))):
        model = continued_level(model)
        yield model, Text("with the ground continued level beyond the section's ends")
    if model.section.tension_crack:
        yield model.with_section(tension_crack=None), Text("without the tension crack")


def _search(model: SlopeModel, found: SearchResult) -> SearchResult:
    try:
        return search(model, found.critical.method, found.kind, found.limits)
    except NotConverged:
        return search(model, "bishop", "circular" if found.kind == "circular" else "composite", found.limits)
