"""What the firm adds to Shosa."""

from pathlib import Path

from shosa.checks import Check, FactorSet, hookimpl
from shosa.review import ReviewRule

from .annex import ANNEX
from .heave import hydraulic_heave
from .rules import water_table_given


@hookimpl
def shosa_checks() -> list[Check]:
    return [hydraulic_heave]


@hookimpl
def shosa_factor_sets() -> list[FactorSet]:
    return [ANNEX]


@hookimpl
def shosa_review_rules() -> list[ReviewRule]:
    return [water_table_given]


@hookimpl
def shosa_templates() -> list[Path]:
    return [Path(__file__).parent / "templates"]


@hookimpl
def shosa_translations() -> list[Path]:
    return [Path(__file__).parent / "translations"]
