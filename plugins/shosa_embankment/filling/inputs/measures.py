"""What may be added to a fill, to hold it up or to hasten its settlement."""

from typing import Annotated, Any, Self, TypeAlias

from pydantic import model_validator

from shosa.checks import InputModel, Length, LineForce, Ratio, Stress, Text, Unit, entry

Days: TypeAlias = Annotated[float, Unit("day")]


def filling_time() -> Any:
    """For `filling_time: Days | None`."""
    return entry(
        Text("Time taken to place it"),
        default=None,
        ge=0,
        le=36_500,
        plausible=(0, 1000),
        help="The load rises evenly over this time. Left out, it is placed at once.",
    )


class Preload(InputModel):
    """Fill that stands on the crest for a time, at the side slope."""

    height: Length = entry(
        Text("Height of the preload"), "H_p", gt=0, le=30, plausible=(0.3, 8), help="Above the crest."
    )
    filling_time: Days | None = filling_time()
    waiting_time: Days = entry(
        Text("Waiting time"), gt=0, le=36_500, plausible=(10, 2000), help="From the end of placing it to its removal."
    )


class Berm(InputModel):
    """A counterweight of the same fill, with the same side slope."""

    height: Length = entry(Text("Height of the berm"), "H_b", ge=0.05, le=100, plausible=(0.3, 10))
    width: Length = entry(
        Text("Width of the berm"), "B_b", ge=0.05, le=200, plausible=(1, 50), help="Of its level top."
    )


class Geosynthetic(InputModel):
    """A sheet under the fill. Its force is divided by the safety factor, as the soil's strength is."""

    tensile_capacity: LineForce = entry(
        Text("Design tensile strength"),
        "T_d",
        gt=0,
        plausible=(20, 1500),
        help="After creep and damage, and at a strain that the ground can follow.",
    )
    interaction: Ratio = entry(
        Text("Coefficient of interaction"),
        "C_i",
        gt=0,
        le=1,
        plausible=(0.4, 1),
        help="The share of the soil's strength that each face of the sheet takes up against pull-out.",
    )


class TreatedZone(InputModel):
    """Improved ground, such as deep mixing, as one composite soil."""

    start: Length = entry(
        Text("Start of the zone"), "x_1", ge=-100, help="From each toe inward. Outside the toe it is negative."
    )
    end: Length | None = entry(Text("End of the zone"), "x_2", default=None, help="The centre line unless given.")
    depth: Length = entry(Text("Depth of the zone"), "D", ge=0.05)
    undrained_strength: Stress | None = entry(
        Text("Composite undrained strength"),
        "c_t",
        default=None,
        gt=0,
        plausible=(10, 1000),
        help="Of columns and soil together, for the checks of stability. The zone gains no strength.",
    )
    constrained_modulus: Stress | None = entry(
        Text("Composite constrained modulus"),
        "M_t",
        default=None,
        gt=0,
        plausible=(2000, 1e6),
        help="Of columns and soil together. Left out, the zone settles as untreated ground.",
    )

    def span(self, base_width: float) -> tuple[float, float]:
        """On the left of the centre line, in m from the toe."""
        return self.start, base_width / 2 if self.end is None else min(self.end, base_width / 2)

    @model_validator(mode="after")
    def _has_width(self) -> Self:
        if self.end is not None and self.end <= self.start:
            raise ValueError("end must lie further from the toe than start")
        return self
