"""Inputs of `slope.countermeasures`."""

from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from shosa.checks import InputModel, Length, LineForce, Ratio, Text, Unit, UnitWeight, common, entry
from shosa.mechanics.lines import Points
from shosa_slope.rainfall_reliability.inputs import RainedSlope

MOST_OPTIONS = 200
_LARGEST_COST = 1e18


def _cost(label: Text, symbol: str = "", **more: Any) -> Any:
    return entry(label, symbol, ge=0, le=_LARGEST_COST, **more)


class Works(InputModel):
    """Priced as in equation 32: unit_rate × length × the area in the section."""

    length: Length | None = entry(Text("Length of the works"), "l", default=None, gt=0, help="Along the slope's toe.")
    unit_rate: Ratio | None = _cost(Text("Cost of 1 m³"), "r", default=None, help="Goes with length.")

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


class Relocation(InputModel):
    position: Length = entry(Text("Position of the asset"), "x_a", help="The x of its edge nearest the slope.")


class CostItem(InputModel):
    name: str = entry(Text("Item"))
    unit_rate: Ratio = _cost(Text("Cost of 1 m³"), "r")
    volume: Annotated[float, Unit("m³")] = entry(Text("Volume"), "V", ge=0, le=1e9)


class Option(InputModel):
    name: Annotated[str, Field(min_length=1, max_length=60)] = entry(Text("Name"))
    construction_cost: Ratio | None = _cost(
        Text("Fixed sum"), default=None, help="The priced volumes of items, wall and cut are added to it."
    )
    items: tuple[CostItem, ...] = entry(Text("Priced volume"), default=())
    failure_probability: Ratio | None = entry(
        Text("Lifetime failure probability"),
        "P_F*",
        default=None,
        ge=0,
        le=1,
        help="Without it the probability is computed on `slope`, with any wall, cut and relocation.",
    )
    wall: WallInput | None = entry(Text("Retaining wall"), default=None)
    cut: CutInput | None = entry(Text("Cut"), default=None)
    relocation: Relocation | None = entry(Text("Relocation"), default=None)

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        measures = [key for key in ("wall", "cut", "relocation") if getattr(self, key) is not None]
        if measures and self.failure_probability is not None:
            raise ValueError(f"give failure_probability, or {measures[0]} to have it computed, but not both")
        priced = self.items or any(works and works.unit_rate is not None for works in (self.wall, self.cut))
        if self.construction_cost is None and not priced:
            raise ValueError("has no cost. Give construction_cost (0 for doing nothing), or a unit_rate and length")
        return self


class CountermeasuresInputs(InputModel):
    failure_cost: Ratio = entry(
        Text("Cost of a failure"), "C_F", gt=0, le=_LARGEST_COST, help="In the same unit as every other cost."
    )
    currency: str | None = entry(Text("Unit of cost"), default=None, help='Only a label, such as "10,000 yen".')
    target_failure_probability: Ratio | None = common.target_failure_probability()
    slope: RainedSlope | None = entry(
        Text("Existing slope"),
        default=None,
        help="For computed options: the keys of slope.rainfall_reliability, without its storm and target.",
    )
    options: Annotated[tuple[Option, ...], Field(max_length=MOST_OPTIONS)] = entry(Text("Option"))

    @model_validator(mode="after")
    def _options_fit(self) -> Self:
        if not self.options:
            raise ValueError("options needs at least 1 entry")
        names = [option.name for option in self.options]
        for number, option in enumerate(self.options, start=1):
            key = f"options[{number}]"
            if names.count(option.name) > 1:
                raise ValueError(f"two options are called '{option.name}'. Give each its own name")
            if option.failure_probability is not None:
                continue
            if self.slope is None:
                raise ValueError(f"{key} needs a failure_probability, or a slope on which to compute it")
            if option.wall is not None:
                self.slope.require_inside(f"{key}.wall.position", option.wall.position)
            if option.relocation is not None:
                if self.slope.asset is None:
                    raise ValueError(f"{key}.relocation needs slope.asset, the position that it moves from")
                self.slope.require_inside(f"{key}.relocation.position", option.relocation.position)
        return self
