"""Embankments on soft clay, after Matsuo & Kuroda and Moro & Shogaki."""

from pathlib import Path

from shosa.checks import Advisory, DeferredCheck, hookimpl
from shosa_embankment.advisories import ADVISORIES

_CHECKS = (
    "base_failure",
    "exploration_plan",
    "sample_size",
    "staged_stability",
    "back_analysis",
    "settlement_forecast",
    "settlement",
)


@hookimpl
def shosa_checks() -> list[DeferredCheck]:
    return [DeferredCheck(f"embankment.{name}", f"{__name__}.{name}.check:{name}") for name in _CHECKS]


@hookimpl
def shosa_advisories() -> list[Advisory]:
    return list(ADVISORIES)


@hookimpl
def shosa_translations() -> list[Path]:
    return [Path(__file__).parent / "translations"]
