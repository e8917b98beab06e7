"""Inputs of `slope.stability`."""

from typing import Annotated, Self

from pydantic import BeforeValidator, model_validator

from shosa.checks import Count, Flag, InputModel, Ratio, Text, common, entry, registered_factor_set
from shosa.mechanics.slices import (
    Method,
    PointForce,
    RapidDrawdown,
    Reliability,
    SearchKind,
    SearchLimits,
    Section,
    SlopeModel,
    StripLoad,
    Surface,
)

_MOST_VARIABLE_LOADS = 6


FactorSetIds = Annotated[tuple[Annotated[str, registered_factor_set("slope")], ...], BeforeValidator(common.as_list)]


class StabilityInputs(InputModel):
    section: Section = entry(Text("Cross-section"))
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
    janbu_correction: Flag | None = entry(
        Text("Janbu's correction factor"), default=None, help="Multiplies the factor by janbu by his f_0."
    )
    reliability: Reliability | None = entry(Text("Reliability analysis"), default=None)
    required_safety_factor: Ratio | None = common.required_safety_factor()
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
