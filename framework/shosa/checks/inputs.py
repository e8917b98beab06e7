"""The input model of a check."""

import operator
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Literal, get_args, get_origin

from pydantic import BaseModel, ConfigDict, Field, ValidationInfo, field_validator
from pydantic_core import PydanticUndefined

from shosa.base.text import Wording
from shosa.checks.formula import Quantity
from shosa.checks.quantities import RandomVariable, Unit

_RELATIONS = {"above": operator.gt, "at least": operator.ge, "below": operator.lt, "at most": operator.le}
# A plain number that may go higher is a count or a factor, for which per cent would be bad advice.
_LARGEST_SHARE = 5


@dataclass(frozen=True)
class Entry:
    """What `entry` says about an input."""

    label: Wording
    symbol: str = ""
    bounds: tuple[tuple[str, float], ...] = ()
    plausible: tuple[float, float] | None = None

    def __call__(self, schema: dict[str, Any]) -> None:
        """Pydantic calls this on the field's JSON Schema, which is also how it keeps this object."""
        schema["title"] = str(self.label)


def entry(
    label: Wording,
    symbol: str = "",
    *,
    default: Any = PydanticUndefined,
    gt: float | None = None,
    ge: float | None = None,
    lt: float | None = None,
    le: float | None = None,
    plausible: tuple[float, float] | None = None,
    help: str | None = None,
) -> Any:
    """Declare an input. A value outside the bounds is refused; one outside `plausible` gets a warning.

    Both apply to a number, to the mean of a random variable, and to each number of a list. `help` is for the manual.
    """
    limits = zip(_RELATIONS, (gt, ge, lt, le), strict=True)
    bounds = tuple((relation, limit) for relation, limit in limits if limit is not None)
    return Field(default, description=help, json_schema_extra=Entry(label, symbol, bounds, plausible))


class InputModel(BaseModel):
    """Base of a check's inputs and of the tables inside them. An unknown key is an error."""

    model_config = ConfigDict(
        frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True, arbitrary_types_allowed=True
    )

    @classmethod
    def entry_of(cls, name: str) -> Entry:
        declared = cls.model_fields[name].json_schema_extra
        return declared if isinstance(declared, Entry) else Entry(name.replace("_", " ").capitalize())

    @classmethod
    def unit_of(cls, name: str) -> Unit | None:
        """The unit of a field, where all the numbers in it have the same one."""
        field = cls.model_fields[name]
        units = [part for part in (*field.metadata, *annotation_parts(field.annotation)) if isinstance(part, Unit)]
        return units[0] if len({unit.symbol for unit in units}) == 1 else None

    def quantity(self, key: str) -> Quantity:
        """An input with its declared symbol and unit; of a random variable, the mean. Dots reach into tables."""
        name, _, rest = key.partition(".")
        value = getattr(self, name)
        if rest:
            return InputModel.quantity(value, rest)
        unit = self.unit_of(name)
        number = value.mean if isinstance(value, RandomVariable) else value
        return Quantity(self.entry_of(name).symbol or name, number, unit.symbol if unit else "")

    def exactly_one(self, *names: str) -> None:
        """For a model validator: refuse unless exactly one of these optional inputs is given."""
        given = [name for name in names if getattr(self, name) is not None]
        if len(given) != 1:
            raise ValueError(f"give {'only ' if given else ''}one of {' or '.join(given or names)}")

    @field_validator("*", mode="after")
    @classmethod
    def _within_bounds(cls, value: Any, info: ValidationInfo) -> Any:
        name = str(info.field_name)
        bounds = cls.entry_of(name).bounds
        for number in numbers_in(value) if bounds else ():
            if all(_RELATIONS[relation](number, limit) for relation, limit in bounds):
                continue
            unit = cls.unit_of(name)
            suffix = f" {unit.symbol}" if unit and unit.symbol else ""
            wanted = " and ".join(f"{relation} {limit:g}" for relation, limit in bounds)
            problem = f"must be {wanted}{suffix}, but is {number:g}{suffix}"
            is_share = unit and not suffix and max(limit for _, limit in bounds) <= _LARGEST_SHARE
            if is_share and all(_RELATIONS[relation](number / 100, limit) for relation, limit in bounds):
                problem += f'. For {number:g} per cent write {number / 100:g} or "{number:g} %"'
            raise ValueError(problem)
        return value


def numbers_in(value: object) -> Iterator[float]:
    """The numbers to which an input's bounds apply: of a random variable, the mean."""
    if isinstance(value, RandomVariable):
        yield value.mean
    elif isinstance(value, int | float) and not isinstance(value, bool):
        yield value
    elif isinstance(value, tuple | list):
        for item in value:
            yield from numbers_in(item)


def annotation_parts(annotation: object) -> Iterator[object]:
    """An annotation and all that it is made of: members, items and `Annotated` extras."""
    yield annotation
    for argument in get_args(annotation):
        yield from annotation_parts(argument)


def choices_of(model: type[InputModel], name: str) -> list[object]:
    """The `Literal` values that the field `name` may take."""
    parts = annotation_parts(model.model_fields[name].annotation)
    return [choice for part in parts if get_origin(part) is Literal for choice in get_args(part)]


def nested_models(model: type[InputModel], name: str) -> list[type[InputModel]]:
    """The input models that the field `name` may hold."""
    parts = annotation_parts(model.model_fields[name].annotation)
    return [part for part in parts if isinstance(part, type) and issubclass(part, InputModel)]
