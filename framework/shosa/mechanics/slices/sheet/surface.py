"""The search, the surface that it found, and what a reader should know about them."""

from collections.abc import Mapping

import numpy as np

from shosa.checks import Column, Sheet, Text
from shosa.mechanics.slices.analysis import Slip
from shosa.mechanics.slices.kernels.equilibrium import LEAST_M_ALPHA
from shosa.mechanics.slices.model import SlopeModel
from shosa.mechanics.slices.searching import Limit, SearchResult
from shosa.mechanics.slices.sheet.names import named
from shosa.mechanics.slices.surfaces import Circle

_LIMIT_WARNINGS: Mapping[Limit, Text] = {
    "entry": Text("The critical surface lies on a limit of the entry range. A lower factor may lie beyond it."),
    "exit": Text("The critical surface lies on a limit of the exit range. A lower factor may lie beyond it."),
    "least_depth": Text("The critical surface lies on the limit of least depth. A shallower one may be weaker."),
    "below": Text("The critical surface lies on the limit of the level it must reach. A higher one may be weaker."),
    "edge": Text(
        "The critical surface ends at the edge of the section. Extend the section: it may hide a lower factor."
    ),
    "base": Text("The critical surface touches the base. The result holds only if the ground below it is firm."),
    "surface": Text(
        "The critical slip is very thin or small. To check larger ones, set a least depth or an entry range."
    ),
}
# Crossings and tensions below these shares are left unmentioned.
_NOTABLE_CROSSING, _NOTABLE_TENSION = 0.005, 0.25


def write_search(sheet: Sheet, found: SearchResult, *, prefix: str | None = "") -> None:
    kinds = {
        "circular": Text("search among circles"),
        "composite": Text("search among circles that may follow the base"),
        "noncircular": Text("search among circles and polylines"),
    }
    sheet.value(
        Text("Surfaces tried"), "n_s", found.tried, name=named(prefix, "surfaces_tried"), source=kinds[found.kind]
    )
    sheet.value(
        Text("Surfaces rejected"),
        "n_r",
        found.rejected,
        name=named(prefix, "surfaces_rejected"),
        source=Text(
            "{inadmissible} inadmissible, {idle} not driven, {unsolved} with no solution",
            inadmissible=found.inadmissible,
            idle=found.not_driven,
            unsolved=found.not_converged,
        ),
    )
    warn_of_limits(sheet, found)


def warn_of_limits(sheet: Sheet, found: SearchResult) -> None:
    """Whatever may have kept a search from the true minimum."""
    for limit in found.on_limits:
        sheet.warn(_LIMIT_WARNINGS[limit])
    if found.unsolved_factor is not None:
        sheet.warn(
            Text(
                "This method has no solution on a circle for which Bishop's gives only {factor:.3f}. "
                "A tension crack often restores it.",
                factor=found.unsolved_factor,
            )
        )


def write_surface(sheet: Sheet, slip: Slip, *, prefix: str | None = "") -> None:
    """Enough to draw the surface again, or to give it as an input."""
    source = Text("geometry of the surface")

    def write(label: Text, symbol: str, value: float, name: str, unit: str = "m", decimals: int = 2) -> None:
        value = 0.0 if abs(value) < 5e-4 else value
        digits = max(1, decimals + 1 + int(np.floor(np.log10(abs(value) or 1))))
        sheet.value(label, symbol, value, unit, name=named(prefix, name), source=source, digits=digits)

    if isinstance(slip.surface, Circle):
        write(Text("Centre of the circle"), "x_0", slip.axis[0], "centre_x", decimals=3)
        write(Text("Centre of the circle"), "y_0", slip.axis[1], "centre_y", decimals=3)
        write(Text("Radius"), "R", slip.radius, "radius", decimals=3)
    write(Text("Entry, the upper end"), "x_en", slip.entry[0], "entry_x")
    write(Text("Entry, the upper end"), "y_en", slip.entry[1], "entry_y")
    write(Text("Exit, the lower end"), "x_ex", slip.exit[0], "exit_x")
    write(Text("Exit, the lower end"), "y_ex", slip.exit[1], "exit_y")
    if slip.crack_depth:
        write(Text("Depth of the crack"), "z_c", slip.crack_depth, "crack_depth")
    write(Text("Greatest depth of the slip"), "d", slip.depth, "slip_depth")
    write(Text("Length of the slip surface"), "L", slip.length, "slip_length")
    write(Text("Area of the sliding mass"), "A", slip.area, "slip_area", "m²")
    if not isinstance(slip.surface, Circle):
        corners = slip.path[1:, :2] * (-slip.direction, 1)
        sheet.table(
            Text("Corners of the slip surface"),
            [
                Column(heading=Text("No.")),
                *(Column(heading=axis, unit="m", decimals=3) for axis in (Text("$x$"), Text("$y$"))),
            ],
            [(number, *corner) for number, corner in enumerate(corners, start=1)],
            name=named(prefix, "surface"),
        )


