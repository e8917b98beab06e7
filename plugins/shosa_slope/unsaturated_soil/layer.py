"""What rain does to the wetted layer: its saturation, unit weight and cohesion."""

from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from shosa.checks import RandomVariable
from shosa.mechanics.slices import SlopeModel
from shosa_slope.arrays import Floats
from shosa_slope.unsaturated_soil.equations import SATURATED, porosity, saturation_gain, unit_weight

# Far enough from zero that no draw is clipped, so that its draws give back their standard normals.
STAND_IN = RandomVariable(mean=100, sd=1)


def for_drawing(model: SlopeModel, layer: str) -> SlopeModel:
    """`model` with the variables that are drawn. The wetted layer has a stand-in cohesion and a fixed weight."""
    return model.with_layer(layer, cohesion=STAND_IN, cohesion_gradient=0.0, unit_weight=1.0)


@dataclass(frozen=True)
class CohesionCurve:
    """The mean and standard deviation of the cohesion, linear between `saturations`. The mean may fall below zero."""

    saturations: Floats
    means: Floats
    sds: Floats
    distribution: Literal["normal", "lognormal"] = "normal"

    @property
    def kinks(self) -> Floats:
        """The saturations at which the mean changes its slope or reaches zero."""
        slopes = np.diff(self.means) / np.diff(self.saturations)
        return self.saturations[1:-1][(np.abs(np.diff(slopes)) > 1e-9) | (np.abs(self.means[1:-1]) < 1e-9)]

    def at(self, saturation: float) -> tuple[float, float]:
        """The mean and standard deviation at a saturation, in kPa."""
        return float(np.interp(saturation, self.saturations, self.means)), float(
            np.interp(saturation, self.saturations, self.sds)
        )

    def draws(self, saturation: float, normals: Floats) -> Floats:
        """The cohesion of each standard normal. A negative one counts as zero."""
        mean, sd = self.at(saturation)
        if self.distribution == "normal":
            return np.maximum(mean + sd * normals, 0)
        if mean <= 0:
            return np.zeros_like(normals)
        spread = np.sqrt(np.log1p((sd / mean) ** 2))
        return np.asarray(mean * np.exp(spread * normals - spread**2 / 2))


def cohesion_curve(
    saturations: Floats,
    means: Floats,
    *,
    cov: float | None,
    sd: float | None,
    distribution: Literal["normal", "lognormal"],
) -> CohesionCurve:
    """A curve through `means` with either scatter. It gains a point wherever the mean passes zero."""
    cross = means[:-1] * means[1:] < 0
    zeros = saturations[:-1][cross] - means[:-1][cross] * np.diff(saturations)[cross] / np.diff(means)[cross]
    points = np.union1d(saturations, zeros)
    values = np.interp(points, saturations, means)
    sds = np.full_like(values, sd or 0.0) if cov is None else cov * np.maximum(values, 0)
    return CohesionCurve(points, values, sds, distribution)


@dataclass(frozen=True, kw_only=True)
class WettedLayer:
    """The layer that the rain wets. Saturations are in per cent, rainfalls in mm and `thickness` in m."""

    name: str
    void_ratio: float
    specific_gravity: float
    water_unit_weight: float
    initial_saturation: float
    thickness: float
    cohesion: CohesionCurve

    @property
    def rainfall_per_percent(self) -> float:
        return float(1 / saturation_gain(1, porosity(self.void_ratio), self.thickness))

    def saturation(self, rainfall: float) -> float:
        """Equation 10."""
        return min(SATURATED, self.initial_saturation + max(rainfall, 0) / self.rainfall_per_percent)

    def rainfall(self, saturation: Any) -> Any:
        """The effective rainfall that brings the layer to a saturation."""
        return (saturation - self.initial_saturation) * self.rainfall_per_percent

    def unit_weight(self, saturation: float) -> float:
        return float(unit_weight(self.specific_gravity, self.void_ratio, saturation, self.water_unit_weight))

    def applied(self, model: SlopeModel, saturation: float) -> SlopeModel:
        """`model` with this layer at its mean cohesion and unit weight."""
        return model.with_layer(
            self.name,
            cohesion=max(self.cohesion.at(saturation)[0], 0.0),
            cohesion_gradient=0.0,
            unit_weight=self.unit_weight(saturation),
        )
