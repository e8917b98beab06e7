"""The inputs that describe a wall, a cut and a relocation."""

from typing import Annotated, Any, Self

from pydantic import model_validator

from shosa.checks import InputModel, Length, LineForce, Ratio, Text, Unit, UnitWeight, entry
from shosa.mechanics.lines import Points
from shosa.mechanics.slices import Reinforcement
from shosa_slope.flow.inputs.section import Drain, Sealing
from shosa_slope.retaining.inputs import SoilInput

LARGEST_COST = 1e18


def cost_entry(label: Text, symbol: str = "", **more: Any) -> Any:
    """A cost or a rate, in the project's one unit of money."""
    return entry(label, symbol, ge=0, le=LARGEST_COST, **more)


class Works(InputModel):
    """Priced as in equation 32: unit_rate × length × the area in the section."""

    length: Length | None = entry(Text("Length of the works"), "l", default=None, gt=0, help="Along the slope's toe.")
    unit_rate: Ratio | None = cost_entry(Text("Cost of 1 m³"), "r", default=None, help="Goes with length.")

    @model_validator(mode="after")
    def _priced(self) -> Self:
        if (self.length is None) != (self.unit_rate is None):
            raise ValueError("length and unit_rate go together")
        return self


class WallInput(Works):
    position: Length = entry(Text("Position of the wall"), "x_w", help="The x of its back, the face towards the slope.")
    height: Length = entry(
        Text("Height of the wall"),
        "H_w",
        gt=0,
        le=50,
        plausible=(0.5, 15),
        help="From its base. Where the top stands above the ground behind, level backfill is added.",
    )
    base_width: Length = entry(Text("Base width"), "B", gt=0, le=50, plausible=(0.3, 12))
    top_width: Length | None = entry(Text("Top width"), default=None, gt=0, le=50, help="Default: the base width.")
    embedment: Length = entry(Text("Depth of cover in front"), "D_f", ge=0, le=50)
    area: Annotated[float, Unit("m²")] | None = entry(
        Text("Area of the wall's section"), default=None, gt=0, help="For a wall that is no trapezium, such as an L."
    )
    unit_weight: UnitWeight = entry(Text("Unit weight of the wall"), "γ_c", default=23, gt=0, le=100)
    weight: LineForce | None = entry(
        Text("Weight of the wall"),
        "W",
        default=None,
        gt=0,
        help="In place of area × unit_weight, as for an L wall that carries soil.",
    )
    backfill: SoilInput | None = entry(
        Text("Backfill"), default=None, help="For the earth thrust. Default: the layers against the wall's back."
    )

    @model_validator(mode="after")
    def _stands_up(self) -> Self:
        if self.embedment > self.height:
            raise ValueError("embedment cannot exceed height, which is measured from the base")
        if self.area is not None and self.area > self.height * max(self.base_width, self.top_width or 0):
            raise ValueError("area cannot exceed height × width. It is that of the section, in m²")
        return self


class CutInput(Works):
    ground: Points = entry(
        Text("Line of the cut"), help="Ground above this line is removed, within the line's own x range."
    )


class BarsCost(InputModel):
    """unit_rate × length × the metres of bar in each metre along the slope."""

    length: Length = entry(Text("Length of the works"), "l", gt=0, help="Along the slope's toe.")
    unit_rate: Ratio = cost_entry(Text("Cost of 1 m of bar"), "r")


class Relocation(InputModel):
    position: Length = entry(Text("Position of the asset"), "x_a", help="The x of its edge nearest the slope.")


class Measures(InputModel):
    """What an option builds. Each key is acted on in `design.build`."""

    wall: WallInput | None = entry(Text("Retaining wall"), default=None)
    cut: CutInput | None = entry(Text("Cut"), default=None)
    relocation: Relocation | None = entry(Text("Relocation"), default=None)
    reinforcement: tuple[Reinforcement, ...] = entry(
        Text("Reinforcement"), default=(), help="Nails or anchors, as in a section. They are placed after any cut."
    )
    drains: tuple[Drain, ...] = entry(Text("Drain"), default=(), help="As in a section's seepage.")
    sealing: tuple[Sealing, ...] = entry(Text("Sealing"), default=(), help="As in a section's seepage.")
