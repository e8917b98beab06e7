"""The calculation sheet of `slope.stability`."""

from collections.abc import Iterator
from contextlib import suppress
from functools import partial

from shosa.checks import Citation, NotConverged, OutOfScope, Sheet, Text, check
from shosa.mechanics.slices import Reliability, SearchResult, Slip, SlopeModel, analyse, assess, search
from shosa.mechanics.slices.sheet import (
    factor_map,
    section_plot,
    warn_of_section,
    write_reliability,
    write_search,
    write_slices,
    write_surface,
)
from shosa_slope.stability.criteria import require_factor, require_reliability
from shosa_slope.stability.design import write_design
from shosa_slope.stability.inputs import StabilityInputs

_NOTABLY_LOWER = 0.98


@check(
    "slope.stability",
    title=Text("Slope stability by the method of slices"),
    citation=Citation(
        authors="Fredlund, D. G. & Krahn, J.",
        year=1977,
        title="Comparison of slope stability methods of analysis",
        publication="Canadian Geotechnical Journal 14(3), 429–439",
    ),
    validity=[
        Text("A long slope of one cross-section, with Mohr-Coulomb strength."),
        Text("Limit equilibrium says nothing of movements, nor of strength that is lost as the soil strains."),
    ],
    assumptions=[Text("One safety factor divides cohesion and friction along the whole surface.")],
    example="""
        # A cutting in two invented soils, with a road behind its crest.
        method = "bishop"      # or fellenius, modified_fellenius, janbu, spencer, morgenstern_price
        search = "circular"    # or composite, noncircular; or give surface = { centre = [x, y], radius = r }
        required_safety_factor = 1.2
        reliability = { method = "monte_carlo", samples = 20000, seed = 1 }
        target_failure_probability = 0.05
        section.ground = [[0, 0], [15, 0], [31, 8], [55, 8]]   # m, with x to the right and y up
        section.base = -6      # the level below which nothing slips
        section.water_table = [[0, -0.5], [15, -0.5], [31, 3], [55, 4]]
        section.strip_loads = [{ start = 33, end = 43, pressure = 10 }]
        section.layers = [
          { name = "sand", unit_weight = 18, cohesion = 4, friction_angle = { mean = 32, cov = 0.08 } },
          { name = "clay", unit_weight = 19, cohesion = { mean = 11, cov = 0.25 }, top = [
            [0, 3], [55, 5],
          ], friction_angle = { mean = 20, cov = 0.1 } },
        ]
    """,
)
def stability(inputs: StabilityInputs, sheet: Sheet) -> None:
    """Safety factor and failure probability of a section, on a given surface or on the worst that a search finds."""
    model = inputs.model()
    warn_of_section(sheet, model)
    for assumption in _assumptions(inputs):
        sheet.assume(assumption)

    sheet.heading(Text("Critical surface") if inputs.search else Text("Given slip surface"))
    slip, found = _solve(inputs, model)
    sheet.figure(Text("Section and slip surface"), section_plot(model, slip))
    if found:
        write_search(sheet, found)
        _warn_of_deep_crack(sheet, model, found)
    write_surface(sheet, slip)
    if found:
        sheet.figure(
            Text("Least factor found between each exit and entry, shaded up to twice the least"), factor_map(found)
        )

    sheet.heading(Text("Safety factor"))
    factor = write_slices(sheet, slip)
    if inputs.required_safety_factor is not None:
        limit_state = Text("Slope stability: safety factor")
        require_factor(sheet, limit_state, factor, inputs.required_safety_factor, [found] if found else [])
    if inputs.factor_set:
        write_design(inputs, sheet, model, partial(_solve, inputs))
    if inputs.reliability:
        _reliability(inputs, inputs.reliability, sheet, model, found or slip)


def _solve(inputs: StabilityInputs, model: SlopeModel) -> tuple[Slip, SearchResult | None]:
    if inputs.surface:
        return analyse(model, inputs.surface.shape(), inputs.method), None
    found = search(model, inputs.method, inputs.search or "circular", inputs.search_limits)
    return found.critical, found


def _warn_of_deep_crack(sheet: Sheet, model: SlopeModel, found: SearchResult) -> None:
    """A crack that is deeper than the soil's tension takes driving weight away, and hides shallower slips."""
    if model.section.tension_crack is None:
        return
    with suppress(OutOfScope, NotConverged):
        whole = search(model.with_section(tension_crack=None), found.critical.method, limits=found.limits, quick=True)
        if whole.critical.factor < _NOTABLY_LOWER * found.critical.factor:
            sheet.warn(
                Text(
                    "Without the crack the factor is lower, {factor:.3f}. Make the crack shallower, or check the "
                    "slope without it as well.",
                    factor=whole.critical.factor,
                )
            )


def _assumptions(inputs: StabilityInputs) -> Iterator[Text]:
    section = inputs.section
    if section.water_table:
        yield Text(
            "Pore pressure is the vertical head below the water table, with water of {weight} kN/m³. "
            "Water above the ground presses on it.",
            weight=section.water_unit_weight,
        )
    if section.pore_pressure_ratio or any(layer.pore_pressure_ratio for layer in section.layers):
        yield Text("Where $r_u$ is given, pore pressure is $r_u$ times the weight of the soil above, without loads.")
        if section.water_table:
            yield Text("Under ponded water, the pond's pressure is added to that from $r_u$.")
    elif not section.water_table:
        yield Text("There is no pore pressure.")
    if inputs.seismic_coefficient:
        yield Text("The seismic force acts on the soil alone, at each slice's centroid, in the direction of sliding.")
    if section.tension_crack:
        yield Text("Every surface starts from the bottom of the crack. Slips that stay above it are not checked.")
    if any(layer.anisotropy for layer in section.layers):
        yield Text(
            "In an anisotropic layer, cohesion is that of a specimen cut at $β$ = |$α$ − $f$| from the vertical, "
            "where $α$ is the inclination of the slip plane."
        )


def _reliability(
    inputs: StabilityInputs, options: Reliability, sheet: Sheet, model: SlopeModel, found: Slip | SearchResult
) -> None:
    sheet.heading(Text("Failure probability"))
    if isinstance(found, SearchResult) and found.unsolved_factor is not None:
        raise NotConverged(
            Text(
                "A probability would leave out worse circles on which this method has no solution. Use Bishop's method."
            )
        )
    assessment = assess(model, found, options, work=sheet.work)
    probability, index = write_reliability(sheet, assessment)
    if options.surface == "search" and options.method == "form":
        sheet.figure(Text("Surface with the least reliability index"), section_plot(model, assessment.slip))

    require_reliability(inputs, sheet, assessment, probability, index)
