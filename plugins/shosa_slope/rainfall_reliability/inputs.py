"""Inputs of `slope.rainfall_reliability`. `slope.countermeasures` takes the same description of the slope."""

from typing import Annotated, Literal, Self

from pydantic import field_validator, model_validator

from shosa.checks import InputModel, Length, Millimetres, Percent, Ratio, Stress, Text, Unit, common, entry
from shosa.mechanics.slices import Method, Reliability, SearchKind, SearchLimits, Section, SlopeModel, Surface
from shosa.sitedata import FromTable
from shosa_slope.cohesion_estimate.inputs import Grading, in_per_cent, saturation_entry, void_ratio_entry
from shosa_slope.design_rainfall.inputs import ClimateInputs, Years, design_storm_entry
from shosa_slope.rainfall_reliability.wetting import for_drawing

# The safety factor of every sample at every saturation is held in memory.
MOST_SAMPLES = 1_000_000
LEAST_TESTS_FOR_SCATTER = 5


class WettedCohesion(InputModel):
    """A line, a table of tests or an estimate."""

    intercept: Stress | None = entry(
        Text("Intercept of the cohesion line"),
        "c_0",
        default=None,
        gt=0,
        plausible=(2, 1000),
        help="The mean cohesion is intercept + per_percent × saturation.",
    )
    per_percent: Stress | None = entry(
        Text("Change of cohesion for 1 % of saturation"), "c_1", default=None, le=0, plausible=(-10, 0)
    )
    tests: Annotated[tuple[tuple[Percent, Stress], ...], FromTable("saturation", "cohesion")] | None = entry(
        Text("Shear tests: saturation (%), cohesion (kPa)"), default=None, ge=0
    )
    fit: Literal["line", "interpolate"] | None = entry(
        Text("Fitting method"),
        default=None,
        help='For tests: a least-squares "line", the default, or "interpolate" between the means at each saturation.',
    )
    estimate: Grading | None = entry(
        Text("Estimate from the grading"), default=None, help="Equations 1 to 5, which give the scatter too."
    )
    cov: Ratio | None = entry(
        Text("Coefficient of variation of the cohesion"),
        "V_c",
        default=None,
        ge=0,
        le=2,
        plausible=(0.05, 0.6),
        help="Give this or sd. Without either, a line through five or more tests takes their scatter about it.",
    )
    sd: Stress | None = entry(Text("Standard deviation of the cohesion"), "σ_c", default=None, ge=0)
    distribution: Literal["normal", "lognormal"] = entry(Text("Distribution"), default="normal")

    @field_validator("tests")
    @classmethod
    def _saturations(cls, tests: tuple[tuple[float, float], ...]) -> tuple[tuple[float, float], ...]:
        saturations = {in_per_cent(saturation) for saturation, _ in tests}
        if len(saturations) < 2:
            raise ValueError("needs tests at two or more saturations, each written [saturation, cohesion]")
        if max(saturations) > 100:
            raise ValueError(f"has a saturation of {max(saturations):g} %. Write each test as [saturation, cohesion]")
        return tests

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        self.exactly_one("intercept", "tests", "estimate")
        if (self.intercept is None) != (self.per_percent is None):
            raise ValueError("intercept and per_percent go together")
        if self.fit is not None and self.tests is None:
            raise ValueError("fit applies only to tests")
        scatters = sum(value is not None for value in (self.cov, self.sd))
        if self.estimate is not None:
            if scatters or self.distribution != "normal":
                raise ValueError("the estimate sets the scatter: leave out cov, sd and distribution")
        elif scatters == 2:
            raise ValueError("give only one of cov or sd")
        elif not scatters and (self.fit == "interpolate" or len(self.tests or ()) < LEAST_TESTS_FOR_SCATTER):
            raise ValueError("give the scatter of the cohesion as cov or sd. The paper suggests a cov of 0.2 to 0.4")
        return self


class Wetting(InputModel):
    layer: str = entry(Text("Wetted layer"), help="Its cohesion and unit weight are replaced throughout.")
    thickness: Length | None = entry(
        Text("Thickness that holds the rain"),
        "D",
        default=None,
        ge=0.01,
        le=100,
        plausible=(0.3, 15),
        help="Of equation 10. Or give area and length. With none of these, both are measured on the dry slope's slip.",
    )
    area: Annotated[float, Unit("m²")] | None = entry(Text("Area of the ground that may slip"), "A", default=None, gt=0)
    length: Length | None = entry(Text("Length of the slope that may slip"), "L", default=None, gt=0)
    void_ratio: Ratio = void_ratio_entry()
    specific_gravity: Ratio = entry(Text("Specific gravity"), "G_s", gt=1, le=6, plausible=(2.3, 3))
    initial_saturation: Percent = saturation_entry(Text("Saturation before the rain"), "S_ri")
    cohesion: WettedCohesion = entry(Text("Cohesion against saturation"))

    _in_per_cent = field_validator("initial_saturation")(in_per_cent)

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if (self.area is None) != (self.length is None):
            raise ValueError("area and length go together")
        if self.thickness is not None and self.area is not None:
            raise ValueError("give thickness, or area and length, but not both")
        line = self.cohesion
        if line.intercept and line.per_percent and line.intercept + line.per_percent * self.initial_saturation <= 0:
            raise ValueError(
                "the cohesion line is below zero before any rain falls. "
                "per_percent is the change for 1 % of saturation. Give both their units: a bare number is in kPa"
            )
        return self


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
        Text("Given slip surface"), default=None, help="Without it, the critical surface is found at each saturation."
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
        self.reliability.check_against(for_drawing(SlopeModel(self.section), self.wetting.layer))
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


class RainfallReliabilityInputs(RainedSlope):
    design_storm: Millimetres | None = design_storm_entry(
        "The storm whose working is shown in full. Default: the likeliest worst rainfall of the service life."
    )
    target_failure_probability: Ratio | None = common.target_failure_probability()
