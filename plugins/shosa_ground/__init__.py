"""Soil parameters from site data."""

from pathlib import Path

from shosa.checks import DeferredCheck, hookimpl

_CHECKS = ("characteristic_value", "liquefaction")


@hookimpl
def shosa_checks() -> list[DeferredCheck]:
    return [DeferredCheck(f"ground.{name}", f"{__name__}.{name}.check:{name}") for name in _CHECKS]


@hookimpl
def shosa_translations() -> list[Path]:
    return [Path(__file__).parent / "translations"]
