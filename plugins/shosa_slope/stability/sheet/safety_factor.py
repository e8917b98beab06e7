"""The section, its slip surface and its safety factor."""

from collections.abc import Iterable, Iterator
from contextlib import suppress

from shosa.checks import NotConverged, OutOfScope, Quantity, Sheet, Text
from shosa.mechanics.slices import SearchResult, Slip, SlopeModel, search
from shosa.mechanics.slices.sheet import (
    factor_map,
    section_plot,
    warn_of_section,
    write_search,
    write_slices,
    write_surface,
)
from shosa_slope.stability.inputs import StabilityInputs

_NOTABLY_LOWER = 0.98


def write_assumptions(sheet: Sheet, inputs: StabilityInputs, model: SlopeModel) -> None:
    """Also opens the part on the slip surface, under which a failure to find one is reported."""
    warn_of_section(sheet, model)
    for assumption in _assumptions(inputs):
        sheet.assume(assumption)
    sheet.heading(Text("Critical surface") if inputs.search else Text("Given slip surface"))


def write_safety_factor(sheet: Sheet, inputs: StabilityInputs, slip: Slip, found: SearchResult | None) -> None:
    """The surface and its slices, judged against any required factor. `found` is None for a given surface."""
    sheet.figure(Text("Section and slip surface"), section_plot(slip.model, slip))
    if found:
        write_search(sheet, found)
        _warn_of_deep_crack(sheet, slip.model, found)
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


def require_factor(
    sheet: Sheet, limit_state: Text, factor: Quantity, needed: float, searches: Iterable[SearchResult]
) -> None:
    """Also judges Bishop's factor on a worse circle where the method had no solution."""
    sheet.require_at_least(limit_state, factor, needed)
    unsolved = min((found.unsolved_factor for found in searches if found.unsolved_factor is not None), default=None)
    if unsolved is not None and unsolved < factor.value:
        words = Text("{limit_state}, by Bishop's method where this one has no solution", limit_state=limit_state)
        sheet.require_at_least(words, Quantity(factor.symbol, unsolved), needed)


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
