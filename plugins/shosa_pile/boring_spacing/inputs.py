"""Inputs of `pile.boring_spacing`."""

from typing import Annotated, Self, TypeAlias

from pydantic import model_validator

from shosa.checks import InputModel, Length, Ratio, Text, entry
from shosa.sitedata import FromTable, SiteInput
from shosa_pile.ground.inputs import HALF_THE_SCALE
from shosa_pile.spatial.sheet import HORIZONTAL_DISTANCE
from shosa_pile.spatial.statistics import TYPICAL_HORIZONTAL

Stations: TypeAlias = Annotated[tuple[Length, ...], FromTable("chainage")]

_MOST_STATIONS = 5000


class BoringSpacingInputs(InputModel):
    coefficient_cov: Ratio = entry(
        Text("Coefficient of variation of the resistance coefficient"),
        "V_α",
        gt=0,
        le=2,
        plausible=(0.1, 0.7),
        help="The thesis illustrates 0.18 and 0.30.",
    )
    n_cov: Ratio = entry(
        Text("Coefficient of variation of N"),
        "V_N",
        gt=0,
        le=2,
        plausible=(0.1, 0.9),
        help="Of the layer that gives most of the resistance. From pile.spt_statistics, take predictive_cov.",
    )
    correlation_distance: Length = entry(
        HORIZONTAL_DISTANCE, "a", default=TYPICAL_HORIZONTAL, ge=0.1, le=1e4, plausible=(5, 400), help=HALF_THE_SCALE
    )
    borehole_stations: Stations | None = entry(
        Text("Stations of the boreholes"), default=None, ge=-1e7, le=1e7, help="This or site sites the next borehole."
    )
    site: SiteInput | None = entry(Text("Site"), default=None, help="Only holes with penetration tests count.")
    least_borehole_depth: Length | None = entry(
        Text("Least depth of a useful borehole"),
        default=None,
        gt=0,
        le=500,
        help="With site: shallower holes, which would not reach the pile tips, do not count.",
    )
    pier_stations: Stations | None = entry(
        Text("Stations of the piers"),
        default=None,
        ge=-1e7,
        le=1e7,
        help="The next borehole is then chosen for the piers, not for the whole route between the outer boreholes.",
    )

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.pier_stations is not None or (self.borehole_stations is not None and self.site is not None):
            self.exactly_one("borehole_stations", "site")
        for name in ("borehole_stations", "pier_stations"):
            if (stations := getattr(self, name)) is not None and not 1 <= len(stations) <= _MOST_STATIONS:
                raise ValueError(f"{name} needs from 1 to {_MOST_STATIONS} stations")
        if self.least_borehole_depth is not None and self.site is None:
            raise ValueError("least_borehole_depth selects among the logs of site. Drop it, or give site")
        return self
