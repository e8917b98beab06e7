"""The collapse pressure and the safety factor."""

from typing import Literal

from shosa.checks import Expression, Quantity, Sheet, Text
from shosa_cement_ground.bearing_capacity import equations
from shosa_cement_ground.bearing_capacity.inputs import BearingCapacityInputs
from shosa_cement_ground.limit_analysis.simulation import Simulation

_WIDE_GAP_PERCENT = 20


def write_bounds(sheet: Sheet, simulation: Simulation) -> tuple[Quantity, Quantity]:
    """The lower and upper bounds of N_c on ground with no scatter."""
    source = Text("limit analysis; equation 1")
    return (
        sheet.value(Text("Lower bound of $N_c$"), "N_c,L", simulation.lower[0], name="nc_lower_mean", source=source),
        sheet.value(Text("Upper bound of $N_c$"), "N_c,U", simulation.upper[0], name="nc_upper_mean", source=source),
    )


def write_capacity(inputs: BearingCapacityInputs, sheet: Sheet, lower: Quantity, upper: Quantity) -> None:
    """The collapse pressures from two bounds of N_c. The lower is judged against the required safety factor."""
    strength = sheet.input("strength")
    basis: Literal["mean"] | None = "mean" if inputs.strength.is_random else None
    capacity = sheet.formula(
        Text("Vertical collapse pressure, lower bound"),
        "q_L",
        equations.collapse_pressure(lower, strength),
        "kPa",
        name="capacity_lower",
        basis=basis,
    )
    sheet.formula(
        Text("Vertical collapse pressure, upper bound"),
        "q_U",
        equations.collapse_pressure(upper, strength),
        "kPa",
        name="capacity_upper",
        basis=basis,
    )
    gap = sheet.formula(
        Text("Gap between the bounds"), "Δ", equations.bound_gap(lower, upper), "%", name="bound_gap", digits=2
    )
    if gap.value > _WIDE_GAP_PERCENT:
        sheet.warn(Text("The bounds are {gap:.0f} % apart, so a design on the lower one may be wasteful.", gap=gap))
        if inputs.mesh == "standard":
            sheet.note(Text('Give mesh = "fine" to narrow the gap.'))
    if inputs.design_pressure is None:
        return
    factor = sheet.formula(
        Text("Safety factor"),
        "F",
        equations.safety_factor(capacity, sheet.input("design_pressure")),
        name="safety_factor",
        basis=basis,
    )
    required = inputs.required_safety_factor
    if required is None and not inputs.strength.is_random:
        required = 1
        sheet.warn(Text("No safety factor is given, so the design pressure is taken to include it."))
    if required is not None:
        sheet.require_at_least(Text("Bearing failure: safety factor"), factor, required)
        if not inputs.strength.is_random:
            write_strength_to_specify(inputs, sheet, strength * Quantity("F_req", required) / factor)


def write_strength_to_specify(inputs: BearingCapacityInputs, sheet: Sheet, strength: Expression) -> None:
    """The least mean strength that meets every criterion."""
    sheet.formula(
        Text("Mean shear strength to specify"), "μ_c,req", strength, "kPa", name="required_mean_strength", basis="mean"
    )
    if inputs.strength_gradient:
        sheet.note(Text("That is the strength at the surface. The gradient must change in the same proportion."))
