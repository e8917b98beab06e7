"""Refusing a rule whose data are unsound."""

from collections.abc import Iterator
from difflib import get_close_matches

from shosa.checks import FactorSet, InputError
from shosa_pile.rules.equations import CORRELATION_FACTOR, FORMAT_KEYS, FORMULA_KEYS, TERMS, YIELD_OPTIONS, Format, Rule


def checked_rule(factors: FactorSet) -> Rule:
    """Raises `InputError` for a set with an unknown key, or with part of what it needs."""
    formats = [
        name
        for name, keys in FORMAT_KEYS.items()
        if any(key in factors.values for key in keys if key not in YIELD_OPTIONS)
    ]
    rule = Rule(factors, formats[0] if formats else "safety_factor")
    if problems := list(_problems(rule, formats)):
        raise InputError(f"the pile rule '{factors.id}' cannot be used: {'; '.join(problems)}")
    return rule


def _problems(rule: Rule, formats: list[Format]) -> Iterator[str]:
    values = rule.factors.values
    known = (
        FORMULA_KEYS | {"needs_safety_factor", *YIELD_OPTIONS} | {key for keys in FORMAT_KEYS.values() for key in keys}
    )
    for key, value in values.items():
        factor = any(key in keys for keys in (YIELD_OPTIONS, *FORMAT_KEYS.values())) or CORRELATION_FACTOR.fullmatch(
            key
        )
        if key not in known and not factor:
            hints = (f". Did you mean '{near}'?" for near in get_close_matches(key, known, n=1))
            yield f"unknown key '{key}'{next(hints, '')}"
        elif value < 0 or (factor and value == 0):
            yield f"{key} must {'be above 0' if factor else 'not be negative'}"
    if len(formats) > 1:
        yield f"it mixes the keys of two safety formats, {' and '.join(formats[:2])}"
    elif formats and (missing := [key for key in FORMAT_KEYS[formats[0]] if key not in values]):
        yield f"it lacks {', '.join(missing)}"
    allowed = YIELD_OPTIONS if rule.format == "yield" else FORMAT_KEYS[rule.format]
    if stray := [key for key in YIELD_OPTIONS if key in values and key not in allowed]:
        yield f"{stray[0]} belongs to another safety format"
    if rule.has_formula or not formats:
        for part, terms in TERMS.items():
            if not any(f"{part}_{term}" in values for term in terms):
                yield f"it lacks {' or '.join(f'{part}_{term}' for term in terms)}"
            if f"{part}_per_n" in values and f"{part}_constant" in values:
                yield f"it has both {part}_per_n and {part}_constant"
