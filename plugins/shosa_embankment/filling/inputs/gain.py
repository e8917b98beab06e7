"""The constants of a gain that depends on direction."""

from typing import Any, Self

from pydantic import model_validator

from shosa.checks import (
    Angle,
    InputModel,
    Ratio,
    Text,
    entry,
)
from shosa_embankment.filling.equations.gain import active_plane, duncan_seed_ratio


class DuncanSeed(InputModel):
    """The soil constants of Duncan & Seed's formula."""

    friction_angle: Angle = entry(Text("Effective friction angle"), "φ", gt=0, lt=70, plausible=(15, 55))
    k0: Ratio = entry(Text("Coefficient of earth pressure at rest"), "K_0", gt=0, le=3, plausible=(0.2, 1))
    pore_pressure_coefficient: Ratio = entry(
        Text("Pore pressure coefficient at failure"), "A_f", ge=-0.5, le=3, plausible=(0.3, 1.5)
    )
    cohesion_ratio: Ratio = entry(
        Text("Effective cohesion over consolidation pressure"), "c_e/p", default=0.0, ge=0, le=1, plausible=(0, 0.2)
    )

    def ratio(self, inclination: Any) -> Any:
        """c_u/p on planes at `inclination` degrees."""
        return duncan_seed_ratio(inclination, **dict(self))

    @property
    def in_compression(self) -> float:
        """c_u/p of a vertical specimen."""
        return float(self.ratio(active_plane(self.friction_angle)))

    @model_validator(mode="after")
    def _has_a_solution(self) -> Self:
        self.ratio(0)
        return self
