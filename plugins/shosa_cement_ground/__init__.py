"""Cement-treated ground: under a footing after Kasama & Zen, and under a fill after FHWA."""

from pathlib import Path

from shosa.checks import Advisory, DeferredCheck, hookimpl
from shosa_cement_ground.advisories import ADVISORIES

_CHECKS = ("bearing_capacity", "overdesign", "core_acceptance", "columns")


@hookimpl
def shosa_checks() -> list[DeferredCheck]:
    return [DeferredCheck(f"cement_ground.{name}", f"{__name__}.{name}.check:{name}") for name in _CHECKS]


@hookimpl
def shosa_translations() -> list[Path]:
    return [Path(__file__).parent / "translations"]


@hookimpl
def shosa_libraries() -> list[str]:
    return ["clarabel"]


@hookimpl
def shosa_advisories() -> list[Advisory]:
    return list(ADVISORIES)
