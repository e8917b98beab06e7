"""A rule's data, read as unit resistances and a safety format."""

import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Literal, Self, TypeAlias

import numpy as np

from shosa.checks import FactorSet, InputError
from shosa.sitedata import SoilClass
from shosa_pile.arrays import Floats

Support: TypeAlias = Literal["friction", "end_bearing"]
Format: TypeAlias = Literal["safety_factor", "yield", "partial_factors"]

_TERMS = {
    "sand_shaft": ("per_n",),
    "clay_shaft": ("per_n", "per_strength"),
    "sand_tip": ("per_n", "constant"),
    "gravel_tip": ("per_n", "constant"),
    "clay_tip": ("per_n", "per_strength", "constant"),
}
_UNIT_KEYS = {f"{part}_{term}" for part, terms in _TERMS.items() for term in (*terms, "limit")}
_FORMULA_KEYS = _UNIT_KEYS | {f"bentonite_{key}" for key in _UNIT_KEYS}
_FORMULA_KEYS |= {"clay_ignored_up_to_n", "friction_pile_tip_share", "needs_tip_factor"}
_FORMAT_KEYS: dict[Format, tuple[str, ...]] = {
    "safety_factor": ("friction_safety_factor", "end_bearing_safety_factor"),
    "yield": (
        *("yield_ratio", "investigation_factor", "yield_factor", "group_factor"),
        *(
            "tested_investigation_factor",
            "tested_yield_factor",
            "friction_support_factor",
            "end_bearing_support_factor",
        ),
    ),
    "partial_factors": (
        "base_factor",
        "shaft_factor",
        "permanent_load_factor",
        "variable_load_factor",
        "xi3_1",
        "xi4_1",
    ),
}
_CORRELATION_FACTOR = re.compile(r"xi([34])_([1-9]\d*)")


@dataclass(frozen=True)
class UnitResistance:
    """f or q_d in one soil, in kPa. A known strength takes the place of N."""

    per_n: float | None = None
    per_strength: float | None = None
    constant: float | None = None
    limit: float = math.inf
    ignored_up_to_n: float = -math.inf
    factor: float = 1.0

    def __call__(self, n_value: Floats, strength: Floats) -> Floats:
        """NaN where it needs a strength that is not known."""
        value = n_value * (math.nan if self.per_n is None else self.per_n)
        if self.constant is not None:
            value = np.full_like(n_value, self.constant)
        if self.per_strength is not None:
            value = np.where(np.isnan(strength), value, self.per_strength * strength)
        # An estimate of a uniform N = 2 may come out a rounding error above it.
        return np.where(n_value <= self.ignored_up_to_n + 1e-6, 0, self.factor * np.minimum(value, self.limit))


@dataclass(frozen=True)
class Formula:
    """A soil that is absent from `shaft` or `tip` carries nothing there."""

    shaft: Mapping[SoilClass, UnitResistance]
    tip: Mapping[SoilClass, UnitResistance]


@dataclass(frozen=True)
class Rule:
    factors: FactorSet
    format: Format

    @classmethod
    def of(cls, factors: FactorSet) -> Self:
        """Refuses a set with an unknown key, or with part of what it needs."""
        formats = [name for name, keys in _FORMAT_KEYS.items() if any(key in factors.values for key in keys)]
        rule = cls(factors, formats[0] if formats else "safety_factor")
        if problems := list(rule._problems(formats)):
            raise InputError(f"the pile rule '{factors.id}' cannot be used: {'; '.join(problems)}")
        return rule

    def __getitem__(self, key: str) -> float:
        return self.factors.values[key]

    def get(self, key: str) -> float | None:
        return self.factors.values.get(key)

    @property
    def has_formula(self) -> bool:
        return not _FORMULA_KEYS.isdisjoint(self.factors.values)

    @property
    def knows_bentonite(self) -> bool:
        return any(key.startswith("bentonite_") for key in self.factors.values)

    @property
    def favours_end_bearing(self) -> bool:
        """Whether calling a pile end-bearing earns it anything."""
        return any(key.startswith(("end_bearing_", "friction_")) for key in self.factors.values)

    def formula(self, support: Support, *, bentonite: bool = False, tip_factor: float | None = None) -> Formula:
        values = dict(self.factors.values)
        if bentonite:
            values |= {key.removeprefix("bentonite_"): value for key, value in values.items() if "bentonite_" in key}

        def unit(part: str, factor: float = 1.0, ignored_up_to_n: float = -math.inf) -> UnitResistance:
            terms = (values.get(f"{part}_{term}") for term in ("per_n", "per_strength", "constant"))
            return UnitResistance(
                next(terms), next(terms), next(terms), values.get(f"{part}_limit", math.inf), ignored_up_to_n, factor
            )

        sand, clay = unit("sand_shaft"), unit("clay_shaft", 1.0, values.get("clay_ignored_up_to_n", -math.inf))
        share = values.get("friction_pile_tip_share", 1.0) if support == "friction" else 1.0
        granular = share * (tip_factor or 1.0)
        tip: dict[SoilClass, UnitResistance] = {
            "sand": unit("sand_tip", granular),
            "gravel": unit("gravel_tip", granular),
            "clay": unit("clay_tip", share),
        }
        return Formula({"sand": sand, "gravel": sand, "clay": clay}, tip if share else {})

    def correlation_factor(self, number: Literal[3, 4], profiles: Floats) -> Floats:
        """ξ3 or ξ4. Between two rows of the table, that for fewer profiles holds."""
        matches = (_CORRELATION_FACTOR.fullmatch(key) for key in self.factors.values)
        rows = sorted((int(match[2]), self[match[0]]) for match in matches if match and match[1] == str(number))
        counts, factors = np.array(rows, dtype=float).T
        return np.asarray(factors[np.searchsorted(counts, profiles, side="right") - 1])

    def _problems(self, formats: list[Format]) -> Iterator[str]:
        values = self.factors.values
        known = _FORMULA_KEYS | {"needs_safety_factor"} | {key for keys in _FORMAT_KEYS.values() for key in keys}
        for key, value in values.items():
            factor = any(key in keys for keys in _FORMAT_KEYS.values()) or _CORRELATION_FACTOR.fullmatch(key)
            if key not in known and not factor:
                hints = (f". Did you mean '{near}'?" for near in get_close_matches(key, known, n=1))
                yield f"unknown key '{key}'{next(hints, '')}"
            elif value < 0 or (factor and value == 0):
                yield f"{key} must {'be above 0' if factor else 'not be negative'}"
        if len(formats) > 1:
            yield f"it mixes the keys of two safety formats, {' and '.join(formats[:2])}"
        elif formats and (missing := [key for key in _FORMAT_KEYS[formats[0]] if key not in values]):
            yield f"it lacks {', '.join(missing)}"
        if self.has_formula or not formats:
            for part, terms in _TERMS.items():
                if not any(f"{part}_{term}" in values for term in terms):
                    yield f"it lacks {' or '.join(f'{part}_{term}' for term in terms)}"
                if f"{part}_per_n" in values and f"{part}_constant" in values:
                    yield f"it has both {part}_per_n and {part}_constant"
