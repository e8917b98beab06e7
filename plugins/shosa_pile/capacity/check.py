"""The calculation sheet of `pile.capacity`."""

from collections.abc import Iterator
from itertools import pairwise

from shosa.checks import InputError, OutOfScope, Sheet, Text, check
from shosa_pile.capacity import route_sheet
from shosa_pile.capacity.assessment import Assessment, Brief, Demand
from shosa_pile.capacity.doubts import write_doubts
from shosa_pile.capacity.grounds import ground_at, typed_ground
from shosa_pile.capacity.inputs import CapacityInputs
from shosa_pile.capacity.pile_sheet import write_pile
from shosa_pile.capacity.resistance_sheet import write_rule
from shosa_pile.capacity.rules import Rule
from shosa_pile.capacity.tables import Pier
from shosa_pile.capacity.updating import Updating
from shosa_pile.capacity.updating_sheet import write_tests
from shosa_pile.ground.section import Section
from shosa_pile.layout import listed
from shosa_pile.sources import matsui

_DEEP_PROFILE = 50.0


@check(
    "pile.capacity",
    title=Text("Axial resistance of bored piles"),
    citation=matsui(Text("equations 2.2, 2.5 and 3.32")),
    validity=[
        Text("One vertical bored pile in compression, in sand, gravel and clay that penetration tests describe."),
        Text(
            "Group effects, negative skin friction, liquefaction, settlement and the strength of the pile itself "
            "are not checked."
        ),
    ],
    assumptions=[
        Text("The layer boundaries are taken as known, so their error is not in $β$."),
        Text("Gravel counts as sand on the shaft."),
        Text("The pile's own weight is not added to the load, unless the rule's equation has it."),
    ],
    example="""
        # An invented profile. For a route of piers give site = { files = ["logs/"] } and
        # piers = [{ station = 0 }, { station = 25 }] in place of layers.
        rule = "jra-1990"      # or jsce-1986, aij-1988, matsui-1992, jra-2017; or ec7-da2 with resistance_rule
        support = "friction"
        diameter = 1.2         # m
        length = 30            # m
        load = 2800            # kN on one pile
        layers = [             # cov is the error of each layer's estimated N
          { soil = "clay", thickness = 4, n_value = { mean = 2, cov = 0.15 } },
          { soil = "clay", thickness = 6, n_value = { mean = 8, cov = 0.15 } },
          { soil = "sand", thickness = 10, n_value = { mean = 22, cov = 0.15 } },
          { soil = "clay", thickness = 14, n_value = { mean = 18, cov = 0.15 }, overconsolidated = true },
        ]
        target_reliability_index = 3
    """,
)
def capacity(inputs: CapacityInputs, sheet: Sheet) -> None:
    """Resistance, reliability and shortest length of a pile in a typed profile, or of every pier along a route."""
    if inputs.site is None:
        _one_pile(inputs, sheet)
    else:
        correlation = inputs.correlation.model() if inputs.correlation else None
        _route(inputs, sheet, Section(inputs.site, inputs.greatest_borehole_distance, correlation=correlation))


def _brief(inputs: CapacityInputs, sheet: Sheet, section: Section | None) -> Brief:
    sheet.heading(Text("Design rule"))
    confirmed = bool(inputs.recalled_values_confirmed)
    rule = source = Rule.of(sheet.factor_set("pile", inputs.rule, confirmed=confirmed))
    if not rule.has_formula:
        sheet.note(rule.factors.title)
        source = Rule.of(sheet.factor_set("pile", str(inputs.resistance_rule), confirmed=confirmed))
    formula = source.formula(
        inputs.support, bentonite=inputs.drilling_fluid == "bentonite", tip_factor=inputs.tip_factor
    )
    brief = Brief(inputs, rule, source, formula, Updating(inputs, section) if inputs.load_tests else None)
    write_rule(sheet, brief)
    return brief


def _one_pile(inputs: CapacityInputs, sheet: Sheet) -> None:
    brief = _brief(inputs, sheet, None)
    _warn_of_depths(sheet, [layer.thickness for layer in inputs.layers or ()])
    ground = typed_ground(
        inputs.layers or (), inputs.head_depth or 0, (other.layers for other in inputs.further_profiles)
    )
    demand = Demand("", inputs.diameter, inputs.length or ground.depth, inputs.load, inputs.variable_load or 0)
    assessment = Assessment(brief, ground, demand)
    if brief.updating:
        write_tests(sheet, brief.updating, [assessment])
    sheet.heading(Text("Resistance"))
    write_doubts(sheet, [assessment])
    write_pile(sheet, assessment, governs=True)


def _warn_of_depths(sheet: Sheet, thicknesses: list[float]) -> None:
    rising = all(upper < lower for upper, lower in pairwise(thicknesses))
    if rising and len(thicknesses) > 2 and sum(thicknesses) > _DEEP_PROFILE:
        sheet.warn(
            Text(
                "Each layer is thicker than the last, and they reach {depth} m. Check that these are thicknesses, "
                "not depths.",
                depth=sum(thicknesses),
            )
        )


def _route(inputs: CapacityInputs, sheet: Sheet, section: Section) -> None:
    levels = [pier.head_level for pier in inputs.piers] + [test.head_level for test in inputs.load_tests]
    if not section.levelled and any(level is not None for level in levels):
        raise InputError("head_level needs the ground levels of the logs. Give site.ground_levels, or use head_depth.")
    brief = _brief(inputs, sheet, section)
    assessments, refusals = [], []
    for pier, demand in _demands(inputs):
        try:
            assessments.append(Assessment(brief, ground_at(section, inputs, pier.station, pier.head_level), demand))
        except OutOfScope as refusal:
            refusals.append((demand, refusal.reason))
    route_sheet.write_ground(sheet, section, assessments)
    if brief.updating:
        write_tests(sheet, brief.updating, assessments)
    route_sheet.write_piers(sheet, assessments, refusals)
    if assessments:
        write_doubts(sheet, assessments)
        worst = route_sheet.governing(assessments)
        sheet.heading(Text("Pier {name} in full", name=worst.demand.name))
        sheet.finding(Text("Governing pier"), worst.demand.name, name="governing_pier")
        write_pile(sheet, worst, governs=False)
        route_sheet.write_all_layers(sheet, assessments)
    if refusals:
        names = listed([demand.name for demand, _ in refusals])
        raise OutOfScope(
            Text(
                "No verdict for {names}. At {first}: {reason}",
                names=names,
                first=refusals[0][0].name,
                reason=refusals[0][1],
            )
        )


def _demands(inputs: CapacityInputs) -> Iterator[tuple[Pier, Demand]]:
    for number, pier in enumerate(inputs.piers, 1):
        variable_load = inputs.variable_load if pier.variable_load is None else pier.variable_load
        demand = Demand(
            name=pier.name or f"P{number}",
            diameter=pier.diameter or inputs.diameter,
            length=pier.length or inputs.length,
            load=pier.load or inputs.load,
            variable_load=variable_load or 0,
            station=pier.station,
        )
        yield pier, demand
