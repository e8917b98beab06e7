"""One hole: its ground, its tests and its figure."""

from typing import Any

from shosa.checks import Column, Sheet, Text, Wording
from shosa_ground.liquefaction.equations.assessment import (
    Assessment,
    Finding,
    Rule,
    counted_factor,
    is_untested,
    potential_of,
    wet_range,
)
from shosa_ground.liquefaction.equations.highway import Highway
from shosa_ground.liquefaction.figures import SOILS, factor_plot, log_plot

_EXEMPTIONS = {
    "dry": Text("Above the water"),
    "rock": Text("Rock"),
    "stated": Text("Stated not to liquefy"),
    "plastic": Text("Plastic soil"),
    "coarse": Text("Too coarse"),
}
_FROM = Column(heading=Text("From depth"), unit="m", decimals=2)
_TO = Column(heading=Text("To depth"), unit="m", decimals=2)


def write_hole(sheet: Sheet, rule: Rule, assessment: Assessment) -> None:
    """Every stretch with the values that it took, and then the working of those that have an N."""
    name = assessment.column.name
    sheet.heading(Text("Borehole {name}", name=name) if name else Text("The ground and its tests"))
    sheet.figure(Text("The log, and $F_L$ against depth"), log_plot(assessment), factor_plot(assessment), columns=2)
    columns = [
        _FROM,
        _TO,
        Column(heading=Text("Soil")),
        Column(heading=Text("$N$"), decimals=1),
        Column(heading=Text("$γ_t$"), unit="kN/m³", decimals=1),
        Column(heading=Text("Specimen"), unit="m", decimals=2),
        Column(heading="FC", unit="%", decimals=1),
        Column(heading=Text("$I_p$"), decimals=1),
        Column(heading=Text("$D_50$"), unit="mm", decimals=3),
        Column(heading=Text("$D_10$"), unit="mm", decimals=3),
        Column(heading=Text("Outcome")),
    ]
    sheet.table(Text("The ground, stretch by stretch"), columns, (_ground(assessment, f) for f in assessment.findings))
    if counted := [finding for finding in assessment.findings if not finding.exemption]:
        _write_working(sheet, rule, assessment, counted)


def _ground(assessment: Assessment, finding: Finding) -> tuple[Any, ...]:
    top, bottom, stratum, blows = finding.stretch
    soil: Wording = Text("Below the log")
    weight = None
    if stratum:
        soil = stratum.name if stratum.name not in ("", stratum.soil) else SOILS[stratum.soil]
        weight = stratum.saturated_unit_weight if bottom > assessment.column.water_depth else stratum.unit_weight
    depth, grading = finding.specimen
    return (top, bottom, soil, blows and blows.n_value, weight, depth, *grading, _outcome(finding))


def _outcome(finding: Finding) -> Text:
    if finding.exemption:
        return _EXEMPTIONS[finding.exemption]
    if is_untested(finding):
        return Text("Untested")
    return Text("Liquefies") if finding.working["F_L"] <= 1 else Text("Does not liquefy")


def _write_working(sheet: Sheet, rule: Rule, assessment: Assessment, findings: list[Finding]) -> None:
    shown: dict[str, tuple[Wording, int]]
    if isinstance(rule, Highway):
        shown = {"N_a": (Text("$N_a$"), 2), "R_L": (Text("$R_L$"), 3), "R": (Text("$R$"), 3), "L": (Text("$L$"), 3)}
    else:
        shown = {"N_60": (Text("$N_60$"), 2), "n": (Text("$n$"), 2), "CRR": ("CRR", 3), "CSR": ("CSR", 3)}
    columns = [
        _FROM,
        _TO,
        Column(heading=Text("$z$"), unit="m", decimals=2),
        Column(heading=Text("$σ_v$"), unit="kPa", decimals=1),
        Column(heading=Text("$σ'_v$"), unit="kPa", decimals=1),
        *(Column(heading=heading, decimals=decimals) for heading, decimals in shown.values()),
        Column(heading=Text("$F_L$"), decimals=3),
        Column(heading=Text("$P_L$"), decimals=2),
    ]
    column, rows = assessment.column, []
    for finding in findings:
        point = finding.point
        place = (point.depth, point.total_stress, point.effective_stress) if point else (None, None, None)
        working = map(finding.working.get, shown)
        counted = (counted_factor(finding), potential_of(column, finding))
        rows.append((*map(float, wet_range(column, finding)), *place, *working, *counted))
    footer = (Text("Total"), *[None] * (len(columns) - 2), assessment.potential)
    name = f"factors:{column.name}" if column.name else "factors"
    sheet.table(Text("$F_L$ and $P_L$ of the saturated ground"), columns, rows, footer=footer, name=name)
