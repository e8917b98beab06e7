"""Wording that a report can translate."""

import math
import numbers
import re
import string
from collections.abc import Callable, Iterator, Mapping
from types import MappingProxyType
from typing import Any, SupportsFloat, TypeAlias

from pydantic_core import CoreSchema, core_schema

from shosa.base.numbers import format_number

SYMBOL_MARKUP = re.compile(r"\$([^$]+)\$")
_LONGEST = 200_000


class Text:
    """An English sentence with `{placeholders}`, which is also the key of its translations.

    `$c_u$` is typeset as a symbol. A number is printed to four figures unless its placeholder has a format.
    A plain `str`, wherever a `Text` is allowed, is shown verbatim: use that for whatever a user typed.
    """

    __slots__ = ("_arguments", "_template")

    def __init__(self, template: str, /, **arguments: "Text | str | SupportsFloat") -> None:
        self._template = template
        self._arguments = {name: _plain(argument) for name, argument in arguments.items()}

    @property
    def template(self) -> str:
        return self._template

    @property
    def arguments(self) -> Mapping[str, "Text | str | float"]:
        return MappingProxyType(self._arguments)

    def pieces(self, translate: Callable[[str], str] = str) -> Iterator[tuple[str, str]]:
        """The finished wording as (kind, text), where kind is `words`, `symbol`, `number` or `verbatim`."""
        for literal, name, spec, _ in string.Formatter().parse(translate(self._template)):
            for position, part in enumerate(SYMBOL_MARKUP.split(literal)):
                yield ("symbol" if position % 2 else "words"), part
            if name is None:
                continue
            argument = self._arguments[name]
            if isinstance(argument, Text):
                yield from argument.pieces(translate)
            elif isinstance(argument, str):
                yield "verbatim", argument
            else:
                yield "number", format(argument, spec) if spec else format_number(argument)

    def __str__(self) -> str:
        return "".join(part for _, part in self.pieces())

    def __repr__(self) -> str:
        return f"Text({str(self)!r})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Text) and (self._template, self._arguments) == (other._template, other._arguments)

    def __hash__(self) -> int:
        return hash(self._template)

    def _to_json(self) -> dict[str, Any]:
        data: dict[str, Any] = {"text": str(self)}
        if data["text"] != self._template:
            data["template"] = self._template
        if self._arguments:
            data["arguments"] = {
                name: argument._to_json() if isinstance(argument, Text) else argument
                for name, argument in self._arguments.items()
            }
        return data

    def _refuse_if_huge(self) -> None:
        """JSON may come from a received report, where a few bytes of template could ask for gigabytes."""
        if any(re.search(r"\d{3}", spec or "") for _, _, spec, _ in string.Formatter().parse(self._template)):
            raise ValueError("a number's format is too wide")
        length = 0
        for _, part in self.pieces():
            if (length := length + len(part) + 1) > _LONGEST:
                raise ValueError("a text is too long")

    @classmethod
    def _from_json(cls, data: Any) -> "Text":
        if isinstance(data, Text):
            return data
        try:
            arguments = {
                name: cls._from_json(argument) if isinstance(argument, dict) else argument
                for name, argument in data.get("arguments", {}).items()
            }
            text = cls(data.get("template", data["text"]), **arguments)
            text._refuse_if_huge()
        except (AttributeError, KeyError, TypeError, ArithmeticError):
            raise ValueError("not a text") from None
        return text

    @classmethod
    def __get_pydantic_core_schema__(cls, source: Any, handler: Any) -> CoreSchema:
        reader = core_schema.no_info_plain_validator_function(cls._from_json)
        writer = core_schema.plain_serializer_function_ser_schema(
            lambda text: text._to_json() if isinstance(text, Text) else text
        )
        return core_schema.json_or_python_schema(reader, reader, serialization=writer)


Wording: TypeAlias = str | Text


def _plain(argument: Text | str | SupportsFloat) -> Text | str | float:
    if isinstance(argument, Text | str):
        return argument
    if not math.isfinite(argument):
        raise ArithmeticError(f"a sentence was given {float(argument)}")
    return int(argument) if isinstance(argument, numbers.Integral) else float(argument)
