"""Inputs of `slope.stability`."""

from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, ValidationError, ValidationInfo, model_validator

from shosa.checks import Count, Flag, InputModel, Ratio, Text, common, entry, registered_factor_set
from shosa.mechanics.lines import Points
from shosa.mechanics.slices import (
    Method,
    PointForce,
    RapidDrawdown,
    Reliability,
    SearchKind,
    SearchLimits,
    SlopeModel,
    StripLoad,
    Surface,
)
from shosa_slope.flow.inputs.section import FlowSection
from shosa_slope.situations import Situation

_MOST_VARIABLE_LOADS = 6
_MOST_CASES = 20


FactorSetIds = Annotated[tuple[Annotated[str, registered_factor_set("slope")], ...], BeforeValidator(common.as_list)]


class Loading(InputModel):
    """What sets the design situation, in a check or in one of its load cases."""

    seismic_coefficient: Ratio = entry(
        Text("Horizontal seismic coefficient"),
        "k_h",
        default=0.0,
        ge=0,
        lt=1,
        plausible=(0, 0.5),
        help="Acts on the soil's weight at each slice's centroid, in the direction of sliding.",
    )
    rapid_drawdown: RapidDrawdown | None = entry(
        Text("Rapid drawdown"), default=None, help="In three stages, for the layers that have an undrained_envelope."
    )
    situation: Situation | None = entry(
        Text("Situation"),
        default=None,
        help="Chooses the factor of required_factors. Default: earthquake or drawdown where there is one, else static.",
    )
    required_safety_factor: Ratio | None = common.required_safety_factor()

    def situation_of(self) -> Situation:
        """As given, or as the loads imply."""
        return self.situation or (
            "earthquake" if self.seismic_coefficient else "drawdown" if self.rapid_drawdown else "static"
        )

    @model_validator(mode="after")
    def _shakes(self) -> Self:
        if self.situation == "earthquake" and not self.seismic_coefficient:
            raise ValueError("an earthquake needs a seismic_coefficient above 0")
        return self


class SectionChanges(InputModel):
    name: Annotated[str, Field(min_length=1, max_length=60)] = entry(Text("Name"))
    water_table: Points | None = entry(Text("Water table"), default=None, help="In place of the section's.")
    strip_loads: tuple[StripLoad, ...] | None = entry(
        Text("Strip load"), default=None, help="In place of the section's. [] removes them."
    )


class LoadCase(Loading, SectionChanges):
    """It starts from the section, with neither the check's earthquake nor its drawdown."""

    @property
    def changes(self) -> dict[str, Any]:
        """To the section's fields."""
        return {key: getattr(self, key) for key in ("water_table", "strip_loads") if getattr(self, key) is not None}

    @property
    def is_plain(self) -> bool:
        """Whether it is the section as given, at rest."""
        return self.situation_of() == "static" and not (self.changes or self.rapid_drawdown)

    def check_against(self, section: FlowSection, context: Any) -> None:
        """For a model validator: refuse changes that do not fit the section."""
        if self.water_table and section.total_heads:
            raise ValueError("its water_table would not change the pore pressures, which total_heads gives")
        own = [layer.piezometric_line or layer.pore_pressure_ratio is not None for layer in section.layers]
        if self.water_table and all(own):
            raise ValueError("its water_table would not change the pore pressures, which every layer has of its own")
        if self.changes:
            try:
                section = type(section).model_validate(dict(section) | self.changes, context=context)
            except ValidationError as error:
                raise ValueError(error.errors()[0]["msg"].removeprefix("Value error, ")) from None
        if self.rapid_drawdown:
            self.rapid_drawdown.check_against(section)


class BackAnalysis(InputModel):
    layer: str = entry(Text("Layer"), help="The one whose strength is sought.")
    solve_for: Literal["cohesion", "friction_angle"] = entry(Text("Strength sought"), help="The other stays as typed.")
    safety_factor: Ratio = entry(
        Text("Safety factor of the known slip"), "F_0", default=1.0, ge=0.5, le=1.5, plausible=(0.9, 1.2)
    )
    seismic_coefficient: Ratio | None = entry(
        Text("Seismic coefficient at which it moved"),
        "k_0",
        default=None,
        gt=0,
        lt=1,
        plausible=(0, 0.5),
        help="Only for a slip that an earthquake caused. The check's own coefficient is a design load.",
    )


class Analysis(InputModel):
    """The section, and how its slips are found."""

    section: FlowSection = entry(Text("Cross-section"))
    method: Method = entry(Text("Method of slices"))
    surface: Surface | None = entry(Text("Given slip surface"), default=None, help="Give this or search.")
    search: SearchKind | None = entry(
        Text("Search"),
        default=None,
        help="composite also lets circles follow the base. noncircular needs janbu, spencer or morgenstern_price.",
    )
    search_limits: SearchLimits | None = entry(Text("Limits of the search"), default=None)
    slices: Count = entry(
        Text("Number of slices"),
        default=50,
        ge=5,
        le=1000,
        plausible=(20, 1000),
        help="About so many are used: slices also break at every change of ground, layer, water and load.",
    )
    janbu_correction: Flag | None = entry(
        Text("Janbu's correction factor"), default=None, help="Multiplies the factor by janbu by his f_0."
    )


