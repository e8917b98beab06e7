"""Reading a rule for one type of pile, and refusing one whose data are unsound."""

from collections.abc import Iterator
from difflib import get_close_matches

from shosa.checks import FactorSet, InputError
from shosa_pile.rules.equations import (
    BORED,
    CORRELATION_FACTOR,
    DENSE_GRAVEL,
    FORMAT_KEYS,
    FORMULA_KEYS,
    OPTIONS,
    TERMS,
    UNIT_KEYS,
    YIELD_OPTIONS,
    Format,
    Rule,
)

_OPTIONAL = {name: {key for group in groups for key in group} for name, groups in OPTIONS.items()}
_FACTORS = set().union(*_OPTIONAL.values(), *FORMAT_KEYS.values()) - {"counts_weights"}
_KNOWN = FORMULA_KEYS | _FACTORS | {"needs_safety_factor", "counts_weights"}


def pile_types(factors: FactorSet) -> list[str]:
    """Those for which the set has values."""
    return list(dict.fromkeys(key.rpartition(".")[0] or BORED for key in factors.values))


def checked_rule(factors: FactorSet, pile_type: str = BORED) -> Rule:
    """Raises `InputError` for a set with an unknown key, with part of what it needs, or with nothing for this type."""
    own = factors.model_copy(update={"values": _values_for(factors, pile_type)})
    formats = [
        name for name, keys in FORMAT_KEYS.items() if any(key in own.values for key in keys if key not in YIELD_OPTIONS)
    ]
    rule = Rule(own, formats[0] if formats else "safety_factor", pile_type)
    if problems := [*_unsound_keys(factors), *_gaps(rule, formats)]:
        raise InputError(f"the pile rule '{factors.id}' cannot be used: {'; '.join(problems)}")
    return rule


def _values_for(factors: FactorSet, pile_type: str) -> dict[str, float]:
    """A type takes over the plain factors, but never the unit resistances of bored piles."""
    if pile_type not in (types := pile_types(factors)) and factors.values:
        raise InputError(
            f"the pile rule '{factors.id}' has no values for pile_type = \"{pile_type}\", only for {', '.join(types)}."
        )
    values, prefix = factors.values.items(), f"{pile_type}."
    plain = {key: value for key, value in values if "." not in key and (pile_type == BORED or key not in UNIT_KEYS)}
    return plain | {key.removeprefix(prefix): value for key, value in values if key.startswith(prefix)}


def _unsound_keys(factors: FactorSet) -> Iterator[str]:
    for whole, value in factors.values.items():
        key = whole.rpartition(".")[2]
        factor = key in _FACTORS or CORRELATION_FACTOR.fullmatch(key)
        if key not in _KNOWN and not factor:
            hints = (f". Did you mean '{near}'?" for near in get_close_matches(key, _KNOWN, n=1))
            yield f"unknown key '{whole}'{next(hints, '')}"
        elif value < 0 or (factor and value == 0):
            yield f"{whole} must {'be above 0' if factor else 'not be negative'}"


def _gaps(rule: Rule, formats: list[Format]) -> Iterator[str]:
    values = rule.factors.values
    if len(formats) > 1:
        yield f"it mixes the keys of two safety formats, {' and '.join(formats[:2])}"
    elif formats and (missing := [key for key in FORMAT_KEYS[formats[0]] if key not in values]):
        yield f"it lacks {', '.join(missing)}"
    allowed = _OPTIONAL[rule.format] | set(FORMAT_KEYS[rule.format])
    if stray := sorted(set().union(*_OPTIONAL.values()).intersection(values) - allowed):
        yield f"{stray[0]} belongs to another safety format"
    for group in (*OPTIONS[rule.format], DENSE_GRAVEL):
        if 0 < len(missing := [key for key in group if key not in values]) < len(group):
            yield f"it lacks {', '.join(missing)}"
    for key in values:
        if key.startswith("earthquake_") and key in _KNOWN and key.removeprefix("earthquake_") not in values:
            yield f"it has {key} without {key.removeprefix('earthquake_')}"
    if rule.has_formula or not formats:
        for part, terms in TERMS.items():
            if not any(f"{part}_{term}" in values for term in terms):
                yield f"it lacks {' or '.join(f'{part}_{term}' for term in terms)}"
            if f"{part}_per_n" in values and f"{part}_constant" in values:
                yield f"it has both {part}_per_n and {part}_constant"
