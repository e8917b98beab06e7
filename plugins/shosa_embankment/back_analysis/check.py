"""The calculation sheet of `embankment.back_analysis`."""

from collections.abc import Callable
from functools import cache, partial

import numpy as np

from shosa.checks import Sheet, Text, check
from shosa.checks.figures import Axis, Level, Line, Mark, Plot, Points
from shosa.mechanics.slices.sheet import warn_of_limits, write_slices, write_surface
from shosa_embankment.back_analysis.inputs import BackAnalysisInputs
from shosa_embankment.back_analysis.solve import GREATEST, LEAST, Root, limit_equilibrium, with_factor, with_ratio
from shosa_embankment.filling import scope
from shosa_embankment.filling.analysis import Embankment
from shosa_embankment.filling.arc_sheet import slip_plot, write_arc_strengths, write_search_rule
from shosa_embankment.filling.consolidation_sheet import write_consolidation
from shosa_embankment.filling.loading import on_placing
from shosa_embankment.filling.strength_sheet import write_corrections, write_layer_factors, write_strength_model
from shosa_embankment.filling.treatment import Treatment
from shosa_embankment.sources import moro_shogaki

_POINTS_ON_CURVE = 9


@check(
    "embankment.back_analysis",
    title=Text("Anisotropy from a failed embankment"),
    citation=moro_shogaki(Text("section 4")),
    validity=scope.VALIDITY,
    assumptions=[
        *scope.ASSUMPTIONS,
        Text("The fill failed as its last stage was placed, on the critical circle, with the mean strengths."),
        Text("Anisotropy alone explains the failure: any other error in the data goes into the result."),
    ],
    example="""
        # An invented failure on peat over clay.
        side_slope = 1.8             # horizontal to 1 vertical
        crest_width = 16             # m, at failure
        fill_unit_weight = 18        # kN/m³
        fill_friction_angle = 30
        stages = [{ height = 3.6 }]  # it failed as the last stage was placed
        anisotropic_layers = ["peat"]
        layers = [
          { name = "peat", thickness = 5, unit_weight = 11, undrained_strength = 15 },
          { name = "clay", thickness = 4, unit_weight = 15, undrained_strength = 25 },
        ]
    """,
)
def back_analysis(inputs: BackAnalysisInputs, sheet: Sheet) -> None:
    """The anisotropy factor, and the ratio q_u(90°)/q_u(0), at which a failed embankment has a safety factor of 1."""
    embankment, state = Embankment(inputs), on_placing(inputs, len(inputs.stages) - 1)

    @cache
    def safety_factor(treat: Callable[[BackAnalysisInputs, float], Treatment], value: float) -> float:
        return embankment.critical(state, treat(inputs, value)).factor

    _approach(inputs, sheet)
    write_search_rule(embankment, sheet)
    by_factor, by_ratio = partial(safety_factor, with_factor), partial(safety_factor, with_ratio)
    isotropic = sheet.value(
        Text("Safety factor with these layers isotropic"),
        "F_iso",
        by_factor(1.0),
        name="isotropic_safety_factor",
        source=Text("search among circles"),
    )
    factor = _root(sheet, by_factor, Text("Anisotropy factor"), "μ_A", "anisotropy_factor")
    ratio = _root(sheet, by_ratio, Text("Strength ratio $q_u$(90°)/$q_u$(0)"), "r", "horizontal_ratio")
    if isotropic.value < 1 or ratio.value > 1:
        sheet.warn(
            Text(
                "The fill fails even with no initial anisotropy, "
                "so this failure is no evidence of weaker horizontal strength."
            )
        )
    sheet.note(Text("For four failures on peat, the paper found factors of 0.49 to 0.70 and ratios of 0.2 to 0.6."))
    sheet.figure(
        Text("Safety factor against the anisotropy factor and the strength ratio"),
        _curve(by_factor, factor, Text("Anisotropy factor $μ_A$")),
        _curve(by_ratio, ratio, Text("Strength ratio $q_u$(90°)/$q_u$(0)")),
        columns=2,
    )
    write_consolidation(inputs, sheet)
    if ratio.found:
        _working(
            embankment,
            sheet,
            with_ratio(inputs, ratio.value),
            Text("Critical circle at $r$ = {ratio:.3f}", ratio=ratio.value),
        )
    else:
        value = factor.value if factor.found else 1.0
        _working(
            embankment, sheet, with_factor(inputs, value), Text("Critical circle at $μ_A$ = {factor:.3f}", factor=value)
        )


