"""The declaration of `pile.capacity`, and the order of its work."""

from collections.abc import Iterator
from dataclasses import replace

from shosa.checks import InputError, OutOfScope, Sheet, Text, check
from shosa_pile.capacity.equations.assessment import Assessment
from shosa_pile.capacity.equations.basis import Demand, DesignBasis
from shosa_pile.capacity.equations.load_tests import read_load_tests
from shosa_pile.capacity.equations.validation import ground_widening, leave_each_out
from shosa_pile.capacity.inputs.model import CapacityInputs
from shosa_pile.capacity.inputs.tables import Pier
from shosa_pile.capacity.sheet import route
from shosa_pile.capacity.sheet.load_tests import write_tests
from shosa_pile.capacity.sheet.pile import write_pile
from shosa_pile.capacity.sheet.refusals import refuse_unfit_pile, refuse_unknown_ground
from shosa_pile.capacity.sheet.resistance import write_rule
from shosa_pile.capacity.sheet.validation import write_validation
from shosa_pile.capacity.sheet.warnings import warn_of_depths, write_warnings
from shosa_pile.ground.profiles import Ground, ground_at, typed_ground
from shosa_pile.ground.section import Section, SectionOptions, read_section
from shosa_pile.rules.inputs import checked_rule
from shosa_pile.sources import matsui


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
        Text("Typed layers are taken to lie at the pile as typed. Those from logs have the error of their boundaries."),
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
        options = SectionOptions(inputs.greatest_borehole_distance, inputs.strata, correlation)
        _route(inputs, sheet, read_section(inputs.site, options))


def _design_basis(inputs: CapacityInputs, sheet: Sheet, section: Section | None) -> DesignBasis:
    sheet.heading(Text("Design rule"))
    confirmed = bool(inputs.recalled_values_confirmed)
    rule = source = checked_rule(sheet.factor_set("pile", inputs.rule, confirmed=confirmed))
    if not rule.has_formula:
        sheet.note(rule.factors.title)
        source = checked_rule(sheet.factor_set("pile", str(inputs.resistance_rule), confirmed=confirmed))
    formula = source.formula(
        inputs.support, bentonite=inputs.drilling_fluid == "bentonite", tip_factor=inputs.tip_factor
    )
    basis = DesignBasis(
        inputs, rule, source, inputs.with_rock(formula), read_load_tests(inputs, section) if inputs.load_tests else None
    )
    write_rule(sheet, basis)
    return basis


def _assess(basis: DesignBasis, ground: Ground, demand: Demand) -> Assessment:
    refuse_unknown_ground(ground, demand)
    assessment = Assessment(basis, ground, demand)
    refuse_unfit_pile(assessment)
    return assessment


def _one_pile(inputs: CapacityInputs, sheet: Sheet) -> None:
    basis = _design_basis(inputs, sheet, None)
    warn_of_depths(sheet, [layer.thickness for layer in inputs.layers or ()])
    ground = typed_ground(
        inputs.layers or (), inputs.head_depth or 0, (other.layers for other in inputs.further_profiles)
    )
    demand = Demand("", inputs.diameter, inputs.length or ground.depth, inputs.load, inputs.variable_load or 0)
    assessment = _assess(basis, ground, demand)
    if basis.updating:
        write_tests(sheet, basis.updating, [assessment])
    sheet.heading(Text("Resistance"))
    write_warnings(sheet, [assessment])
    write_pile(sheet, assessment, governs=True)


def _route(inputs: CapacityInputs, sheet: Sheet, section: Section) -> None:
    levels = [pier.head_level for pier in inputs.piers] + [test.head_level for test in inputs.load_tests]
    if not section.levelled and any(level is not None for level in levels):
        raise InputError("head_level needs the ground levels of the logs. Give site.ground_levels, or use head_depth.")
    basis = _design_basis(inputs, sheet, section)
    demands = list(_demands(inputs))
    trials = leave_each_out(basis, section, [demand for _, demand in demands])
    basis = replace(basis, ground_widening=ground_widening(trials))
    assessments, refusals = [], []
    for pier, demand in demands:
        try:
            assessments.append(
                _assess(basis, ground_at(section, inputs.reading, pier.station, pier.head_level), demand)
            )
        except OutOfScope as refusal:
            refusals.append((demand, refusal.reason))
    route.write_ground(sheet, section, assessments)
    if basis.updating:
        write_tests(sheet, basis.updating, assessments)
    route.write_piers(sheet, assessments, refusals)
    if assessments:
        write_validation(sheet, trials, basis.ground_widening)
        route.write_governing_pier(sheet, assessments)
    if refusals:
        raise OutOfScope(route.no_verdict(refusals))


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