def warn_of_slip(sheet: Sheet, slip: Slip) -> None:
    """Signs that the method's answer on this surface is doubtful."""
    slices, section = slip.slices, slip.model.section
    ordinary = slip.solved_by in ("fellenius", "modified_fellenius")
    if slip.crack_depth and section.tension_crack is None:
        sheet.warn(
            Text("The surface ends below the ground. A vertical crack, with no strength, is assumed above its end.")
        )
    if not ordinary and np.any(
        (slices.m_alpha < LEAST_M_ALPHA) & (slices.inclination < 0) & (slices.friction_angle > 0)
    ):
        sheet.warn(Text("$m_α$ is below 0.2 near the exit, where the method then overstates the normal force."))
    if slip.solved_by == "fellenius" and np.any(slices.pore_pressure * slices.width > 0.55 * slices.vertical):
        sheet.warn(
            Text("Under such high pore pressure, Fellenius's method can understate the factor by a wide margin.")
        )
    if (ordinary or slip.solved_by == "bishop") and not isinstance(slip.surface, Circle):
        sheet.warn(
            Text(
                "On a polyline this method depends on the centre of moments, here ({x:.2f}, {y:.2f}). "
                "Spencer's method does not.",
                x=slip.axis[0],
                y=slip.axis[1],
            )
        )
    if slip.solved_by in ("spencer", "morgenstern_price"):
        if -slices.thrust.min() > max(_NOTABLE_TENSION * slices.thrust.max(), 0.01 * slices.weight.sum()):
            sheet.warn(
                Text(
                    "The solution needs a tension of {force:.3g} kN/m between slices. Consider a tension crack.",
                    force=-slices.thrust.min(),
                )
            )
        if slip.interslice_scale < (-0.2 if isinstance(slip.surface, Circle) else 0.03):
            sheet.warn(
                Text("The shear between slices is nil or reversed on this surface, so the factor may be too low.")
            )


def warn_of_section(sheet: Sheet, model: SlopeModel) -> None:
    """Things that the rules of a section allow, but that are often slips of the pen."""
    geometry, section = model.geometry, model.section
    hidden = (geometry.tops - geometry.given_tops).max(axis=2) * (geometry.given_tops.max(axis=2) > geometry.base)
    for layer, area, overlap in zip(section.layers, geometry.layer_areas(), hidden.max(axis=1), strict=False):
        if area == 0:
            sheet.warn(Text("Layer {name} lies wholly below the base, and plays no part.", name=layer.name))
        elif overlap > _NOTABLE_CROSSING * np.ptp(geometry.tops):
            sheet.warn(
                Text(
                    "The top of a later layer crosses above the top of {name}, and the later layer takes its place "
                    "there. Check this against the drawing.",
                    name=layer.name,
                )
            )
        if 0 < layer.friction_angle.mean < 1.5:
            sheet.warn(Text("The friction angle of {name} is very small. Give it in degrees.", name=layer.name))
    if section.water_table:
        left, right = sorted((section.water_table[0][0], section.water_table[-1][0]))
        if any(not left <= x <= right for x, _ in section.ground):
            sheet.warn(Text("The water table does not span the section. It is continued level beyond its ends."))
