"""A check's inputs by their dotted keys, and the patterns that pick them."""

import re
from collections.abc import Iterator
from typing import Annotated, Any, NamedTuple, TypeAlias

from pydantic import BeforeValidator, Field

from shosa.checks import CheckResult
from shosa.checks.common import as_list
from shosa.checks.quantities import RANDOM_VARIABLE_KEYS

_POSITION = re.compile(r"\[\d+\]")


# One name needs no brackets.
Names: TypeAlias = Annotated[tuple[str, ...], BeforeValidator(as_list), Field(min_length=1)]


class Input(NamedTuple):
    key: str
    value: Any
    unit: str


def inputs_of(check: CheckResult) -> Iterator[Input]:
    """Every input, defaults included, as numbers, words and lists of these.

    A random variable is its mean, which `KEY.mean` also gives, with `KEY.sd`, `KEY.cov` and `KEY.distribution`.
    """
    for record in check.inputs:
        if not record.group:
            yield from spread(record.key, record.value, record.unit)


def spread(key: str, value: Any, unit: str) -> Iterator[Input]:
    """One input, with each table in it opened into dotted keys."""
    if isinstance(value, dict):
        random = value.keys() | {"sample_size"} == set(RANDOM_VARIABLE_KEYS)
        if random:
            yield Input(key, value["mean"], unit)
        for name, item in value.items():
            yield from spread(f"{key}.{name}", item, "" if random and name not in ("mean", "sd") else unit)
    elif isinstance(value, list) and any(isinstance(item, dict) for item in value):
        for number, item in enumerate(value, start=1):
            yield from spread(f"{key}[{number}]", item, unit)
    elif value is not None:
        yield Input(key, value, unit)


def inputs_matching(check: CheckResult, *patterns: str) -> list[Input]:
    """`layers.cohesion` stands for that of every layer, and `*.cohesion` for a cohesion at any depth."""
    return [item for item in inputs_of(check) if any(key_matches(item.key, pattern) for pattern in patterns)]


def key_matches(key: str, pattern: str) -> bool:
    """Whether `pattern` picks `key`, with or without its positions in lists."""
    patterns = {pattern, pattern.removeprefix("*.")}
    return any(matches(name, wanted) for name in {key, general_key(key)} for wanted in patterns)


def general_key(key: str) -> str:
    """`layers.cohesion` for `layers[2].cohesion`."""
    return _POSITION.sub("", key)


def matches(name: str, pattern: str) -> bool:
    """`*` stands for any run of characters, and nothing else is special."""
    return bool(re.fullmatch(".*".join(map(re.escape, pattern.split("*"))), name, re.DOTALL))


def items_of(value: Any) -> list[Any]:
    """A list of any depth as a flat one; anything else as a list of one."""
    return [item for part in value for item in items_of(part)] if isinstance(value, list) else [value]
