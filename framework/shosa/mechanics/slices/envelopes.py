"""Laws of strength other than a cohesion and a friction angle, as a project file gives them."""

from typing import Any

import numpy as np

from shosa.checks import InputModel, RandomAngle, RandomRatio, RandomStress, RandomVariable, Ratio, Stress, Text, entry
from shosa.mechanics.slices.kernels.strength import hoek_brown, power_curve

_LEAST_STRESS = 1e-9


class PowerCurve(InputModel):
    """τ = a (σ′ + d)^b, with stresses in kPa."""

    a: RandomRatio = entry(Text("Coefficient"), "a", gt=0, plausible=(0.1, 50), help="For stresses in kPa.")
    b: Ratio = entry(Text("Exponent"), "b", gt=0, le=1, plausible=(0.4, 1))
    d: Stress = entry(Text("Tensile intercept"), "d", default=0.0, ge=0, plausible=(0, 200))

    def strength(self, stress: float) -> float:
        """In kPa, at the mean values and this effective normal stress."""
        return power_curve(self.a.mean, self.b, max(_LEAST_STRESS, stress + self.d))[0]


class HoekBrown(InputModel):
    """A rock mass, after the 2002 edition of the criterion."""

    intact_strength: RandomStress = entry(
        Text("Compressive strength of the intact rock"), "σ_ci", gt=0, plausible=(250, 400_000)
    )
    gsi: RandomRatio = entry(Text("Geological strength index"), "GSI", ge=1, le=100)
    mi: RandomRatio = entry(Text("Constant of the intact rock"), "m_i", ge=1, le=50)
    disturbance: Ratio = entry(
        Text("Disturbance factor"), "D", ge=0, le=1, help="From 0 for undisturbed rock to 1 for heavy blasting."
    )

    def constants(self) -> tuple[float, float, float]:
        """m_b, s and a, at the mean values."""
        m, s, a = rock_mass_constants(self.gsi.mean, self.mi.mean, self.disturbance)
        return float(m), float(s), float(a)

    def strength(self, stress: float) -> float:
        """In kPa, at the mean values and this effective normal stress."""
        intact, (m, s, a) = self.intact_strength.mean, self.constants()
        return hoek_brown(intact, m, a, max(_LEAST_STRESS, stress + intact * s / m))[0]


class StrengthRatio(InputModel):
    """c_u = the greater of `least` and `ratio` × σ′_v."""

    ratio: RandomRatio = entry(Text("Ratio of undrained strength"), "c_u/σ′_v", gt=0, le=5, plausible=(0.05, 1))
    least: RandomStress = entry(
        Text("Least undrained strength"), "c_min", default=RandomVariable(mean=0.0), ge=0, plausible=(0, 500)
    )

    def strength(self, stress: float) -> float:
        """In kPa, at the mean values and this effective vertical stress."""
        return max(self.least.mean, self.ratio.mean * stress)


class UndrainedEnvelope(InputModel):
    """τ_ff against σ′_fc, from isotropically consolidated undrained tests."""

    intercept: RandomStress = entry(Text("Intercept"), "d", ge=0, plausible=(0, 500))
    angle: RandomAngle = entry(Text("Angle of the envelope"), "ψ", ge=0, lt=80, plausible=(0, 45))


class SuctionStrength(InputModel):
    """Adds the suction, up to `limit`, times tan φ_b to the cohesion."""

    angle: RandomAngle = entry(Text("Angle of strength from suction"), "φ_b", ge=0, lt=80)
    limit: Stress = entry(
        Text("Greatest suction that counts"), "s_max", gt=0, plausible=(1, 200), help="That which can be relied on."
    )


def rock_mass_constants(gsi: Any, mi: Any, disturbance: float) -> tuple[Any, Any, Any]:
    """m_b, s and a of Hoek, Carranza-Torres & Corkum (2002), for numbers or arrays."""
    m = mi * np.exp((gsi - 100) / (28 - 14 * disturbance))
    s = np.exp((gsi - 100) / (9 - 3 * disturbance))
    return m, s, 0.5 + (np.exp(-gsi / 15) - np.exp(-20 / 3)) / 6
