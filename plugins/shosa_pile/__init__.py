"""Bored friction piles from borehole logs, after Matsui."""

from pathlib import Path

from shosa.checks import Advisory, DeferredCheck, FactorSet, hookimpl

_CHECKS = ("boring_spacing", "capacity", "group", "load_test", "n_value", "spt_statistics")


@hookimpl
def shosa_checks() -> list[DeferredCheck]:
    """The checks, each imported on first use."""
    return [DeferredCheck(f"pile.{name}", f"{__name__}.{name}.check:{name}") for name in _CHECKS]


@hookimpl
def shosa_factor_sets() -> list[FactorSet]:
    """The design rules."""
    from shosa_pile.rules.built_in import rule_sets

    return rule_sets()


@hookimpl
def shosa_advisories() -> list[Advisory]:
    """The unsafe faults of earlier versions."""
    from shosa_pile.advisories import advisories

    return advisories()


@hookimpl
def shosa_translations() -> list[Path]:
    """The Japanese wording."""
    return [Path(__file__).parent / "translations"]
