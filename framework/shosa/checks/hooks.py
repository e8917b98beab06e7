"""The hooks through which a plugin registers what it offers."""

from collections.abc import Iterable
from pathlib import Path

import pluggy

from shosa.checks.advisories import Advisory
from shosa.checks.definition import Check, DeferredCheck
from shosa.checks.factors import FactorSet

hookimpl = pluggy.HookimplMarker("shosa")
_hookspec = pluggy.HookspecMarker("shosa")


@_hookspec
def shosa_checks() -> Iterable[Check | DeferredCheck]:
    """The plugin's checks."""
    raise NotImplementedError


@_hookspec
def shosa_factor_sets() -> Iterable[FactorSet]:
    """Named sets of code values, such as a national annex."""
    raise NotImplementedError


@_hookspec
def shosa_readers() -> Iterable[object]:
    """`shosa.sitedata.Reader`s of further site-data formats."""
    raise NotImplementedError


@_hookspec
def shosa_templates() -> Iterable[Path]:
    """Folders of templates that take the place of the default ones of the same name."""
    raise NotImplementedError


@_hookspec
def shosa_translations() -> Iterable[Path]:
    """Folders that hold `LANGUAGE/*.toml`, each a table of `"English" = "translation"`."""
    raise NotImplementedError


@_hookspec
def shosa_review_rules() -> Iterable[object]:
    """`shosa.review.ReviewRule`s that a review policy can name."""
    raise NotImplementedError


@_hookspec
def shosa_libraries() -> Iterable[str]:
    """The installed distributions on which the plugin's numbers depend. The provenance records their versions."""
    raise NotImplementedError


@_hookspec
def shosa_advisories() -> Iterable[Advisory]:
    """Faults of the plugin's earlier versions that could give a result on the unsafe side."""
    raise NotImplementedError


@_hookspec
def shosa_report_formats() -> Iterable[object]:
    """`shosa.report.formats.ReportFormat`s: further kinds of file that `shosa report` can write."""
    raise NotImplementedError


@_hookspec
def shosa_commands() -> Iterable[object]:
    """`typer.Typer` applications, whose commands become those of `shosa`."""
    raise NotImplementedError
