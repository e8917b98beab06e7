"""Slope stability, and slopes under rainfall after Matsuo & Ueno."""

from pathlib import Path

from shosa.checks import DeferredCheck, FactorSet, hookimpl

_CHECKS = ("design_rainfall", "cohesion_estimate")


@hookimpl
def shosa_checks() -> list[DeferredCheck]:
    return [DeferredCheck(f"slope.{name}", f"{__name__}.{name}.check:{name}") for name in _CHECKS]


@hookimpl
def shosa_factor_sets() -> list[FactorSet]:
    return []


@hookimpl
def shosa_translations() -> list[Path]:
    return [Path(__file__).parent / "translations"]
