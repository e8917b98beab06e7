"""The contract that every check must keep."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

from shosa.base.errors import InputError
from shosa.checks import CheckResult, ProjectResult, Registry, Verdict
from shosa.checks.definition import RESERVED_KEYS
from shosa.project.problems import KeyPath, key_text
from shosa.project.toml_text import toml_value
from shosa.testing.example import Example, ExampleSource, require

# Not a number, not finite, not a quantity of any geotechnical kind, and not a number at all.
_BAD_NUMBERS = (float("nan"), float("inf"), "1 candela", True)
_NUMBER_WITH_UNIT = re.compile(r"-?[\d.]+(e-?\d+)? \S+")


def assert_contract(
    check_id: str,
    example: ExampleSource = None,
    *,
    languages: Sequence[str] = ("en",),
    registry: Registry | None = None,
) -> CheckResult:
    """Raise AssertionError unless the check is cited, refuses bad numbers, and gives a result that is serialisable,
    repeatable and renderable, fully translated into each of `languages`. Returns that result.

    `example` is a project file that uses the check, or a mapping of its inputs. Without it, its own example is used.
    """
    registry = registry or Registry()
    check = registry.check(check_id)
    require(all(str(part).strip() for part in (check.citation.authors, check.citation.title)), "the citation is blank")
    start = Example.of(check_id, example, registry)
    result = start.run()
    own = result.checks[start.place]
    require(own.verdict not in (Verdict.ERROR, Verdict.OUT_OF_SCOPE), f"the example gives no answer: {own.message}")
    require(bool(own.values), "the check names none of its values")
    require(not check.main_results or bool(check.main_names(own.values)), "the example has none of the main_results")
    require(ProjectResult.from_json(result.to_json()) == result, "the result changes on its way through JSON")
    require(start.run() == result, "a second run gave another result")
    for path in _numbers(start.typed, ()):
        _require_refusal(start, path)
    for language in languages:
        _require_rendering(result, language, registry)
    return own


def _numbers(value: Any, path: KeyPath) -> Iterator[KeyPath]:
    """Where the numbers are. Of a list, the first and the last item stand for all."""
    if isinstance(value, dict):
        for key, item in value.items():
            if path or key not in RESERVED_KEYS:
                yield from _numbers(item, (*path, key))
    elif isinstance(value, list):
        for index in sorted({0, len(value) - 1}) if value else ():
            yield from _numbers(value[index], (*path, index))
    elif type(value) in (int, float) or (
        isinstance(value, str) and path[-1] != "name" and _NUMBER_WITH_UNIT.fullmatch(value)
    ):
        yield path


def _require_refusal(example: Example, path: KeyPath) -> None:
    for bad in _BAD_NUMBERS:
        try:
            example.changed({path: bad}).run()
        except InputError as refusal:
            if f"check '{example.typed['id']}'" in str(refusal):
                continue
            raise
        require(False, f"{key_text(path)} = {toml_value(bad)} was not refused. Use a type such as Length or Ratio")


def _require_rendering(result: ProjectResult, language: str, registry: Registry) -> None:
    from shosa.report.html import Renderer

    renderer = Renderer(registry, language)
    renderer.render("report.html", result=result)
    missing = sorted(renderer.translator.missing)
    require(not missing, f"no translation into '{language}' for: {missing}")
