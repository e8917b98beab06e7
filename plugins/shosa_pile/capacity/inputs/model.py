"""The input model of `pile.capacity`."""

from collections import Counter
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, ValidationInfo, model_validator

from shosa.checks import (
    Flag,
    Force,
    InputContext,
    InputModel,
    Length,
    RandomRatio,
    Ratio,
    Stress,
    Text,
    Unit,
    common,
    entry,
    registered_factor_set,
)
from shosa.sitedata import FromTable, SiteInput
from shosa_pile.capacity.inputs.tables import LoadTest, Pier, Profile, Rock
from shosa_pile.ground import inputs as ground
from shosa_pile.ground.profiles import Reading
from shosa_pile.rules.equations import Formula, Support
from shosa_pile.rules.inputs import checked_rule
from shosa_pile.spatial.estimation import Method

_BEARING_CONFIDENCE = 0.95
_MOST = {"piers": 10_000, "load_tests": 50, "further_profiles": 50}
_SITE_KEYS = (
    "piers",
    "strata",
    "bearing_confidence",
    "method",
    "correlation",
    "greatest_borehole_distance",
    "use_laboratory_strengths",
)
_TEST_KEYS = ("site_cov", "n_tolerance", "layer_match", "load_test_range")
_FORMAT_KEYS = {
    "safety_factor": ("required_safety_factor",),
    "yield": ("pile_unit_weight", "soil_unit_weight"),
    "partial_factors": ("model_factor", "further_profiles"),
}


def _underscored(typed: object) -> object:
    return typed.replace("-", "_").replace(" ", "_") if isinstance(typed, str) else typed


