"""The inputs that describe a slope under rain."""

from typing import Self

from pydantic import field_validator, model_validator

from shosa.checks import InputModel, Length, Text, entry
from shosa.mechanics.slices import Method, Reliability, SearchKind, SearchLimits, Section, SlopeModel, Surface
from shosa_slope.climate.inputs import ClimateInputs, Years
from shosa_slope.unsaturated_soil.inputs import Wetting
from shosa_slope.unsaturated_soil.layer import for_drawing

# The safety factor of every sample at every saturation is held in memory.
MOST_SAMPLES = 1_000_000


class Asset(InputModel):
    position: Length = entry(Text("Position of the asset"), "x_a", help="The x of its edge nearest the slope.")
    least_retreat: Length = entry(
        Text("Least retreat of each slip"),
        default=0.5,
        ge=0.05,
        plausible=(0.1, 5),
        help="How far behind the last scarp the next slip must start.",
    )


class RainedSlope(ClimateInputs):
    """A slope, the rain on it, and what counts as failure."""

    section: Section = entry(Text("Section"))
    method: Method = entry(Text("Method of slices"), default="bishop")
    surface: Surface | None = entry(
        Text("Given slip surface"), default=None, help="Without it, failure on any surface counts."
    )
    search: SearchKind = entry(Text("Kind of search"), default="circular")
    search_limits: SearchLimits | None = entry(
        Text("Limits of the search"), default=None, help="entry and exit bind the first slip; least_depth binds all."
    )
    wetting: Wetting = entry(Text("Wetting"))
    asset: Asset | None = entry(
        Text("Asset behind the crest"), default=None, help="With it, failure means that slips work back to the asset."
    )
    service_life: Years = entry(Text("Service life"), "t", ge=1, le=10_000, plausible=(1, 300))
    reliability: Reliability = entry(
        Text("Sampling"),
        default=Reliability(method="monte_carlo"),
        help="Monte Carlo only, without a random field, and with at most 1,000,000 samples.",
    )

    @field_validator("reliability")
    @classmethod
    def _counted(cls, reliability: Reliability) -> Reliability:
        if reliability.method != "monte_carlo":
            raise ValueError(
                'this check follows the same samples through every rainfall, so write method = "monte_carlo". '
                "For a small probability, raise samples to about 100 divided by it"
            )
        if reliability.random_field is not None:
            raise ValueError("this check takes each layer as uniform: leave out random_field")
        if reliability.samples > MOST_SAMPLES:
            raise ValueError(f"samples must be at most {MOST_SAMPLES:,} for this check")
        return reliability

    @model_validator(mode="after")
    def _fits_the_section(self) -> Self:
        try:
            self.section.layer_index(self.wetting.layer)
        except ValueError as error:
            raise ValueError(f"wetting.layer: {error}") from None
        self.reliability.check_against(
            for_drawing(SlopeModel(self.section), self.wetting.layer, self.wetting.strengths)
        )
        if self.search_limits is not None:
            self.search_limits.check_against(self.section)
        if self.asset is not None:
            self.require_inside("asset.position", self.asset.position)
        if self.surface is not None and self.asset is None and self.search_limits is not None:
            raise ValueError("search_limits has no effect on a given surface: leave one of them out")
        if self.surface is not None and self.reliability.surface == "search":
            raise ValueError('reliability.surface = "search" cannot go with a given surface: leave one of them out')
        return self

    def require_inside(self, key: str, x: float) -> None:
        left, right = sorted((self.section.ground[0][0], self.section.ground[-1][0]))
        if not left < x < right:
            raise ValueError(f"{key} is {x:g} m, but must lie inside the section, between {left:g} and {right:g} m")
