"""What the cores must meet: the inputs, and all that a design's result brings along."""

import math
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from shosa.checks import InputError, Origin, Quantity, Sheet, Text, Verdict
from shosa.checks.formula import maximum
from shosa_cement_ground.core_acceptance import equations
from shosa_cement_ground.core_acceptance.inputs import CoreAcceptanceInputs
from shosa_cement_ground.reliability.equations import strength_for_cores

_COLUMNS = "cement_ground.columns"
_DESIGNS = ("cement_ground.bearing_capacity", "cement_ground.overdesign", _COLUMNS)
_SHEAR_STRENGTHS = ("design_strength", "required_mean_strength")


@dataclass(frozen=True, eq=False)
class Requirement:
    """`cores` are the strengths to compare with `strength`. `obstacles` are reasons why none of them can pass.

    `low` is a second, lower strength and the percentage that may fall below it.
    """

    cores: NDArray[np.float64]
    strength: Quantity
    allowable: float | None
    cov: float | None
    obstacles: tuple[Text, ...] = ()
    low: tuple[Quantity, Quantity] | None = None


def write_requirement(inputs: CoreAcceptanceInputs, sheet: Sheet) -> Requirement:
    """The stricter of the inputs and of the design that either of them comes from."""
    typed = Requirement(
        np.array(inputs.core_strengths),
        sheet.input("design_strength"),
        inputs.allowable_percent_defective,
        inputs.strength_cov,
    )
    design = _design(sheet)
    rise = 0.0 if design is None else _rise(design)
    if inputs.core_depths is not None and not rise:
        sheet.warn(Text("No design with a strength gradient is referred to, so core_depths is not used."))
    if design is None:
        return typed
    sheet.heading(Text("What the design requires"))
    requirement = _write_design(sheet, typed, design)
    return _write_reduction(inputs, sheet, requirement, rise) if rise else requirement


def _design(sheet: Sheet) -> Origin | None:
    origins = filter(None, map(sheet.origin, ("design_strength", "allowable_percent_defective")))
    designs = [origin for origin in origins if origin.result.check in _DESIGNS]
    if len({design.result.id for design in designs}) > 1:
        raise InputError("design_strength and allowable_percent_defective must come from the same design.")
    strength = sheet.origin("design_strength")
    if strength is not None and strength.result.check == _COLUMNS and strength.name != "specified_strength":
        raise InputError(f"design_strength: cores are held to the columns' specified_strength, not '{strength.name}'.")
    if designs and designs[0].name in _SHEAR_STRENGTHS:
        raise InputError(
            f"design_strength: '{designs[0].name}' is a shear strength, and cores are tested in compression. "
            "Refer to the design's design_unconfined_strength, or type twice the value."
        )
    return designs[0] if designs else None


def _rise(design: Origin) -> float:
    """The share by which the design's mean strength rises in each metre."""
    if "relative_gradient" not in design.result.values:
        return 0.0
    return float(design.result.values["relative_gradient"].value) / design.inputs.quantity("footing_width").value


def _write_design(sheet: Sheet, typed: Requirement, design: Origin) -> Requirement:
    found = design.result.values

    def taken(name: str, symbol: str) -> Quantity:
        source = Text("from the check {id}", id=design.result.id)
        return sheet.value(found[name].label, symbol, float(found[name].value), found[name].unit, source=source)

    if "strength_cov" in found:
        cov = float(found["strength_cov"].value)
        if typed.cov is not None and not math.isclose(typed.cov, cov):
            raise InputError(f"strength_cov: the design assumed {cov:g}. Drop strength_cov, or change the design.")
        typed = replace(typed, cov=cov)
    if "allowable_percent_defective" not in found:
        return typed
    allowable = taken("allowable_percent_defective", "p_a").value
    if typed.allowable is not None:
        typed = replace(typed, allowable=min(typed.allowable, allowable))
    is_columns = design.result.check == _COLUMNS
    if is_columns:
        low = taken("low_strength", "q_low"), taken("allowable_percent_low", "p_low")
        typed = replace(typed, allowable=typed.allowable or allowable, low=low)
        sheet.assume(Text("The cores' strengths are those at 28 days, since the design counts the later gain itself."))
    is_sound = design.result.verdict == Verdict.PASS if is_columns else "governing_overdesign_factor" in found
    if not is_sound:
        reason = Text("Not demonstrated: the design shows no strength that meets all its criteria.")
        return replace(typed, obstacles=(reason,))
    if is_columns:
        strength = maximum(typed.strength, taken("specified_strength", "q_spec"))
    elif "design_unconfined_strength" in found:
        strength = maximum(typed.strength, taken("design_unconfined_strength", "q_ud,d"))
    else:
        factors = taken("governing_overdesign_factor", "F_o,all"), taken("required_overdesign_factor", "F_o,req")
        strength = strength_for_cores(typed.strength, *factors)
    raised = sheet.formula(Text("Design strength for the cores"), "q_ud,all", strength, "kPa", basis="design")
    return replace(typed, strength=raised)


def _write_reduction(inputs: CoreAcceptanceInputs, sheet: Sheet, requirement: Requirement, rise: float) -> Requirement:
    if inputs.core_depths is None:
        reason = Text(
            "Not demonstrated: the design's strength rises with depth. "
            "Give core_depths, with 0 for a core that is already reduced to the surface."
        )
        return replace(requirement, obstacles=(*requirement.obstacles, reason))
    sheet.note(
        Text(
            "The design's strength rises with depth, so each core below is divided by 1 + {rise} $z$, with $z$ in m.",
            rise=rise,
        )
    )
    cores = equations.surface_equivalent(requirement.cores, np.array(inputs.core_depths), rise)
    return replace(requirement, cores=cores)
