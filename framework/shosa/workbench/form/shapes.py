"""The shape of an input, from its annotation: what decides how the form shows it."""

import datetime
from dataclasses import dataclass, replace
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, TypeAlias, Union, get_args, get_origin

from pydantic import BeforeValidator

from shosa.checks import InputModel, RandomVariable, Unit
from shosa.project.references import is_result_reference
from shosa.sitedata import FromTable
from shosa.sitedata.inputs.surveyed_line import LineSource
from shosa.sitedata.inputs.table_source import TableSource
from shosa.workbench.editing.values import BoxKind


@dataclass(frozen=True)
class Single:
    """One box. Where no other shape fits what was typed, it holds a line of TOML."""

    kind: BoxKind = "value"
    unit: str = ""
    choices: tuple[Any, ...] = ()


@dataclass(frozen=True)
class Random:
    unit: str = ""


@dataclass(frozen=True)
class Row:
    """A fixed number of values, such as a point."""

    places: tuple[Single, ...]

    @property
    def is_point(self) -> bool:
        return [place.unit for place in self.places] == ["m", "m"]


@dataclass(frozen=True)
class Table:
    """A table with the keys of any of `models`."""

    models: tuple[type[InputModel], ...]

    @property
    def keys(self) -> dict[str, type[InputModel]]:
        """Each key with the model that declares it."""
        return {name: model for model in self.models for name in model.model_fields}


@dataclass(frozen=True)
class Listing:
    """A list. `source` is the table that may name files in its place."""

    item: "Shape"
    source: type[InputModel] | None = None


@dataclass(frozen=True)
class Either:
    members: tuple["Shape", ...]


Shape: TypeAlias = Single | Random | Row | Table | Listing | Either


def field_shape(model: type[InputModel], name: str) -> Shape:
    """The shape of one key of a model."""
    field = model.model_fields[name]
    return _shape(field.annotation, tuple(field.metadata))


def fitted(shape: Shape, typed: Any) -> Single | Random | Row | Table | Listing:
    """The shape in which to show `typed`, which may be anything."""
    if isinstance(shape, Either):
        return fitted(next((member for member in shape.members if _fits(member, typed)), Single()), typed)
    if isinstance(shape, Listing) and shape.source and isinstance(typed, dict) and not is_result_reference(typed):
        return Table((shape.source,))
    return shape if _fits(shape, typed) else Single()


def _fits(shape: Shape, typed: Any) -> bool:
    is_table = isinstance(typed, dict) and not is_result_reference(typed)
    match shape:
        case _ if typed in (None, ""):
            return True
        case Single():
            return not is_table and not isinstance(typed, list) and not (shape.kind == "text" and type(typed) is dict)
        case Random():
            return not isinstance(typed, list) and not (
                is_table and typed.keys() - RandomVariable.model_fields.keys() - {"cov"}
            )
        case Row():
            return isinstance(typed, list) and len(typed) <= len(shape.places)
        case Table():
            return is_table
        case Listing():
            is_lone_text = isinstance(typed, str) and shape.item == Single("text")
            return isinstance(typed, list) or is_lone_text or (is_table and shape.source is not None)
        case Either():
            return any(_fits(member, typed) for member in shape.members)


def _shape(annotation: Any, extras: tuple[Any, ...] = ()) -> Shape:
    origin, arguments = get_origin(annotation), get_args(annotation)
    unit = next((extra.symbol for extra in extras if isinstance(extra, Unit)), "")
    if origin is Annotated:
        return _shape(arguments[0], (*extras, *arguments[1:]))
    if origin in (Union, UnionType):
        return _either([_shape(member, extras) for member in arguments if member is not NoneType])
    if origin is list or (origin is tuple and arguments[-1] is Ellipsis):
        return Listing(_shape(arguments[0]), _source(extras))
    if origin is tuple:
        places = [_shape(place) for place in arguments]
        return Row(tuple(place if isinstance(place, Single) else Single() for place in places))
    if origin is Literal or annotation is bool:
        return Single(choices=arguments or (True, False))
    if annotation is RandomVariable:
        return Random(unit)
    if isinstance(annotation, type) and issubclass(annotation, InputModel):
        return Table((annotation,))
    return Single("text") if annotation in (str, datetime.date) else Single(unit=unit)


def _either(members: list[Shape]) -> Shape:
    singles = [member for member in members if isinstance(member, Single)]
    if len(members) == 1:
        return members[0]
    if len(singles) == len(members):
        choices = [choice for member in singles for choice in member.choices]
        whole = Single(unit=next((member.unit for member in singles if member.unit), ""))
        return replace(whole, choices=tuple(choices)) if all(member.choices for member in singles) else whole
    if all(isinstance(member, Table) for member in members):
        return Table(tuple(model for member in members if isinstance(member, Table) for model in member.models))
    return Either(tuple(members))


def _source(extras: tuple[Any, ...]) -> type[InputModel] | None:
    for extra in extras:
        if isinstance(extra, FromTable):
            return TableSource
        # A line of a section declares that it takes a table as well as its points.
        if isinstance(extra, BeforeValidator) and {dict[str, Any], LineSource} & {
            *get_args(extra.json_schema_input_type)
        }:
            return LineSource
    return None
