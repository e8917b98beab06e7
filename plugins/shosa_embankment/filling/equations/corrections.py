"""Moro & Shogaki's table 1: three authors' corrections to the undrained strength."""

from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np

CorrectionName: TypeAlias = Literal["none", "hanzawa", "tsuchida", "asaoka"]


class Correction(NamedTuple):
    """A factor of 1 stands for an effect that the author leaves out, or deals with in another way."""

    strain_rate: float = 1.0
    anisotropy: float = 1.0
    disturbance: float = 1.0
    plane_strain: float = 1.0
    crust: float = 1.0
    gain: float = 1.0

    def product(self, *, anisotropy_modelled: bool, gain_modelled: bool) -> float:
        """What is modelled directly loses its factor, so that nothing counts twice."""
        others = self.strain_rate * self.disturbance * self.plane_strain * self.crust
        return others * (1 if anisotropy_modelled else self.anisotropy) * (1 if gain_modelled else self.gain)


CORRECTIONS: dict[CorrectionName, Correction] = {
    "none": Correction(),
    "hanzawa": Correction(strain_rate=0.85),
    "tsuchida": Correction(strain_rate=0.88, anisotropy=0.85, disturbance=1.13),
    "asaoka": Correction(anisotropy=0.69, plane_strain=1.15, crust=1.13, gain=1.12),
}


def capped(on_plane: Any, vertical: float, factor: float) -> Any:
    """Shosa's own rule: a modelled anisotropy leaves no plane stronger than table 1's `factor` for it would.

    `on_plane` and `vertical` are strengths, or ratios, on the slip plane and of a vertical specimen.
    """
    return np.minimum(on_plane, factor * np.maximum(on_plane, vertical))
