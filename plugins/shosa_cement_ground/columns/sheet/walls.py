"""The walls themselves: their layout, the clay between them, and the stresses in them."""

from collections.abc import Sequence
from typing import NamedTuple

from shosa.checks import Expression, Quantity, Sheet, Text
from shosa_cement_ground.columns.equations import walls as equations
from shosa_cement_ground.columns.equations.bearing import Strip
from shosa_cement_ground.columns.equations.ground import Stratum
from shosa_cement_ground.columns.sheet.block import Base
from shosa_cement_ground.columns.sheet.material import Material


class Layout(NamedTuple):
    """A wall's least and mean thickness, and the spacing of the walls."""

    chord: Quantity
    thickness: Quantity
    spacing: Quantity


def write_layout(sheet: Sheet) -> Layout:
    """What follows from the diameter, the overlap and the area ratio."""
    sheet.heading(Text("Layout of the walls"))
    diameter, overlap = sheet.input("walls.diameter"), sheet.input("walls.overlap")
    angle = sheet.formula(Text("Angle of the overlap"), "β", equations.chord_angle(diameter, overlap), "rad")
    chord = sheet.formula(Text("Thickness where two columns meet"), "c", equations.chord(diameter, angle), "m")
    mean = sheet.formula(Text("Mean thickness of a wall"), "b", equations.mean_thickness(diameter, overlap, angle), "m")
    spacing = mean / sheet.input("walls.area_ratio")
    return Layout(chord, mean, sheet.formula(Text("Spacing of the walls"), "s", spacing, "m", name="wall_spacing"))


def write_extrusion(sheet: Sheet, strata: Sequence[Stratum], layout: Layout, pressure: Quantity) -> None:
    """Of the run of clay layers that is most easily squeezed out. Nothing where no clay is treated."""
    width, gap = sheet.input("walls.width"), layout.spacing - layout.thickness

    def resistance(prism: equations.Prism) -> Expression:
        strengths = Quantity("c_e", prism.strength), Quantity("c_f", prism.face_strength)
        height = Quantity("H_e", prism.bottom - prism.top)
        found: Expression = equations.extrusion_resistance(*strengths, height, width, gap)
        return found

    worst = min(equations.prisms(strata), key=lambda prism: resistance(prism).value, default=None)
    if worst is None:
        return
    title = Text("Extrusion of clay between the walls")
    sheet.heading(title)
    sheet.own_method(
        Text(
            "The clay from {top:g} to {bottom:g} m is the most easily squeezed out. It is $H_e$ high, with the mean "
            "strength $c_e$, and $c_f$ on its top and bottom.",
            top=worst.top,
            bottom=worst.bottom,
        )
    )
    factor = sheet.formula(
        Text("Safety factor against extrusion"), "F_e", resistance(worst) / pressure, name="extrusion_safety_factor"
    )
    sheet.require_at_least(title, factor, sheet.input("required_safety_factor"))


def write_stresses(sheet: Sheet, material: Material, layout: Layout, base: Base, depth: float) -> Strip:
    """Crushing at the toe, and shear on vertical planes. Returns the load under the toe of one wall."""
    sheet.heading(Text("Stresses in the walls"))
    sheet.own_method(
        Text(
            "The base takes no tension. Walls and soil share its mean pressure, and the walls alone carry the rest. "
            "The toe is taken as unconfined. A vertical plane shears where two columns meet."
        )
    )
    width, factor = sheet.input("walls.width"), sheet.input("required_safety_factor")
    strength = material.variability * material.strength
    edge = sheet.formula(
        Text("Pressure at the edge of the base"),
        "q_max",
        equations.edge_pressure(base.normal, base.lever, width),
        "kPa",
    )
    toe = equations.toe_pressure(base.normal, edge, width, sheet.input("walls.area_ratio"))
    toe = sheet.formula(Text("Pressure under the toe of a wall"), "q_toe", toe, "kPa", name="toe_pressure")
    crushing = sheet.formula(Text("Allowable compressive stress"), "q_c", 2 * strength / factor, "kPa")
    sheet.require_at_most(Text("Crushing at the toe of a wall"), toe, crushing)
    title = Text("Shear on vertical planes")
    shear = equations.vertical_shear_stress(base.side_shear, base.normal, base.lever, width, Quantity("H", depth))
    shear = sheet.formula(title, "τ_v", shear, "kPa", name="vertical_shear_stress")
    allowable = strength * layout.chord / (layout.spacing * factor)
    allowable = sheet.formula(Text("Allowable shear stress"), "τ_all", allowable, "kPa", name="allowable_shear_stress")
    sheet.require_at_most(title, shear, allowable)
    return Strip(layout.thickness.value, toe.value, buried=True)
