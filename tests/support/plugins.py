"""Small plugins for tests of the framework."""

import subprocess
import sys
from types import SimpleNamespace

from shosa.checks import Citation, InputModel, Length, Registry, Sheet, check, entry, hookimpl

CITATION = Citation(authors="Test suite", title="Invented method")


class SpanInputs(InputModel):
    span: Length = entry("Span", "L", gt=0)


def plugin(**hooks):
    """A plugin whose hooks return the given lists: `plugin(shosa_checks=[…])`."""

    def returning(items):
        return hookimpl(lambda: items)

    return SimpleNamespace(**{name: returning(items) for name, items in hooks.items()})


def make_check(calculate, inputs=SpanInputs, id="test.probe", **options):
    def function(given, sheet):
        calculate(given, sheet)

    function.__annotations__ = {"given": inputs, "sheet": Sheet}
    return check(id, **({"title": "Probe", "citation": CITATION, "validity": ["Tests only."]} | options))(function)


def registry_of(*checks, **hooks):
    return Registry({"test": plugin(shosa_checks=list(checks), **hooks)})


def install(package, target):
    """Build and install a plugin with pip, into `target`. Returns the environment in which Shosa sees it."""
    words = ["install", "--quiet", "--no-index", "--no-deps", "--no-build-isolation", "--target", target, package]
    subprocess.run([sys.executable, "-m", "pip", *map(str, words)], check=True, capture_output=True)
    return {"PYTHONPATH": str(target)}