def _approach(inputs: BackAnalysisInputs, sheet: Sheet) -> None:
    sheet.heading(Text("Anisotropy at which the safety factor is 1"))
    sought = [inputs.layers[index] for index in inputs.sought]
    sheet.own_method(
        Text(
            "The anisotropy of {names} is sought in two separate ways, with a new search at every trial. The factor "
            "$μ_A$ multiplies the isotropic strength, with any gain at its ratio in compression. The ratio $r$ shapes "
            "the initial strength alone, by Casagrande & Carrillo's $f$ = $r$ + (1 − $r$) cos²($α$ − {angle}°). "
            "Either takes the place of table 1's factor for anisotropy; below, $μ_0$ and $μ_g$ include any $μ_A$.",
            names=", ".join(layer.name for layer in sought),
            angle=inputs.plane_angle,
        )
    )
    if given := [layer.name for layer in sought if layer.anisotropy is not None]:
        sheet.warn(
            Text("The anisotropy given for {names} is set aside, since it is what is sought.", names=", ".join(given))
        )


def _root(sheet: Sheet, safety_factor: Callable[[float], float], label: Text, symbol: str, name: str) -> Root:
    root = limit_equilibrium(safety_factor)
    sheet.finding(Text("{quantity}: some value gives $F$ = 1", quantity=label), root.found, name=name + "_found")
    if root.found:
        sheet.value(label, symbol, root.value, name=name, source=Text("numerical root of $F$ = 1"), digits=3)
    else:
        sheet.warn(
            Text(
                "{quantity}: no value from {least} to {greatest} gives $F$ = 1. The nearest is $F$ = {factor:.3f}, "
                "at {value}. Check the strengths, the section and the mode of failure.",
                quantity=label,
                least=LEAST,
                greatest=GREATEST,
                factor=safety_factor(root.value),
                value=root.value,
            )
        )
    return root


def _curve(safety_factor: Callable[[float], float], root: Root, label: Text) -> Plot:
    values = sorted({*np.linspace(LEAST, max(1.0, root.value), _POINTS_ON_CURVE).tolist(), root.value})
    marks: list[Mark] = [Line(x=values, y=[safety_factor(value) for value in values]), Level(y=1, tone=1)]
    if root.found:
        marks.append(Points(x=[root.value], y=[1], size="large"))
    return Plot(x=Axis(label=label), y=Axis(label=Text("Safety factor $F$")), marks=tuple(marks), height=50)


def _working(embankment: Embankment, sheet: Sheet, treatment: Treatment, title: Text) -> None:
    """One of the answers in full, so that a checker can see that it gives F = 1."""
    inputs = embankment.inputs
    write_strength_model(inputs, sheet, treatment)
    if inputs.correction != "none":
        write_corrections(sheet, [inputs.correction])
    write_layer_factors(inputs, sheet, treatment)
    sheet.heading(title)
    *earlier, state = (on_placing(inputs, stage) for stage in range(len(inputs.stages)))
    found = embankment.search(embankment.model(state, treatment))
    warn_of_limits(sheet, found)
    sheet.figure(title, slip_plot(found.critical))
    write_surface(sheet, found.critical, prefix=None)
    write_arc_strengths(inputs, sheet, state, treatment, found.critical)
    write_slices(sheet, found.critical, prefix=None)
    for before in earlier:
        if (factor := embankment.critical(before, treatment).factor) < min(1, found.critical.factor):
            sheet.warn(
                Text(
                    "With these strengths stage {number} would already have failed, at $F$ = {factor:.3f}. "
                    "If it stood, the gain or the consolidation is overstated.",
                    number=before.stage + 1,
                    factor=factor,
                )
            )
