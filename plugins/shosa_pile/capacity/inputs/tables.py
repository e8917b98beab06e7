"""The tables within the inputs of `pile.capacity`."""

from typing import Annotated, Self

from pydantic import BeforeValidator, model_validator

from shosa.checks import Force, InputModel, Length, Stress, Text, entry
from shosa_pile.ground import inputs as ground

_HEAD_LEVEL = "Takes the place of head_depth. Give it where the ground at the pile differs from that at the boreholes."


def _as_name(typed: object) -> object:
    return f"{typed:g}" if isinstance(typed, int | float) and not isinstance(typed, bool) else typed


Name = Annotated[str, BeforeValidator(_as_name)]


class Pier(InputModel):
    """What a pier leaves out, it takes from the check."""

    name: Name | None = entry(Text("Name"), default=None)
    station: Length = entry(Text("Station"), ge=-1e7, le=1e7)
    load: Force | None = entry(Text("Load on one pile"), "P", default=None, gt=0, le=1e6, plausible=(50, 50_000))
    variable_load: Force | None = entry(Text("Variable load on one pile"), "Q", default=None, ge=0, le=1e6)
    length: Length | None = entry(Text("Pile length"), "L", default=None, gt=0, le=300, plausible=(3, 100))
    diameter: Length | None = ground.diameter(default=None)
    head_level: Length | None = entry(Text("Level of the pile head"), default=None, ge=-500, le=9000, help=_HEAD_LEVEL)


class Rock(InputModel):
    """Ultimate unit resistances, which no rule here gives."""

    shaft_friction: Stress = entry(Text("Shaft friction in rock"), "f", ge=0, le=5000, plausible=(0, 1000))
    tip_resistance: Stress = entry(Text("Tip resistance in rock"), "q_d", gt=0, le=100_000, plausible=(1000, 20_000))


class Profile(InputModel):
    layers: ground.Layers = entry(Text("Soil layer"))


class LoadTest(InputModel):
    """A test pile and what it measured. What it leaves out, it takes from the check."""

    name: Name | None = entry(Text("Name"), default=None)
    station: Length | None = entry(Text("Station"), default=None, ge=-1e7, le=1e7, help="With site.")
    length: Length | None = entry(Text("Pile length"), "L", default=None, gt=0, le=300, plausible=(3, 100))
    diameter: Length | None = ground.diameter(default=None)
    head_level: Length | None = entry(Text("Level of the pile head"), default=None, ge=-500, le=9000, help=_HEAD_LEVEL)
    layers: ground.Layers | None = entry(
        Text("Soil layer"), default=None, help="From the test pile's head down, in place of the check's ground."
    )
    ultimate_resistance: Force | None = entry(
        Text("Ultimate resistance"),
        "R_u10",
        default=None,
        gt=0,
        le=1e6,
        help="At the head: predictive_ultimate_resistance of pile.load_test. "
        "Where axial forces were measured, give the coefficients instead.",
    )
    sand_coefficient: Stress | None = entry(
        Text("Shaft coefficient in sand"), "α_f,s", default=None, gt=0, le=100, plausible=(0.8, 16), help="Per blow."
    )
    clay_coefficient: Stress | None = entry(
        Text("Shaft coefficient in clay"), "α_f,c", default=None, gt=0, le=300, plausible=(2.5, 60), help="Per blow."
    )
    tip_coefficient: Stress | None = entry(
        Text("Tip coefficient"), "α_p", default=None, gt=0, le=2000, plausible=(20, 400), help="Per blow."
    )

    @property
    def coefficients(self) -> tuple[float | None, ...]:
        return self.sand_coefficient, self.clay_coefficient, self.tip_coefficient

    @model_validator(mode="after")
    def _measured_once(self) -> Self:
        if (self.ultimate_resistance is None) != any(self.coefficients):
            raise ValueError(
                "give either ultimate_resistance, or one or more of sand_coefficient, clay_coefficient and "
                "tip_coefficient. Both together would count the test twice"
            )
        return self
