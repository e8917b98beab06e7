"""Inputs of `embankment.settlement`."""

from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, model_validator

from shosa.checks import Count, Length, RandomVariable, Ratio, Text, common, entry
from shosa_embankment.filling.inputs.fill import FILL, FillingInputs
from shosa_embankment.filling.inputs.ground import COEFFICIENT_KEYS, YIELD_KEYS
from shosa_embankment.filling.inputs.measures import Days
from shosa_embankment.filling.model.geometry import end_of_work

_LONGEST_LIFE_IN_YEARS = 120
# The keys that scatter together, in all layers alike.
SCATTERING = (
    (
        "compression_index",
        "recompression_index",
        "volume_compressibility",
        "curve_factor",
        "secondary_compression_index",
        "elastic_modulus",
    ),
    YIELD_KEYS,
    COEFFICIENT_KEYS,
    ("fill_unit_weight",),
)


class SettlementInputs(FillingInputs):
    """The fill of the staged check, with the limits on its settlement. Its strengths are not used."""

    time: Days | None = entry(
        Text("Day of interest"),
        "t",
        default=None,
        ge=0,
        le=365_250,
        help="From the start of filling. The settlement and the degree of consolidation are given for it.",
    )
    allowable_settlement: Length | None = entry(
        Text("Allowable settlement"), "S_a", default=None, gt=0, le=20, plausible=(0.01, 5)
    )
    residual_period: tuple[Days, Days] | None = entry(
        Text("Period of the residual settlement"),
        default=None,
        ge=0,
        le=365_250,
        help='Its first and last day from the start of filling, such as [540, "20 years"].',
    )
    allowable_residual_settlement: Length | None = entry(
        Text("Allowable residual settlement"), "S_ra", default=None, gt=0, le=3, plausible=(0.01, 1)
    )
    target_failure_probability: Ratio | None = common.target_failure_probability()
    samples: Count = entry(
        Text("Number of samples"), "n", default=1000, ge=100, le=10_000_000, help="Used where the soil is random."
    )
    seed: Count = common.seed()
    find: Annotated[tuple[Literal["drain_spacing", "preload_height"], ...], BeforeValidator(common.as_list)] = entry(
        Text("What to find"),
        default=(),
        help="The widest spacing of the drains, or the least height of the preload, that meets all the criteria.",
    )

    @property
    def limits(self) -> tuple[float | None, float | None]:
        """On the final and on the residual settlement."""
        return self.allowable_settlement, self.allowable_residual_settlement

    @property
    def random_variables(self) -> dict[tuple[str, str], RandomVariable]:
        """By the name of a layer, or of the fill, and a key."""
        owners = [(FILL, self), *((layer.name, layer) for layer in self.layers)]
        given = {
            (name, key): getattr(owner, key, None) for name, owner in owners for keys in SCATTERING for key in keys
        }
        return {key: value for key, value in given.items() if isinstance(value, RandomVariable) and value.is_random}

    @model_validator(mode="after")
    def _can_be_judged(self) -> Self:
        tested = self.tested()
        if not tested.settles:
            raise ValueError(
                "give each layer without a friction_angle a compression_index, volume_compressibility or "
                "compression_curve, or give the site that has its tests"
            )
        if self.degrees_given:
            raise ValueError("the settlement follows the theory of consolidation: drop degree_of_consolidation")
        if self.residual_period and self.residual_period[1] <= self.residual_period[0]:
            raise ValueError("residual_period is its first and its last day, both from the start of filling")
        if self.allowable_residual_settlement and not self.residual_period:
            raise ValueError("allowable_residual_settlement needs a residual_period: its first and its last day")
        if self.allowable_residual_settlement and self.residual_period:
            self._check_period(self.residual_period[1])
        for key in ("target_failure_probability", "find"):
            if getattr(self, key) and not any(self.limits):
                raise ValueError(f"{key} needs an allowable_settlement or an allowable_residual_settlement")
        for sought, key in (("drain_spacing", "drains"), ("preload_height", "preload")):
            if sought in self.find and getattr(self, key) is None:
                raise ValueError(f"to find the {sought}, give {key} as you plan it")
        if self.target_failure_probability:
            tested._check_scatter()
        return self

    def _check_period(self, end: float) -> None:
        """One that ends too soon would pass whatever the ground."""
        if end <= _LONGEST_LIFE_IN_YEARS:
            raise ValueError(f'residual_period ends on day {end:g}. For years write "{end:g} years"')
        if end <= end_of_work(self):
            raise ValueError(
                f"residual_period ends before the work does, on day {end_of_work(self):g}. "
                "Count both of its days from the start of filling"
            )

    def _check_scatter(self) -> None:
        """A layer taken as exact would hide its share of the doubt."""
        for layer in self.layers:
            given = layer.compression_index or layer.volume_compressibility or layer.curve_factor
            if layer.undrained and not (given and given.is_random):
                raise ValueError(
                    f"target_failure_probability needs the scatter of layer '{layer.name}': give its "
                    "compression_index, volume_compressibility or curve_factor a cov above 0"
                )
