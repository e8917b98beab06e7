"""Types for inputs that have a unit. Each takes a number in its default unit, or a string with any fitting unit."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated, Any, Literal, TypeAlias

from pydantic import GetCoreSchemaHandler, GetJsonSchemaHandler, Strict
from pydantic_core import CoreSchema, core_schema

from shosa.base.errors import suggest
from shosa.base.text import Text
from shosa.base.units import to_number
from shosa.checks.record import Record

# No soil property scatters more than this, so a larger COV is a percentage typed as a ratio.
LARGEST_COV = 2.0
RANDOM_VARIABLE_KEYS = ("mean", "cov", "sd", "distribution", "sample_size")
# Units that are words, and so are translated.
UNIT_WORDS = {"day": Text("days"), "year": Text("years")}


class RandomVariable(Record):
    """`{ mean, cov }` or `{ mean, sd }` in a project file. A plain number has no scatter.

    `sample_size` is the number of tests from which the mean and scatter were estimated; None takes them as exact.
    """

    mean: float
    sd: float = 0.0
    distribution: Literal["normal", "lognormal"] = "normal"
    sample_size: int | None = None

    @property
    def cov(self) -> float:
        return self.sd / abs(self.mean) if self.sd else 0.0

    @property
    def is_random(self) -> bool:
        return self.sd > 0


class EstimatedTable(dict[str, Any]):
    """A typed table that takes its statistics from a check which estimated them from `sample_size` tests."""

    def __init__(self, table: Mapping[str, Any], sample_size: int) -> None:
        super().__init__(table)
        self.sample_size = sample_size


@dataclass(frozen=True)
class Unit:
    """For `Annotated[float, …]` or `Annotated[RandomVariable, …]`. A value outside `plausible` gets a warning."""

    symbol: str
    plausible: tuple[float, float] | None = None

    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        read = self._random_variable if source is RandomVariable else self._number
        return core_schema.no_info_before_validator_function(read, handler(source))

    def __get_pydantic_json_schema__(self, schema: CoreSchema, handler: GetJsonSchemaHandler) -> dict[str, Any]:
        number = {"type": ["number", "string"]}
        if handler(schema).get("type") == "number":
            return dict(number)
        properties: dict[str, Any] = dict.fromkeys(("mean", "cov", "sd"), number)
        properties |= {"distribution": {"enum": ["normal", "lognormal"]}, "sample_size": {"type": "integer"}}
        table = {"type": "object", "properties": properties, "required": ["mean"], "additionalProperties": False}
        return {"anyOf": [number, table]}

    def _number(self, typed: object) -> float:
        return to_number(typed, self.symbol)

    def _random_variable(self, typed: object) -> object:
        if isinstance(typed, RandomVariable):
            return typed
        if not isinstance(typed, dict):
            return {"mean": self._number(typed)}
        if unknown := [key for key in typed if key not in RANDOM_VARIABLE_KEYS]:
            raise ValueError(f"unknown key '{unknown[0]}'. {suggest(unknown[0], RANDOM_VARIABLE_KEYS)}")
        if "mean" not in typed or ("cov" in typed) == ("sd" in typed):
            raise ValueError("give a mean with either cov or sd, or a plain number for a value with no scatter")
        mean = self._number(typed["mean"])
        scatter = to_number(typed["cov"], "") if "cov" in typed else self._number(typed["sd"])
        if scatter < 0:
            raise ValueError("cov and sd cannot be negative")
        sd = scatter * abs(mean) if "cov" in typed else scatter
        distribution = typed.get("distribution", "normal")
        if mean <= 0 and distribution == "lognormal":
            raise ValueError("a lognormal variable needs a mean above 0")
        if "cov" in typed and scatter > LARGEST_COV:
            raise ValueError(f'cov is a ratio: for {scatter:g} per cent write {scatter / 100:g} or "{scatter:g} %"')
        if sd > LARGEST_COV * abs(mean) or not math.isfinite(sd):
            raise ValueError(f"sd is more than {LARGEST_COV:g} times the mean. Check the units of both")
        return {"mean": mean, "sd": sd, "distribution": distribution, "sample_size": _sample_size(typed)}


def _sample_size(typed: dict[str, Any]) -> int | None:
    size = typed.get("sample_size", typed.sample_size if isinstance(typed, EstimatedTable) else None)
    if size is not None and (type(size) is not int or size < 2):
        raise ValueError("sample_size is the number of tests: a whole number, at least 2")
    return size


Length: TypeAlias = Annotated[float, Unit("m")]
Millimetres: TypeAlias = Annotated[float, Unit("mm")]
Force: TypeAlias = Annotated[float, Unit("kN")]
LineForce: TypeAlias = Annotated[float, Unit("kN/m")]
Stress: TypeAlias = Annotated[float, Unit("kPa")]
UnitWeight: TypeAlias = Annotated[float, Unit("kN/m³", plausible=(9, 28))]
Angle: TypeAlias = Annotated[float, Unit("°")]
Permeability: TypeAlias = Annotated[float, Unit("m/s", plausible=(1e-12, 1))]
Percent: TypeAlias = Annotated[float, Unit("%")]
Ratio: TypeAlias = Annotated[float, Unit("")]
Count: TypeAlias = Annotated[int, Strict()]
Flag: TypeAlias = Annotated[bool, Strict()]

RandomStress: TypeAlias = Annotated[RandomVariable, Unit("kPa")]
RandomUnitWeight: TypeAlias = Annotated[RandomVariable, Unit("kN/m³", plausible=(9, 28))]
RandomAngle: TypeAlias = Annotated[RandomVariable, Unit("°")]
RandomForce: TypeAlias = Annotated[RandomVariable, Unit("kN")]
RandomRatio: TypeAlias = Annotated[RandomVariable, Unit("")]
