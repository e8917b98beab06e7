"""The curves S = S_0 + A g(t/τ) under a constant load, and what follows from one."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from shosa.checks.formula import PI, exp, ln


class Shape(NamedTuple):
    """`share` is g(t/τ). `elapsed` is the t/τ at which a given share of A is still to come."""

    share: Callable[[Any], Any]
    elapsed: Callable[[Any], Any]


# The solution of Asaoka's S_i = β_0 + β_1 S_(i−1), at any time.
EXPONENTIAL = Shape(lambda age: -np.expm1(-age), lambda left: -np.log(left))
# S_0 + t/(a + b t), with A = 1/b and τ = a/b.
HYPERBOLA = Shape(lambda age: age / (1 + age), lambda left: 1 / left - 1)


def endless_share(age: Any) -> Any:
    """The root of time, with any head start. Terzaghi's curve follows it to U = 60 %, whatever its end will be."""
    return np.sqrt(1 + age) - 1


@dataclass(frozen=True, eq=False)
class Curve:
    """One curve, or as many as the arrays hold. It is `initial` on the day `origin`, and `amplitude` is yet to come."""

    shape: Shape
    origin: float
    initial: Any
    amplitude: Any
    time_constant: Any

    @property
    def final(self) -> Any:
        return self.initial + self.amplitude

    def at(self, day: Any) -> Any:
        """The settlement (m)."""
        return self.initial + self.amplitude * self.shape.share((day - self.origin) / self.time_constant)

    def day_reaching(self, settlement: Any) -> Any:
        """The day on which it reaches `settlement`: `origin` if it has already, and infinity if it never will."""
        left = self.final - settlement
        share = np.clip(left / np.maximum(self.amplitude, 1e-12), 1e-300, 1)
        return np.where(left > 0, self.origin + self.time_constant * self.shape.elapsed(share), np.inf)


def asaoka_slope(step: Any, time_constant: Any) -> Any:
    """β_1 for readings `step` days apart."""
    return exp(-step / time_constant)


def asaoka_final(intercept: Any, slope: Any) -> Any:
    """S_f (m), where S_i = S_(i−1)."""
    return intercept / (1 - slope)


def hyperbolic_final(initial: Any, slope: Any) -> Any:
    """S_f (m) of S = S_0 + t/(a + b t)."""
    return initial + 1 / slope


def vertical_coefficient(path: Any, time_constant: Any) -> Any:
    """c_v (m²/day) from the first term of Terzaghi's series, which decays as exp(−π² c_v t/(4 H_d²))."""
    return 4 * path**2 / (PI**2 * time_constant)


def vertical_rate(coefficient: Any, path: Any) -> Any:
    """The rate of decay (1/day) of that term."""
    return PI**2 * coefficient / (4 * path**2)


def horizontal_coefficient(served: Any, resistance: Any, rate: Any) -> Any:
    """c_h (m²/day) at which drains give this `rate` of decay (1/day): Hansbo's 8 c_h/(d_e² μ), solved for c_h."""
    return served**2 * resistance * rate / 8


def service_share(service: Any, present: Any, initial: Any) -> Any:
    """The final settlement under the pressure in `service` over that under the `present` one, along e–log p."""
    return ln(1 + service / initial) / ln(1 + present / initial)


def residual_settlement(final: Any, share: Any, reached: Any) -> Any:
    """What is left (m) of the `share` of `final` that the load in service causes. No heave is counted."""
    return np.maximum(0, share * final - reached)
