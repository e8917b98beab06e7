"""Slope stability, and slopes under rainfall after Matsuo & Ueno."""

from pathlib import Path

from shosa.checks import Advisory, DeferredCheck, FactorSet, hookimpl
from shosa_slope import eurocode7, safety_factors
from shosa_slope.advisories import ADVISORIES

_CHECKS = (
    "stability",
    "design_rainfall",
    "cohesion_estimate",
    "rainfall_reliability",
    "countermeasures",
    "gravity_wall",
    "seepage",
)


@hookimpl
def shosa_checks() -> list[DeferredCheck]:
    return [DeferredCheck(f"slope.{name}", f"{__name__}.{name}.check:{name}") for name in _CHECKS]


@hookimpl
def shosa_factor_sets() -> list[FactorSet]:
    return [*eurocode7.factor_sets(), *safety_factors.factor_sets()]


@hookimpl
def shosa_advisories() -> list[Advisory]:
    return list(ADVISORIES)


@hookimpl
def shosa_translations() -> list[Path]:
    return [Path(__file__).parent / "translations"]
