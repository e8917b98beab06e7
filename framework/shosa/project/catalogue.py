"""Describing the installed checks and their inputs."""

from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from shosa.checks import InputModel, RandomVariable, Registry
from shosa.checks.inputs import annotation_parts, nested_models
from shosa.checks.record import Record
from shosa.project.toml_text import toml_value

_KINDS: dict[Any, str] = {
    RandomVariable: "number or random variable",
    float: "number",
    int: "whole number",
    bool: "true or false",
    str: "text",
}


class KeyDescription(Record):
    """One input. `keys` lists those of the table that it holds."""

    key: str
    label: str
    kind: str
    unit: str
    required: bool
    default: str | None
    bounds: str
    help: str
    keys: tuple["KeyDescription", ...] = ()

    @property
    def summary(self) -> str:
        """What may be typed, in one line."""
        parts = (self.kind, self.unit, self.bounds, self.default and f"default {self.default}")
        return "; ".join(part for part in parts if part)


class CheckDescription(Record):
    id: str
    title: str
    plugin: str
    description: str
    citation: str
    validity: tuple[str, ...]
    assumptions: tuple[str, ...]
    inputs: tuple[KeyDescription, ...]
    example: str


def list_checks(*, registry: Registry | None = None) -> tuple[CheckDescription, ...]:
    """Every installed check, in the order of their ids."""
    registry = registry or Registry()
    return tuple(describe_check(id, registry=registry) for id in registry.check_ids)


def describe_check(id: str, *, registry: Registry | None = None) -> CheckDescription:
    """A check's purpose, source, range and input keys."""
    registry = registry or Registry()
    check = registry.check(id)
    return CheckDescription(
        id=id,
        title=str(check.title),
        plugin=registry.plugin_of(id),
        description=check.description,
        citation=str(check.citation),
        validity=tuple(map(str, check.validity)),
        assumptions=tuple(map(str, check.assumptions)),
        inputs=describe_keys(check.inputs),
        example=check.example,
    )


def describe_keys(model: type[InputModel], outer: tuple[type[InputModel], ...] = ()) -> tuple[KeyDescription, ...]:
    """The keys of a model and of the tables in it. `outer` are the models that hold it."""
    described = []
    for name, field in model.model_fields.items():
        entry, unit, default = model.entry_of(name), model.unit_of(name), field.default
        tables = [inner for inner in dict.fromkeys(nested_models(model, name)) if inner not in (*outer, model)]
        keys = {item.key: item for inner in tables for item in describe_keys(inner, (*outer, model))}
        if isinstance(default, RandomVariable):
            default = default.mean
        # An annotation such as `FromTable` says in `accepts` what else may be typed.
        extras = [
            part.accepts for part in (*field.metadata, *annotation_parts(field.annotation)) if hasattr(part, "accepts")
        ]
        described.append(
            KeyDescription(
                key=name,
                label=str(entry.label),
                kind=", or ".join([_kind(field.annotation), *extras]),
                unit=unit.symbol if unit else "",
                required=field.is_required(),
                default=toml_value(default) if isinstance(default, int | float | str) else None,
                bounds=", ".join(f"{relation} {limit:,.10g}" for relation, limit in entry.bounds),
                help=field.description or "",
                keys=tuple(keys.values()),
            )
        )
    return tuple(described)


def _kind(annotation: Any) -> str:
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin is Annotated:
        return _kind(arguments[0])
    if origin in (Union, UnionType):
        return " or ".join(dict.fromkeys(_kind(member) for member in arguments if member is not NoneType))
    if origin is Literal:
        return " or ".join(map(toml_value, arguments))
    if origin is list or (origin is tuple and arguments[-1] is Ellipsis):
        return f"[{_kind(arguments[0])}, …]"
    if origin is tuple:
        return f"[{', '.join(map(_kind, arguments))}]"
    if origin is dict:
        return f"{{ name = {_kind(arguments[1])}, … }}"
    return _KINDS.get(annotation, "table")
