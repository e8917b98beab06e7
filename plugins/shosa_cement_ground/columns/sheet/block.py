"""The treated block: the forces on it, sliding and overturning."""

from typing import NamedTuple

from shosa.checks import Column, OutOfScope, Quantity, Sheet, Text
from shosa_cement_ground.columns.equations import block as equations
from shosa_cement_ground.columns.equations.block import Block
from shosa_cement_ground.columns.figures import pressure_plot
from shosa_cement_ground.columns.sheet.material import given


class Base(NamedTuple):
    """What acts at the tips: the effective normal force, its lever from the toe, the thrust, and the side shear."""

    normal: Quantity
    lever: Quantity
    thrust: Quantity
    side_shear: Quantity


def write_sliding(sheet: Sheet, block: Block, depth: float) -> None:
    """On the plane that has the least to spare."""
    if any(stratum.effective_stress(stratum.bottom) <= 0 for stratum in block.strata):
        raise OutOfScope(Text("The ground is lighter than water. Give total unit weights, not submerged ones."))
    sheet.heading(Text("Sliding of the treated block"))
    sheet.own_method(
        Text(
            "The walls and the soil between them act as one block. As in FHWA's procedure, every soil strength is "
            "first divided by $F$, so each check below needs only equilibrium. Rankine's pressures act on both faces. "
            "The block may slide at its tips, or take the ground along down to any lower boundary."
        )
    )
    label = Text("Width of the treated block")
    sheet.value(label, "B", block.width, "m", name="wall_width", source=given())
    sheet.figure(Text("Total pressures on the block, with mobilised strengths"), pressure_plot(block, depth))
    planes = equations.sliding_planes(block)
    columns = [
        Column(heading=Text("Layer")),
        Column(heading=Text("Depth"), unit="m", decimals=2),
        Column(heading=Text("Active thrust $P_a$"), unit="kN/m", decimals=1),
        Column(heading=Text("Passive resistance $P_p$"), unit="kN/m", decimals=1),
        Column(heading=Text("Shear on the plane $R$"), unit="kN/m", decimals=1),
        Column(heading=Text("$P_a$/($P_p$ + $R$)"), decimals=3),
    ]
    sheet.table(Text("Planes of sliding"), columns, ([*plane, plane.utilisation] for plane in planes), name="sliding")
    worst = max(planes, key=lambda plane: plane.utilisation)
    source = Text("from the table")
    active = sheet.value(
        Text("Thrust on the worst plane"), "P_a", worst.active, "kN/m", name="sliding_force", source=source
    )
    resistance = Quantity("P_p", worst.passive, "kN/m") + Quantity("R", worst.shear, "kN/m")
    total = sheet.formula(Text("Resistance on that plane"), "R_all", resistance, "kN/m", name="sliding_resistance")
    sheet.require_at_most(Text("Sliding of the treated block"), active, total)


def write_overturning(sheet: Sheet, block: Block, depth: float) -> Base | None:
    """About the toe of the block. None if it overturns, since then no pressure under it is in equilibrium."""
    sheet.heading(Text("Overturning of the treated block"))
    active, passive, weight = block.active(depth), block.passive(depth), block.weight(depth)
    side, uplift = Quantity("V_s", block.side_shear(depth), "kN/m"), Quantity("U", block.uplift(depth), "kN/m")
    width = sheet.input("walls.width")
    columns = [
        Column(heading=Text("Force on the block")),
        Column(heading=Text("Size of the force"), unit="kN/m", decimals=1),
        Column(heading=Text("Lever from the toe"), unit="m", decimals=3),
        Column(heading=Text("Moment about the toe"), unit="kN·m/m", decimals=1),
    ]
    rows = [
        [Text("Active thrust $P_a$"), active.size, active.moment / active.size, active.moment],
        [Text("Passive resistance $P_p$"), passive.size, passive.moment / passive.size, passive.moment],
        [Text("Weight of block and fill $W$"), weight.size, weight.moment / weight.size, weight.moment],
        [Text("Shear on each face $V_s$"), side, width, side * width],
        [Text("Uplift $U$"), uplift, width / 2, uplift * width / 2],
    ]
    sheet.table(Text("Forces down to the tips of the walls"), columns, rows, name="forces")
    overturning = sheet.value(
        Text("Overturning moment"),
        "M_a",
        active.moment,
        "kN·m/m",
        name="overturning_moment",
        source=Text("from the table"),
    )
    moment = equations.resisting_moment(
        Quantity("M_p", passive.moment), Quantity("M_W", weight.moment), side, uplift, width
    )
    resisting = sheet.formula(Text("Resisting moment"), "M_r", moment, "kN·m/m", name="resisting_moment")
    sheet.require_at_most(Text("Overturning of the treated block"), overturning, resisting)
    if overturning.value >= resisting.value:
        sheet.require(
            Text("Bearing under the block"),
            False,
            remark=Text("The resultant falls outside the base. Widen the block."),
        )
        return None
    normal = sheet.formula(Text("Effective force on the base"), "N", Quantity("W", weight.size) - uplift, "kN/m")
    lever = equations.resultant_lever(resisting, overturning, normal, width)
    thrust = equations.base_thrust(Quantity("P_a", active.size), Quantity("P_p", passive.size))
    needed = equations.needed_side_shear(side, resisting, overturning, normal, width)
    return Base(
        normal,
        sheet.formula(Text("Its lever from the toe"), "x_N", lever, "m", name="resultant_lever"),
        sheet.formula(Text("Horizontal force on the base"), "T", thrust, "kN/m"),
        sheet.formula(Text("Side shear that is called on"), "V_m", needed, "kN/m"),
    )
