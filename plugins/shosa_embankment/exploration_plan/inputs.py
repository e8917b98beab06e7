"""Inputs of `embankment.exploration_plan`."""

from typing import Literal, Self

from pydantic import model_validator

from shosa.checks import Flag, InputModel, Length, Ratio, Text, entry
from shosa.sitedata import SiteInput


class ExplorationPlanInputs(InputModel):
    """The route of an embankment, and any logs along it."""

    length: Length = entry(Text("Length of the embankment"), "L", gt=0, le=100_000, plausible=(20, 30_000))
    terrain: Literal["plain", "mountain"] = entry(
        Text("Terrain"), help="A borehole every 200 m on a plain, and every 100 m among mountains."
    )
    start_chainage: Length = entry(Text("Chainage at the start"), default=0.0)
    site: SiteInput | None = entry(Text("Site"), default=None, help="The logs of the boreholes made so far.")
    soft_clay_n_value: Ratio | None = entry(
        Text("Greatest N value of soft clay"),
        default=None,
        ge=0,
        le=30,
        plausible=(2, 10),
        help="Clay this soft gets thin-wall sampling. 4 unless given.",
    )
    least_layer_thickness: Length | None = entry(
        Text("Thinnest layer that counts"),
        default=None,
        ge=0,
        le=5,
        plausible=(0, 2),
        help="Thinner seams do not change the profile type. They still count for the sampling method.",
    )
    require_complete: Flag = entry(
        Text("Judge the exploration"),
        default=False,
        help="Fail unless there are enough boreholes, no stretch is unexplored, and each confirms the bearing layer.",
    )

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.require_complete and self.site is None:
            raise ValueError("require_complete judges the borehole logs: give them as site")
        return self
