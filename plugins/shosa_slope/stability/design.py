"""The part of the sheet that checks a slope with partial factors."""

from collections.abc import Callable
from contextlib import suppress

from shosa.checks import Column, Expression, FactorSet, OutOfScope, Quantity, Sheet, Text
from shosa.mechanics.slices import SearchResult, Slip, SlopeModel
from shosa.mechanics.slices.sheet import section_plot, warn_of_limits, write_slices, write_surface
from shosa_slope.stability.inputs import StabilityInputs
from shosa_slope.stability.partial_factors import PartialFactors, design_soils, load_cases

Solver = Callable[[SlopeModel], tuple[Slip, SearchResult | None]]


def write_design(inputs: StabilityInputs, sheet: Sheet, model: SlopeModel, solve: Solver) -> None:
    """Judges every factor set, and gives the slices of the one that governs."""
    sheet.heading(Text("Check with partial factors"))
    sheet.assume(Text("With partial factors, the soil properties given, or their means, are characteristic values."))
    if inputs.seismic_coefficient:
        sheet.warn(Text("Partial factors for persistent situations are applied to an earthquake. Check that they fit."))
    sets = [sheet.factor_set("slope", id, confirmed=bool(inputs.recalled_values_confirmed)) for id in inputs.factor_set]
    sheet.own_method(
        Text(
            "$γ_G$ multiplies the soil, the water and the permanent loads alike, whether they drive or resist. Where a "
            "set factors the effects instead, variable loads take $γ_Q$/$γ_G$ and $F_d$ must reach $γ_G$ $γ_R$. Each "
            "variable load is tried present and absent. A layer with no friction is taken as undrained."
        )
    )
    _write_factors(sheet, sets)
    outcomes = [_judge(sheet, given, model, solve) for given in sets]
    utilisation, governing, slip = max(outcomes, key=lambda outcome: outcome[0])
    sheet.finding(Text("Governing factor set"), governing.id, governing.title, name="governing_factor_set")
    _write_design_values(sheet, slip.model)
    sheet.figure(Text("Section and slip surface at design values"), section_plot(slip.model, slip))
    write_surface(sheet, slip, prefix="design_")
    write_slices(sheet, slip.model, slip, prefix="design_")
    if slip.factor > 0:
        sheet.value(
            Text("Utilisation"),
            "Λ",
            utilisation,
            name="utilisation",
            basis="design",
            source=Text("required over found"),
        )


def _write_factors(sheet: Sheet, sets: list[FactorSet]) -> None:
    headings = {
        "permanent": Text("$γ_G$"),
        "variable": Text("$γ_Q$"),
        "tan_friction": Text("$γ_φ$"),
        "cohesion": Text("$γ_c$"),
        "undrained_strength": Text("$γ_cu$"),
        "unit_weight": Text("$γ_γ$"),
        "resistance": Text("$γ_R$"),
    }
    sheet.table(
        Text("Partial factors"),
        [Column(heading=Text("Factor set")), *(Column(heading=heading, decimals=2) for heading in headings.values())],
        [(given.title, *(getattr(PartialFactors.of(given), key) for key in headings)) for given in sets],
        name="partial_factors",
    )


def _judge(sheet: Sheet, given: FactorSet, model: SlopeModel, solve: Solver) -> tuple[float, FactorSet, Slip]:
    factors = PartialFactors.of(given)
    whole, *partial = load_cases(design_soils(model, factors), factors)
    solved = [solve(whole)]
    for case in partial:
        # Without a load, nothing may be left to drive a slip.
        with suppress(OutOfScope):
            solved.append(solve(case))
    slip, found = min(solved, key=lambda outcome: outcome[0].factor)
    if found:
        warn_of_limits(sheet, found)
    factor = sheet.value(Text("Safety factor at design values"), "F_d", slip.factor, basis="design", source=given.title)
    needed: Expression = Quantity("γ_R", factors.resistance)
    if factors.on_effects:
        needed = sheet.formula(Text("Required safety factor"), "F_req", Quantity("γ_G", factors.permanent) * needed)
    sheet.require_at_least(Text("Slope stability: {title}", title=given.title), factor, needed)
    return needed.value / max(slip.factor, 1e-12), given, slip


def _write_design_values(sheet: Sheet, model: SlopeModel) -> None:
    section = model.section
    sheet.table(
        Text("Design values of the soils"),
        [
            Column(heading=Text("Layer")),
            Column(heading=Text("$γ_d$"), unit="kN/m³", decimals=2),
            Column(heading=Text("$c_d$"), unit="kPa", decimals=2),
            Column(heading=Text("$φ_d$"), unit="°", decimals=2),
        ],
        [
            (layer.name, layer.unit_weight.mean, layer.cohesion.mean, layer.friction_angle.mean)
            for layer in section.layers
        ],
        name="design_soils",
    )
