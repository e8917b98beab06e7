"""Inputs that describe the ground, shared by the pile checks."""

from typing import Annotated, Any, Literal, Self, TypeAlias

from pydantic import AfterValidator, model_validator

from shosa.checks import Flag, InputModel, Length, RandomRatio, Ratio, Stress, Text, entry
from shosa.mechanics.random_field import ExponentialCorrelation
from shosa.sitedata import FromTable, SoilClass
from shosa_pile.ground.soils import CARRYING

LARGEST_N = 1000
LARGEST_USUAL_N = 100
MOST_LAYERS = 500
MOST_SAMPLES = 20_000

_CLASSES: dict[str, SoilClass] = {"clay": "clay", "silt": "clay", "sand": "sand", "gravel": "gravel", "rock": "rock"}


class SoilLayer(InputModel):
    soil: Literal["clay", "silt", "sand", "gravel", "rock", "peat", "fill", "made_ground", "unknown"] = entry(
        Text("Soil"), help="Silt counts as clay. Rock, peat, fill, made ground and unknown soil carry nothing."
    )
    thickness: Length = entry(Text("Thickness"), "l", gt=0, le=300, plausible=(0.05, 80))
    n_value: RandomRatio | None = entry(
        Text("N value"),
        "N",
        default=None,
        ge=0,
        le=LARGEST_N,
        plausible=(0, 60),
        help="The layer's mean. With { mean, cov } or { mean, sd }, the scatter is the error of that estimate.",
    )
    name: str | None = entry(Text("Name"), default=None)
    undrained_strength: Stress | None = entry(
        Text("Undrained shear strength"),
        "c_u",
        default=None,
        gt=0,
        plausible=(8, 600),
        help="Of clay. A rule that can use it does so in place of N.",
    )
    unconfined_strength: Stress | None = entry(
        Text("Unconfined compressive strength"), "q_u", default=None, gt=0, plausible=(16, 1200), help="Twice c_u."
    )
    overconsolidated: Flag | None = entry(Text("Overconsolidated"), default=None)

    @property
    def soil_class(self) -> SoilClass:
        return _CLASSES.get(self.soil, "unknown")

    @property
    def strength(self) -> float | None:
        return self.undrained_strength if self.unconfined_strength is None else self.unconfined_strength / 2

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.n_value is None and self.soil_class in CARRYING:
            raise ValueError(f"a layer of {self.soil} needs its n_value")
        if self.undrained_strength is not None and self.unconfined_strength is not None:
            raise ValueError("give only one of undrained_strength or unconfined_strength")
        if self.strength is not None and self.soil_class in ("sand", "gravel"):
            raise ValueError(f"an undrained strength is used only in clay, and this layer is {self.soil}")
        return self


class Correlation(InputModel):
    horizontal: Length = entry(
        Text("Horizontal correlation distance"),
        "a",
        gt=0,
        le=1e5,
        plausible=(5, 400),
        help="Where the correlation has fallen to 1/e: half the scale of fluctuation.",
    )
    vertical: Length = entry(Text("Vertical correlation distance"), "b", gt=0, le=1e3, plausible=(0.3, 10))

    def model(self) -> ExponentialCorrelation:
        """As the correlation function of equation 3.7."""
        return ExponentialCorrelation.from_decay_lengths(horizontal=self.horizontal, vertical=self.vertical)


def _some_layers(layers: tuple[SoilLayer, ...]) -> tuple[SoilLayer, ...]:
    if not 1 <= len(layers) <= MOST_LAYERS:
        raise ValueError(f"give from 1 to {MOST_LAYERS} layers, from the top down")
    if (depth := sum(layer.thickness for layer in layers)) > 500:
        raise ValueError(f"the layers are {depth:g} m thick in all. Give each layer's thickness, not its depth")
    return layers


def _sound_samples(rows: tuple[tuple[float, float, float], ...]) -> tuple[tuple[float, float, float], ...]:
    if not 1 <= len(rows) <= MOST_SAMPLES:
        raise ValueError(f"give from 1 to {MOST_SAMPLES} rows of [station, depth, N]")
    for number, (_, depth, n_value) in enumerate(rows, 1):
        if not (0 <= depth <= 500 and 0 <= n_value <= LARGEST_N):
            raise ValueError(
                f"row {number} has a depth of {depth:g} m and N = {n_value:g}. Each row is [station, depth, N], "
                f"with a depth from 0 to 500 m and N from 0 to {LARGEST_N}"
            )
    return rows


Layers: TypeAlias = Annotated[tuple[SoilLayer, ...], FromTable(), AfterValidator(_some_layers)]
SampleRows: TypeAlias = Annotated[
    tuple[tuple[Length, Length, Ratio], ...], FromTable("chainage", "depth", "n_value"), AfterValidator(_sound_samples)
]


def diameter(**options: Any) -> Any:
    """The entry for a pile's diameter."""
    return entry(Text("Pile diameter"), "D", ge=0.05, le=10, plausible=(0.3, 3.5), **options)


def samples() -> Any:
    """The entry for one layer's tests."""
    return entry(
        Text("Penetration tests (station, depth, N)"),
        default=None,
        help="The tests of one layer, with depths counted from its top. The rows at one station make one borehole.",
    )


def site() -> Any:
    """The entry for borehole logs."""
    return entry(Text("Site"), default=None, help="Borehole logs and the route. Their layers are matched into strata.")


def greatest_borehole_distance() -> Any:
    """The entry for how far away a log may be."""
    return entry(
        Text("Greatest distance to a borehole"),
        default=None,
        gt=0,
        le=2000,
        plausible=(10, 500),
        help="With site: a log farther than this from the route is left out, and says nothing of how deep the "
        "ground is known at a point this far from it. By default 200 m.",
    )


def correlation() -> Any:
    """The entry for typed correlation distances."""
    help = "Left out, they are fitted to the tests, or the typical values are used."
    return entry(Text("Correlation distances"), default=None, help=help)


def method(default: str | None = "kriging") -> Any:
    """The entry for the way to estimate N."""
    return entry(
        Text("Estimation of N"),
        default=default,
        help="kriging, the default, or simplified: a straight line between two boreholes, and equation 3.29.",
    )
