"""The inputs that describe a slope under rain."""

from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, TypeAdapter, field_validator, model_validator

from shosa.checks import Count, Flag, InputModel, Length, Ratio, Text, entry
from shosa.mechanics.slices import Method, Reliability, SearchKind, SearchLimits, SlopeModel, Surface
from shosa_slope.climate.inputs import ClimateInputs, Years
from shosa_slope.flow.inputs.section import FlowSection
from shosa_slope.flow.inputs.time import Days
from shosa_slope.unsaturated_soil.inputs import Wetting
from shosa_slope.unsaturated_soil.layer import for_drawing

# The safety factor of every sample at every saturation is held in memory.
MOST_SAMPLES = 1_000_000
# Every pair of their levels meets every storm.
_MOST_UNCERTAIN_LAYERS = 2
_SHAPES = ("uniform", "early", "central", "late")


class Asset(InputModel):
    position: Length = entry(Text("Position of the asset"), "x_a", help="The x of its edge nearest the slope.")
    least_retreat: Length = entry(
        Text("Least retreat of each slip"),
        default=0.5,
        ge=0.05,
        plausible=(0.1, 5),
        help="How far behind the last scarp the next slip must start.",
    )


def _named_or_shares(typed: Any) -> Any:
    if typed in _SHAPES:
        return typed
    shares = TypeAdapter(tuple[Ratio, ...]).validate_python(typed) if isinstance(typed, list | tuple) else ()
    if not any(shares) or len(shares) > 200:
        raise ValueError(f"give one of {', '.join(_SHAPES)}, or the shares of the rain in up to 200 equal periods")
    return shares


class PorePressure(InputModel):
    """The storm that each effective rainfall stands for, as it falls on the section's `seepage`."""

    storm_shape: Annotated[
        Literal["uniform", "early", "central", "late"] | tuple[float, ...], BeforeValidator(_named_or_shares)
    ] = entry(
        Text("Shape of the storm"),
        ge=0,
        help="early, central and late are triangles that peak there. Or list the shares of the rain in equal periods.",
    )
    storm_duration: Days = entry(Text("Duration of the storm"), "t_s", default=1.0, ge=0.04, le=7)
    permeability_levels: Count = entry(
        Text("Levels of an uncertain permeability"),
        default=9,
        ge=3,
        le=41,
        help="An odd number. More of them take longer, and bring the upper confidence limit down.",
    )

    @field_validator("permeability_levels")
    @classmethod
    def _odd(cls, levels: int) -> int:
        if levels % 2 == 0:
            raise ValueError("must be odd, so that one level is the median")
        return levels


class RainedSlope(ClimateInputs):
    """A slope, the rain on it, and what counts as failure."""

    section: FlowSection = entry(Text("Section"))
    method: Method = entry(Text("Method of slices"), default="bishop")
    surface: Surface | None = entry(
        Text("Given slip surface"), default=None, help="Without it, failure on any surface counts."
    )
    search: SearchKind = entry(Text("Kind of search"), default="circular")
    search_limits: SearchLimits | None = entry(
        Text("Limits of the search"), default=None, help="entry and exit bind the first slip; least_depth binds all."
    )
    wetting: Wetting = entry(Text("Wetting"))
    pore_pressure: PorePressure | None = entry(
        Text("Pore pressure from the rain"),
        default=None,
        help="Each storm then soaks into the section's seepage too. This is Shosa's own method, and is the one judged.",
    )
    fixed_water_table: Flag | None = entry(
        Text("The water table does not rise"),
        default=None,
        help="Set it where the water table given is the highest that the service life will see.",
    )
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

    @model_validator(mode="after")
    def _water_fits(self) -> Self:
        section = self.section
        wetted = section.layers[section.layer_index(self.wetting.layer)]
        if wetted.polygon or wetted.law or wetted.piezometric_line:
            raise ValueError("the wetted layer cannot have a polygon, a piezometric_line or another law of strength")
        if section.total_heads or any(layer.suction_strength for layer in section.layers):
            raise ValueError("this check takes no total_heads, and no suction_strength: wetting gives that strength")
        if section.seepage is not None and section.seepage.duration is not None:
            raise ValueError("the section's seepage is the steady flow before a storm: leave out its duration")
        if self.pore_pressure is not None:
            self._require_storm_flow()
        return self

    def _require_storm_flow(self) -> None:
        section = self.section
        if section.seepage is None or all(one.kind != "rainfall" for one in section.seepage.boundaries):
            raise ValueError(
                "pore_pressure needs section.seepage, with the steady rain before a storm as a boundary, "
                'such as { line = "ground", rainfall = "5 mm/day" }'
            )
        section.require_rain_everywhere()
        if self.fixed_water_table or self.permeability is not None:
            raise ValueError("pore_pressure works out what soaks in: leave out fixed_water_table and permeability")
        section.require_water_contents()
        for layer in section.layers:
            if not (layer.retention or layer.specific_yield):
                raise ValueError(f"layer '{layer.name}' needs retention or specific_yield, for pore_pressure")
        if (
            sum(bool(layer.permeability and layer.permeability.is_random) for layer in section.layers)
            > _MOST_UNCERTAIN_LAYERS
        ):
            raise ValueError(f"at most {_MOST_UNCERTAIN_LAYERS} layers may have an uncertain permeability")

    def require_inside(self, key: str, x: float) -> None:
        left, right = sorted((self.section.ground[0][0], self.section.ground[-1][0]))
        if not left < x < right:
            raise ValueError(f"{key} is {x:g} m, but must lie inside the section, between {left:g} and {right:g} m")