class CapacityInputs(InputModel):
    rule: Annotated[str, registered_factor_set("pile")] = entry(
        Text("Design rule"),
        help="jra-1990, jsce-1986, aij-1988, matsui-1992, jra-2017, ec7-da1-1, ec7-da1-2, ec7-da2, or a firm's own.",
    )
    resistance_rule: Annotated[str, registered_factor_set("pile")] | None = entry(
        Text("Rule for the unit resistances"),
        default=None,
        help="For a rule that holds factors only, as Eurocode 7's do.",
    )
    recalled_values_confirmed: Flag | None = entry(
        Text("Recalled values confirmed"),
        default=None,
        help="Set it to true once you have compared the rule's recalled values with their source.",
    )
    support: Annotated[Support, BeforeValidator(_underscored)] = entry(Text("Type of support"), default="friction")
    diameter: Length = ground.diameter()
    length: Length | None = entry(
        Text("Pile length"),
        "L",
        default=None,
        gt=0,
        le=300,
        plausible=(3, 100),
        help="Left out, a pile goes to the bottom of layers, and a pier gets the shortest length that passes.",
    )
    head_depth: Length | None = entry(
        Text("Depth of the pile head"), default=None, ge=0, le=50, help="Below the ground. By default 0."
    )

    layers: ground.Layers | None = entry(Text("Soil layer"), default=None, help="From the ground down. Or give site.")
    further_profiles: tuple[Profile, ...] = entry(
        Text("Further profile"), default=(), help="Other logs of the same ground, for Eurocode 7's ξ3 and ξ4."
    )
    site: SiteInput | None = ground.site()
    strata: ground.Strata = ground.strata()
    piers: Annotated[tuple[Pier, ...], FromTable(aliases={"station": ("chainage", "測点")})] = entry(
        Text("Pier"), default=()
    )
    method: Method | None = ground.method(default=None)
    correlation: ground.Correlation | None = ground.correlation()
    greatest_borehole_distance: Length | None = ground.greatest_borehole_distance()
    use_laboratory_strengths: Flag | None = entry(
        Text("Use the laboratory strengths"),
        default=None,
        help="With site: a clay stratum takes the mean c_u of its laboratory tests, where it has any.",
    )
    strength_per_blow: Stress | None = entry(
        Text("Undrained strength per blow"),
        "c_u/N",
        default=None,
        gt=0,
        le=30,
        plausible=(3, 13),
        help="Gives c_u in clay that has none, for a rule that can use it.",
    )
    rock: Rock | None = entry(
        Text("Unit resistances of rock"), default=None, help="Ultimate values. Left out, rock carries nothing."
    )
    bearing_confidence: Ratio | None = entry(
        Text("Confidence of reaching the bearing stratum"),
        default=None,
        ge=0.8,
        le=0.999,
        help="With site: the rule counts a tip only as far as it is this sure of its stratum. By default 0.95.",
    )
    overconsolidated_depth: Length | None = entry(
        Text("Depth below which the ground is overconsolidated"), default=None, ge=0, le=500
    )
    tip_zone: Ratio | None = entry(
        Text("Tip zone, in diameters"),
        default=None,
        ge=0,
        le=10,
        help="The tip takes the weakest layer this far above and below it. By default 1 with site, and 0 with layers.",
    )

    load: Force | None = entry(
        Text("Load on one pile"), "P", default=None, gt=0, le=1e6, plausible=(50, 50_000), help="Unfactored."
    )
    variable_load: Force | None = entry(
        Text("Variable load on one pile"),
        "Q",
        default=None,
        ge=0,
        le=1e6,
        help="Unfactored, and added to load, which is then the permanent part.",
    )
    required_safety_factor: Ratio | None = common.required_safety_factor()
    treat_as_end_bearing: Flag | None = entry(
        Text("Treat as end-bearing where the conditions hold"),
        default=None,
        help="A friction pile that meets both conditions of section 1.2.1 takes the rule's end-bearing factor.",
    )
    tip_factor: Ratio | None = entry(
        Text("Tip factor"), "α", default=None, gt=0, le=2, plausible=(0.2, 1), help="aij-1988 needs it."
    )
    drilling_fluid: Literal["natural", "bentonite"] | None = entry(
        Text("Drilling fluid"), default=None, help="jsce-1986 gives less friction under bentonite."
    )
    model_factor: Ratio | None = entry(
        Text("Model factor"), "γ_Rd", default=None, ge=1, le=3, help="Eurocode 7 leaves it to the national annex."
    )
    pile_unit_weight: Annotated[float, Unit("kN/m³")] | None = entry(
        Text("Effective unit weight of the pile"),
        "γ_p",
        default=None,
        gt=0,
        le=100,
        plausible=(12, 26),
        help="For jra-2017: its mean, less buoyancy. By default 24.5, less 9.8 below logged water.",
    )
    soil_unit_weight: Annotated[float, Unit("kN/m³")] | None = entry(
        Text("Effective unit weight of the soil"),
        "γ_s",
        default=None,
        gt=0,
        le=30,
        plausible=(3, 22),
        help="For jra-2017. Left out, the displaced soil is not credited.",
    )

    target_reliability_index: Ratio | None = common.target_reliability_index()
    target_failure_probability: Ratio | None = common.target_failure_probability()
    load_cov: Ratio = entry(Text("Coefficient of variation of the load"), "V_S", default=0.1, ge=0, le=1)
    resistance_ratio: RandomRatio | None = entry(
        Text("Measured over calculated resistance"),
        "P_m",
        default=None,
        gt=0,
        le=5,
        plausible=(0.5, 2.5),
        help="{ mean, cov } for the rule's own formula. Left out, reliability uses matsui-1992 with table 2.4.",
    )
    load_tests: Annotated[tuple[LoadTest, ...], FromTable()] = entry(Text("Load test"), default=())
    site_cov: Ratio | None = entry(
        Text("Scatter of a coefficient within the site"),
        "V_w",
        default=None,
        ge=0.05,
        le=1,
        plausible=(0.1, 0.7),
        help="One test needs it; the thesis illustrates 0.18 and 0.30. "
        "With several it is a lower limit, 0.18 by default.",
    )
    n_tolerance: Ratio | None = entry(
        Text("Tolerance on the tested range of N"), default=None, ge=0, le=1, help="By default 0.3."
    )
    layer_match: Ratio | None = entry(
        Text("Share of the pile that must match a test"), default=None, ge=0.3, le=1, help="By default 0.7."
    )
    load_test_range: Length | None = entry(
        Text("Range of a load test"), default=None, gt=0, help="With site: a test does not apply to piers beyond it."
    )

    least_length: Length | None = entry(
        Text("Least length to try"), default=None, gt=0, le=300, help="By default five diameters."
    )
    length_step: Length = entry(Text("Step of the lengths tried"), default=0.5, ge=0.1, le=5)

    @property
    def zone(self) -> float:
        """`tip_zone` or its default: boundaries drawn between boreholes are too uncertain to stand a tip close to."""
        return float(self.site is not None) if self.tip_zone is None else self.tip_zone

    @property
    def confidence(self) -> float:
        return self.bearing_confidence or _BEARING_CONFIDENCE

    def with_rock(self, formula: Formula) -> Formula:
        """`formula`, and the unit resistances of rock if they are given."""
        return formula.with_rock(self.rock.shaft_friction, self.rock.tip_resistance) if self.rock else formula

    @property
    def reading(self) -> Reading:
        return Reading(self.head_depth or 0.0, self.method or "kriging", bool(self.use_laboratory_strengths))

    @property
    def has_target(self) -> bool:
        return self.target_reliability_index is not None or self.target_failure_probability is not None

    @model_validator(mode="after")
    def _sound_ground(self) -> Self:
        self.exactly_one("layers", "site")
        if self.site is None:
            self._refuse((*_SITE_KEYS, "load_test_range"), "needs site, not layers")
        elif not self.piers:
            raise ValueError("site needs piers, such as piers = [{ station = 0 }, { station = 25 }]")
        else:
            self._refuse(("further_profiles",), "goes with layers. With site, the logs near each pier are its profiles")
        for name, most in _MOST.items():
            if len(getattr(self, name)) > most:
                raise ValueError(f"{name} can have at most {most} entries")
        if twice := [name for name, count in Counter(pier.name for pier in self.piers).items() if name and count > 1]:
            raise ValueError(f"two piers are called '{twice[0]}'")
        return self

    @model_validator(mode="after")
    def _sound_loads(self) -> Self:
        loaded = [pier.load is not None for pier in self.piers]
        if self.load is None and not (loaded and all(loaded)):
            if any(loaded):
                raise ValueError(f"pier {loaded.index(False) + 1} has no load. Give it one, or give load for all")
            if self.variable_load is not None or any(pier.variable_load is not None for pier in self.piers):
                raise ValueError("variable_load is added to load: give that too")
        if self.target_reliability_index is not None and self.target_failure_probability is not None:
            raise ValueError("give only one of target_reliability_index or target_failure_probability")
        if self.resistance_ratio is not None and not self.resistance_ratio.is_random:
            raise ValueError("resistance_ratio needs a cov above 0, as in { mean = 1.1, cov = 0.3 }")
        return self

    @model_validator(mode="after")
    def _sound_tests(self) -> Self:
        if not self.load_tests:
            self._refuse(_TEST_KEYS, "needs load_tests")
        for number, test in enumerate(self.load_tests, 1):
            if self.site is None and (test.station is not None or test.head_level is not None):
                raise ValueError(f"load test {number}: station and head_level need site")
            if self.site is not None and test.station is None and (test.layers is None or self.load_test_range):
                raise ValueError(f"load test {number} needs its station")
            if self.site is not None and test.layers is None and test.length is None:
                raise ValueError(f"load test {number} needs its length")
        return self

    @model_validator(mode="after")
    def _fits_the_rule(self, info: ValidationInfo) -> Self:
        registry = InputContext.of(info).registry
        rule = source = checked_rule(registry.factor_set("pile", self.rule))
        if rule.has_formula:
            self._refuse(("resistance_rule",), f"is not used by {self.rule}, which has its own unit resistances")
        else:
            source = checked_rule(registry.factor_set("pile", self.resistance_rule or self.rule))
        if not source.has_formula:
            raise ValueError(
                f"{source.factors.id} holds factors only. In resistance_rule, name the rule that gives the unit "
                "resistances, such as jra-1990 or matsui-1992"
            )
        unused = [key for name, keys in _FORMAT_KEYS.items() if name != rule.format for key in keys]
        unused += [] if source.get("needs_tip_factor") else ["tip_factor"]
        self._refuse(tuple(unused), f"is not used by the rule {self.rule}. Drop it")
        if source.get("needs_tip_factor") and self.tip_factor is None:
            raise ValueError(
                f"{source.factors.id} needs tip_factor, the α of its tip resistance, which it does not give"
            )
        loaded = self.load is not None or any(pier.load for pier in self.piers)
        own = rule.get(f"{self.support}_safety_factor")
        if self.required_safety_factor is not None and self.required_safety_factor < (own or 0):
            raise ValueError(f"required_safety_factor is below the {own:g} of {self.rule}. Drop it, or raise it")
        judged = rule.format != "safety_factor" or own or self.required_safety_factor or self.has_target
        # Without resistance_ratio, β rests on matsui-1992 and could pass a load above this rule's ultimate resistance.
        judged_by_rule = self.required_safety_factor or (self.has_target and self.resistance_ratio is not None)
        if loaded and not judged_by_rule and rule.get("needs_safety_factor"):
            raise ValueError(
                f"{self.rule} needs required_safety_factor to judge a load, as it does not give one. "
                "A reliability target can stand in for it only with resistance_ratio"
            )
        if self.length is None and any(pier.length is None for pier in self.piers) and not (loaded and judged):
            raise ValueError(
                "give length, or let it be found: that needs a load, and a rule with its own factors, "
                "required_safety_factor or target_reliability_index"
            )
        return self

    def _refuse(self, names: tuple[str, ...], reason: str) -> None:
        if given := [name for name in names if getattr(self, name) not in (None, ())]:
            raise ValueError(f"{given[0]} {reason}")
