"""The composite strengths that a stability check takes."""

from collections.abc import Sequence

from shosa.checks import Expression, Quantity, Sheet, Text
from shosa.checks.formula import minimum
from shosa_cement_ground.columns.equations import material as equations
from shosa_cement_ground.columns.equations.ground import Stratum
from shosa_cement_ground.columns.inputs import ColumnsInputs
from shosa_cement_ground.columns.sheet.material import given, write_variability


def write_slip_strengths(inputs: ColumnsInputs, sheet: Sheet, strata: Sequence[Stratum], strength: Quantity) -> None:
    """Of the walls, and of the columns in each undrained layer. Nothing where there is neither."""
    soils = {part.number: soil for part in strata if part.treated and (soil := part.layer.undrained_strength)}
    if inputs.walls is None and not soils:
        return
    sheet.heading(Text("Composite strengths for a slip"))
    label = Text("Safety factor that a slip must have")
    factor = sheet.value(label, "F_s", inputs.slip_safety_factor, name="slip_safety_factor", source=given(), digits=3)
    sheet.assume(
        Text(
            "No slip is searched for here. The composite strengths hold in a stability check that requires "
            "a safety factor of at least {factor:g}.",
            factor=factor.value,
        )
    )
    variability = write_variability(sheet, "slip_safety_factor")
    if inputs.walls is not None:
        walls = equations.wall_strength(sheet.input("walls.area_ratio"), strength, variability)
        label = Text("Composite strength of the walls")
        sheet.formula(label, "s_wall", walls, "kPa", name="wall_strength", basis="design")
    if soils:
        _write_centre(sheet, soils, minimum(equations.LONE_COLUMN_STRENGTH, variability * strength))


def _write_centre(sheet: Sheet, soils: dict[int, float], counted: Expression) -> None:
    column = sheet.formula(Text("Strength that a lone column counts for"), "s_col", counted, "kPa")
    found = [
        sheet.formula(
            Text("Composite strength under the middle, layer {number}", number=number),
            f"s_centre,{number}",
            equations.centre_strength(sheet.input("area_ratio"), column, Quantity("s_soil", soil, "kPa")),
            "kPa",
            name=f"centre_strength_{number}",
            basis="design",
        )
        for number, soil in soils.items()
    ]
    sheet.value(
        Text("Composite strength under the middle"),
        "s_centre",
        min(map(float, found)),
        "kPa",
        name="centre_strength",
        basis="design",
        source=Text("least of the layers"),
    )
