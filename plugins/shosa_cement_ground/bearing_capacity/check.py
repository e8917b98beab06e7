"""The calculation sheet of `cement_ground.bearing_capacity`."""

from typing import Literal

from shosa.checks import OutOfScope, Quantity, Sheet, Text, check
from shosa_cement_ground.bearing_capacity.analysis import simulate, write_analysis, write_ground
from shosa_cement_ground.bearing_capacity.design import write_design, write_strength_to_specify
from shosa_cement_ground.bearing_capacity.inputs import BearingCapacityInputs
from shosa_cement_ground.bearing_capacity.simulation import Simulation, Study, solve_without_scatter
from shosa_cement_ground.bearing_capacity.statistics import write_statistics
from shosa_cement_ground.overdesign.steps import write_prandtl_factor
from shosa_cement_ground.sources import kasama_zen

_WIDE_GAP_PERCENT = 20
_STEEPEST_GRADIENT = 1000


@check(
    "cement_ground.bearing_capacity",
    title=Text("Bearing capacity of a strip footing on cement-treated ground"),
    citation=kasama_zen(Text("sections 3 to 5, equations 1 to 6")),
    validity=[
        Text("A long, rigid footing on the level surface of undrained ground, loaded through its centre."),
        Text("The ground is perfectly plastic (Tresca). Brittleness, cracking and settlement are not checked."),
        Text("The treated ground extends past the mechanism. Punching into soft soil below it is not checked."),
    ],
    assumptions=[
        Text("The footing may slide and rotate. Its base is as strong as the ground below it, and does not lift off."),
        Text(
            "The ground is 6$B$ wide and 2$B$ deep, within rigid, rough boundaries. Both bounds are rigorous for "
            "that block. The upper bound also holds for wider or deeper ground. The lower bound carries over only "
            "if that ground's mechanism stays inside the block."
        ),
        Text("The strength does not vary along the footing. The ground's weight has no effect on the capacity."),
    ],
    example="""
        # One case of Kasama & Zen (2010), with an invented width and pressure.
        footing_width = 2          # m
        strength = { mean = 100, cov = 0.4, distribution = "lognormal" }   # kPa; a plain number for uniform ground
        correlation_length = 2     # m
        realisations = 32          # use 100 or more for design
        seed = 1
        design_pressure = 160      # kPa
        target_failure_probability = 0.01
    """,
)
def bearing_capacity(inputs: BearingCapacityInputs, sheet: Sheet) -> None:
    """Lower and upper bounds on the collapse load, and for a random strength its reliability and overdesign factor."""
    if inputs.strength.is_random and inputs.strength.distribution != "lognormal":
        raise OutOfScope(
            Text('A normal field would have negative strengths. Give the strength distribution = "lognormal".')
        )
    study = write_ground(inputs, sheet)
    if study.gradient > _STEEPEST_GRADIENT:
        raise OutOfScope(Text("The strength rises too steeply for the mesh. Check the gradient and its unit."))
    simulation = simulate(sheet, study, inputs.realisations if study.cov else 1)
    write_analysis(inputs, sheet, study, simulation)
    if not study.cov:
        sheet.heading(Text("Bearing capacity"))
        _write_capacity(inputs, sheet, *_write_bounds(sheet, simulation))
        return
    lower, upper = write_statistics(sheet, simulation)
    sheet.heading(Text("Bearing capacity"))
    _write_capacity(inputs, sheet, lower.mean, upper.mean)
    sheet.heading(Text("Failure probability"))
    write_design(inputs, sheet, (lower, upper), _write_reference(sheet, study))


def _write_bounds(sheet: Sheet, simulation: Simulation) -> tuple[Quantity, Quantity]:
    source = Text("limit analysis; equation 1")
    return (
        sheet.value(Text("Lower bound of $N_c$"), "N_c,L", simulation.lower[0], name="nc_lower_mean", source=source),
        sheet.value(Text("Upper bound of $N_c$"), "N_c,U", simulation.upper[0], name="nc_upper_mean", source=source),
    )


def _write_capacity(inputs: BearingCapacityInputs, sheet: Sheet, lower: Quantity, upper: Quantity) -> None:
    strength = sheet.input("strength")
    basis: Literal["mean"] | None = "mean" if inputs.strength.is_random else None
    capacity = sheet.formula(
        Text("Vertical collapse pressure, lower bound"),
        "q_L",
        lower * strength,
        "kPa",
        name="capacity_lower",
        basis=basis,
    )
    sheet.formula(
        Text("Vertical collapse pressure, upper bound"),
        "q_U",
        upper * strength,
        "kPa",
        name="capacity_upper",
        basis=basis,
    )
    gap = sheet.formula(Text("Gap between the bounds"), "Δ", 100 * (upper / lower - 1), "%", name="bound_gap", digits=2)
    if gap.value > _WIDE_GAP_PERCENT:
        sheet.warn(Text("The bounds are {gap:.0f} % apart, so a design on the lower one may be wasteful.", gap=gap))
        if inputs.mesh == "standard":
            sheet.note(Text('Give mesh = "fine" to narrow the gap.'))
    if inputs.design_pressure is None:
        return
    factor = sheet.formula(
        Text("Safety factor"), "F", capacity / sheet.input("design_pressure"), name="safety_factor", basis=basis
    )
    required = inputs.required_safety_factor
    if required is None and not inputs.strength.is_random:
        required = 1
        sheet.warn(Text("No safety factor is given, so the design pressure is taken to include it."))
    if required is not None:
        sheet.require_at_least(Text("Bearing failure: safety factor"), factor, required)
        if not inputs.strength.is_random:
            write_strength_to_specify(inputs, sheet, strength * Quantity("F_req", required) / factor)


def _write_reference(sheet: Sheet, study: Study) -> Quantity:
    """N_c of the same ground with no scatter, which turns a design pressure into a design strength."""
    if not (study.inclination or study.gradient):
        return write_prandtl_factor(sheet)
    sheet.own_method(Text("Equation 4's 2 + π gives way to the factor for this inclination and gradient."))
    (factor,) = sheet.work.map(solve_without_scatter, [study], label=Text("Limit analysis"))
    return sheet.value(
        Text("Bearing capacity factor with no scatter"),
        "N_c,det",
        factor,
        name="nc_reference",
        source=Text("upper bound on the fine mesh"),
    )
