"""Piping and heave, judged against any required factor."""

import math
from functools import partial

from shosa.checks import Quantity, Sheet, Text
from shosa_slope.flow.analysis import Flow
from shosa_slope.flow.inputs.time import DAY
from shosa_slope.flow.sheet import NUMERICAL, require_worst_within
from shosa_slope.seepage.equations import (
    Exit,
    Uplift,
    critical_gradient,
    heave_factor,
    saturated_weights,
    worst_exit,
    worst_uplift,
)
from shosa_slope.seepage.inputs import SeepageInputs


def write_piping(sheet: Sheet, inputs: SeepageInputs, flow: Flow) -> None:
    """The exit gradient against the critical one."""
    sheet.heading(Text("Piping"))
    section, depth, limit_state = inputs.section, inputs.averaged_depth, Text("Piping")
    find = partial(worst_exit, section, flow.problem, depth=depth)
    if (worst := find(flow.fine)) is None:
        _write_absent(sheet, inputs, limit_state, Text("No water comes out of the ground."))
        return
    sheet.own_method(
        Text(
            "The exit gradient is taken at every point where water comes out, with its part normal to the surface "
            "averaged over {depth:.3g} m. The point with the least factor is shown.",
            depth=depth,
        )
    )
    gradient = sheet.value(
        Text("Exit gradient"), "i_e", worst.gradient, name="exit_gradient", source=_place(flow, worst)
    )
    weight = Quantity("γ_sat", max(saturated_weights(section)[worst.layer], section.water_unit_weight), "kN/m³")
    critical = sheet.formula(
        Text("Critical gradient of layer '{name}'", name=section.layers[worst.layer].name),
        "i_c",
        critical_gradient(weight, sheet.input("section.water_unit_weight")),
        name="critical_gradient",
    )
    factor = sheet.formula(
        Text("Safety factor against piping"), "F_p", critical / gradient, name="piping_safety_factor"
    )
    _judge(sheet, inputs, limit_state, factor, find(flow.coarse))


def write_heave(sheet: Sheet, inputs: SeepageInputs, flow: Flow) -> None:
    """The weight of each column of soil against the pressure under it."""
    sheet.heading(Text("Heave"))
    find, limit_state = partial(worst_uplift, inputs.section, flow.problem, depth=inputs.averaged_depth), Text("Heave")
    if (worst := find(flow.fine)) is None:
        _write_absent(sheet, inputs, limit_state, Text("No head is above the ground, or above a pond on it."))
        return
    sheet.note(
        Text(
            "Every vertical column of soil is tried, with any permanent load on it and no friction on its sides. "
            "The one with the least factor is shown."
        )
    )
    sheet.value(Text("Depth of the column"), "z", worst.depth, "m", name="heave_depth", source=_place(flow, worst))
    weight = sheet.value(Text("Buoyant weight of the column"), "σ′_0", worst.weight, "kPa", source=Text("summed"))
    excess = sheet.value(
        Text("Head above the ground or its pond"), "Δh", worst.excess_head, "m", name="excess_head", source=NUMERICAL
    )
    expression = heave_factor(weight, sheet.input("section.water_unit_weight"), excess)
    factor = sheet.formula(Text("Safety factor against heave"), "F_h", expression, name="heave_safety_factor")
    _judge(sheet, inputs, limit_state, factor, find(flow.coarse))


def write_aftermath(sheet: Sheet, inputs: SeepageInputs, flow: Flow) -> None:
    """A duration that stops short of the worst time passes nothing."""
    if not flow.problem.duration or inputs.required_safety_factor is None:
        return
    after = flow.aftermath().fine
    for limit_state, find in ((Text("Piping"), worst_exit), (Text("Heave"), worst_uplift)):
        within, later = (find(inputs.section, flow.problem, run, inputs.averaged_depth) for run in (flow.coarse, after))
        if later is not None:
            least = math.inf if within is None else within.factor
            require_worst_within(sheet, limit_state, least, later.factor, after.times[later.frame])


def _place(flow: Flow, worst: Exit | Uplift) -> Text:
    (x, y), days = worst.point, flow.fine.times[worst.frame] / DAY
    if flow.problem.duration:
        return Text("at ({x:.2f}, {y:.2f}), on day {days:.3g}", x=x, y=y, days=days)
    return Text("at ({x:.2f}, {y:.2f})", x=x, y=y)


def _write_absent(sheet: Sheet, inputs: SeepageInputs, limit_state: Text, reason: Text) -> None:
    sheet.note(reason)
    if inputs.required_safety_factor is not None:
        sheet.require(limit_state, True, remark=reason)


def _judge(
    sheet: Sheet, inputs: SeepageInputs, limit_state: Text, factor: Quantity, coarse: Exit | Uplift | None
) -> None:
    """If halving the mesh raised the load, as much again is allowed for."""
    gain = 1.0 if coarse is None else 1 - factor.value / coarse.factor if coarse.factor > factor.value else 0.0
    if gain > 5e-4:
        label, source = Text("The same, less the error of the mesh"), Text("change from the coarser mesh")
        lower = sheet.value(label, f"{factor.symbol},low", factor.value / (1 + gain), source=source)
        factor = Quantity(lower.symbol, lower.value, name=factor.name)
    if inputs.required_safety_factor is not None:
        sheet.require_at_least(limit_state, factor, inputs.required_safety_factor)