class StabilityInputs(Loading, Analysis):
    required_factors: Annotated[str, registered_factor_set("safety_factors")] | None = entry(
        Text("Code of the required factors"),
        default=None,
        help="jp-residential-fill, jp-road-fill, jp-soft-ground-fill, usace-new-dam, or a firm's own.",
    )
    load_cases: Annotated[tuple[LoadCase, ...], Field(max_length=_MOST_CASES)] = entry(
        Text("Load case"),
        default=(),
        help="Further cases. An earthquake with a required factor is judged by that alone.",
    )
    yield_coefficient: Flag | None = entry(
        Text("Yield seismic coefficient"), default=None, help="Also finds the seismic coefficient at which F = 1."
    )
    back_analysis: BackAnalysis | None = entry(
        Text("Back-analysis of the strength"), default=None, help="Finds a layer's strength from the given surface."
    )
    reliability: Reliability | None = entry(Text("Reliability analysis"), default=None)
    target_failure_probability: Ratio | None = common.target_failure_probability()
    target_reliability_index: Ratio | None = common.target_reliability_index()
    factor_set: FactorSetIds = entry(
        Text("Partial factors"),
        default=(),
        help="One id or a list: ec7-da1-1, ec7-da1-2, ec7-da2, ec7-da3, or a firm's own. "
        "The soil properties are then taken as characteristic values.",
    )
    recalled_values_confirmed: Flag | None = entry(
        Text("Recalled values confirmed"), default=None, help="Set once you have checked them against the code."
    )

    @property
    def has_target(self) -> bool:
        """Whether a probability or an index is judged."""
        return self.target_failure_probability is not None or self.target_reliability_index is not None

    def model(self) -> SlopeModel:
        """The section at mean values, ready for analysis."""
        model = SlopeModel(self.section, self.seismic_coefficient, self.slices)
        model = model.with_janbu_correction() if self.janbu_correction else model
        return model.with_drawdown(self.rapid_drawdown) if self.rapid_drawdown else model

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        self.exactly_one("surface", "search")
        if self.search == "noncircular" and self.method not in ("janbu", "spencer", "morgenstern_price"):
            raise ValueError(
                f"{self.method} takes moments about a centre, which a polyline lacks. "
                "For a noncircular search use spencer, morgenstern_price or janbu"
            )
        if self.search is None and (self.search_limits or (self.reliability and self.reliability.surface == "search")):
            raise ValueError('search_limits and reliability.surface = "search" need search in place of surface')
        if self.janbu_correction and self.method != "janbu":
            raise ValueError('janbu_correction goes only with method = "janbu"')
        if self.rapid_drawdown:
            self.rapid_drawdown.check_against(self.section)
        if self.search_limits:
            self.search_limits.check_against(self.section)
        if self.reliability:
            self.reliability.check_against(self.model())
        elif self.target_failure_probability or self.target_reliability_index:
            raise ValueError('a target probability or index needs reliability, such as { method = "form" }')
        if len(set(self.factor_set)) < len(self.factor_set):
            raise ValueError("factor_set names a set twice")
        loads: list[StripLoad | PointForce] = [*self.section.strip_loads, *self.section.point_forces]
        if self.factor_set and sum(load.variable for load in loads) > _MOST_VARIABLE_LOADS:
            raise ValueError(f"a factor set takes at most {_MOST_VARIABLE_LOADS} variable loads. Merge some")
        return self

    @model_validator(mode="after")
    def _cases_fit(self, info: ValidationInfo) -> Self:
        names = [case.name for case in self.load_cases]
        for number, case in enumerate(self.load_cases, start=1):
            if names.count(case.name) > 1:
                raise ValueError(f"two load cases are called '{case.name}'. Give each its own name")
            try:
                case.check_against(self.section, info.context)
            except ValueError as error:
                raise ValueError(f"load_cases[{number}]: {error}") from None
        return self

    @model_validator(mode="after")
    def _flow_fits(self) -> Self:
        if (seepage := self.section.seepage) is None:
            return self
        if self.rapid_drawdown or any(case.rapid_drawdown for case in self.load_cases):
            raise ValueError("rapid_drawdown gives its own pore pressures: leave it out, or the section's seepage")
        if self.back_analysis and seepage.duration is not None:
            raise ValueError("back_analysis needs the one flow under which the slip moved: leave out seepage.duration")
        if self.reliability and any(
            layer.permeability and layer.permeability.is_random for layer in self.section.layers
        ):
            raise ValueError("this check's reliability leaves out the scatter of a permeability: give a cautious value")
        return self

    @model_validator(mode="after")
    def _slip_is_known(self) -> Self:
        if self.back_analysis is None:
            return self
        if self.surface is None:
            raise ValueError("back_analysis needs the known slip: give surface in place of search")
        if self.section.layers[self.section.layer_index(self.back_analysis.layer)].law is not None:
            raise ValueError("back_analysis needs a layer with a cohesion and a friction angle")
        if self.reliability or self.factor_set:
            raise ValueError("for reliability or a factor_set, take the back-analysed strength into another check")
        return self
