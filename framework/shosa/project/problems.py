"""Turning pydantic's errors into messages that give the key and say what to change."""

import re
from collections.abc import Iterator, Sequence
from difflib import get_close_matches
from typing import Any, TypeAlias

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from shosa.base.errors import suggest
from shosa.checks.inputs import InputModel, nested_models
from shosa.project.toml_text import toml_value

KeyPath: TypeAlias = tuple[str | int, ...]

_EXPECTED = {
    "tuple_type": "a list in square brackets",
    "list_type": "a list in square brackets",
    "model_type": "a table, such as { key = value }",
    "model_attributes_type": "a table, such as { key = value }",
    "dict_type": "a table, such as { key = value }",
    "int_type": "a whole number",
    "string_type": "text in quotes",
    "bool_type": "true or false",
}


def key_text(path: KeyPath) -> str:
    """`layers[2].cohesion`, counting from 1 as people do."""
    return "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in path).lstrip(".")


def describe(error: ValidationError, model: type[InputModel], typed: dict[str, Any]) -> Iterator[tuple[KeyPath, str]]:
    """(where, what) for each distinct problem in `typed`."""
    found = [(_typed_path(details, typed), details) for details in error.errors()]
    meant = {
        (*path[:-1], name)
        for path, details in found
        if details["type"] == "extra_forbidden"
        for name in get_close_matches(str(path[-1]).lower(), _keys_at(model, path[:-1]), n=1)
    }
    seen = set()
    for path, details in found:
        # A misspelt key is one mistake, and a list is not also too short because its items are bad.
        if details["type"] == "missing" and path in meant:
            continue
        if details["type"] == "too_short" and any(other[:-1] == path for other, _ in found):
            continue
        problem = path, _message(details, path, model).rstrip(".")
        if problem not in seen:
            seen.add(problem)
            yield path, problem[1] if problem[1].endswith("?") else problem[1] + "."


def _typed_path(details: ErrorDetails, typed: Any) -> KeyPath:
    """The error's location without the labels that pydantic adds for members of a union."""
    path: list[str | int] = []
    for position, part in enumerate(details["loc"], start=1):
        if (isinstance(typed, dict) and part in typed) or (
            isinstance(typed, list) and isinstance(part, int) and part < len(typed)
        ):
            typed = typed[part]  # type: ignore[index]
            path.append(part)
        elif details["type"] == "missing" and position == len(details["loc"]):
            path.append(part)
    return tuple(path)


def _keys_at(model: type[InputModel], path: Sequence[str | int]) -> list[str]:
    models = [model]
    for part in path:
        if isinstance(part, str):
            models = [inner for outer in models if part in outer.model_fields for inner in nested_models(outer, part)]
    return [name for found in models for name in found.model_fields]


def _message(details: ErrorDetails, path: KeyPath, model: type[InputModel]) -> str:
    kind, context = details["type"], details.get("ctx", {})
    if kind == "extra_forbidden":
        return f"unknown key. {suggest(str(path[-1]), _keys_at(model, path[:-1]))}"
    if kind == "missing":
        return "is required but missing"
    if kind == "literal_error":
        choices = re.findall(r"'([^']*)'", context["expected"]) or [context["expected"]]
        return f"cannot be {_brief(details['input'])}. {suggest(str(details['input']), choices)}"
    if kind == "too_short":
        return f"needs at least {context['min_length']} items, but has {context['actual_length']}"
    if kind == "too_long":
        return f"takes at most {context['max_length']} items, but has {context['actual_length'] or 'more'}"
    if kind in _EXPECTED:
        return f"must be {_EXPECTED[kind]}, but is {_brief(details['input'])}"
    return details["msg"].removeprefix("Value error, ")


def _brief(value: object) -> str:
    try:
        text = toml_value(value)
    except TypeError:
        text = str(value)
    return text if len(text) <= 60 else text[:57] + "..."
