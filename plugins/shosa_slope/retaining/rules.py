"""The limits and partial factors that a wall is held to."""

from dataclasses import dataclass, fields, replace
from typing import Any, Self

from shosa.checks import FactorSet, InputError, OutOfScope, Sheet, Text, Wording
from shosa_slope.eurocode7 import with_partners
from shosa_slope.retaining.inputs import WallCriteria

_IN_EARTHQUAKE = "earthquake_"


@dataclass(frozen=True, kw_only=True)
class Limits:
    """The least safety factors, the greatest eccentricity over the base width, and the greatest pressure in kPa."""

    sliding: float | None = None
    overturning: float | None = None
    bearing: float | None = None
    eccentricity: float | None = None
    pressure: float | None = None


@dataclass(frozen=True, kw_only=True)
class PartialFactors:
    """`permanent` multiplies the backfill and the water. The wall is tried at its weight and at `wall_weight` times."""

    permanent: float = 1.0
    variable: float = 1.0
    wall_weight: float = 1.0
    tan_friction: float = 1.0
    cohesion: float = 1.0
    undrained_strength: float = 1.0


@dataclass(frozen=True, kw_only=True)
class Rules:
    title: Wording
    static: Limits
    earthquake: Limits
    factors: PartialFactors = PartialFactors()
    at_third: bool = False

    @property
    def is_factored(self) -> bool:
        return self.factors != PartialFactors()

    @classmethod
    def of(cls, given: FactorSet) -> Self:
        """From a set of the kind `wall`. Raises OutOfScope for a key that means nothing here."""
        limits = [field.name for field in fields(Limits) if field.name != "pressure"]
        partial = [field.name for field in fields(PartialFactors)]
        known = [*limits, *(_IN_EARTHQUAKE + key for key in limits), *partial, "thrust_at_third"]
        if not given.values or given.values.keys() - set(known) or min(given.values.values()) <= 0:
            raise OutOfScope(
                Text(
                    "Factor set {id} may hold only these values, all above 0: {keys}.",
                    id=given.id,
                    keys=", ".join(known),
                )
            )

        def taken(keys: list[str], prefix: str = "") -> dict[str, Any]:
            return {key: given.values[prefix + key] for key in keys if prefix + key in given.values}

        return cls(
            title=given.title,
            static=Limits(**taken(limits)),
            earthquake=Limits(**taken(limits) | taken(limits, _IN_EARTHQUAKE)),
            factors=PartialFactors(**taken(partial)),
            at_third="thrust_at_third" in given.values,
        )


def chosen_rules(sheet: Sheet, criteria: WallCriteria, *, has_foundation: bool) -> list[Rules]:
    """The named sets, which are cited, and any given factors. Raises InputError if they leave a limit state out."""
    confirmed = bool(criteria.recalled_values_confirmed)
    ids = with_partners(sheet, criteria.factor_set)
    chosen = [Rules.of(sheet.factor_set("wall", id, confirmed=confirmed)) for id in ids]
    given = Limits(
        sliding=criteria.required_safety_factor,
        overturning=criteria.required_overturning_factor or criteria.required_safety_factor,
        bearing=criteria.required_bearing_factor,
        eccentricity=criteria.eccentricity_limit,
    )
    if given != Limits() or (criteria.allowable_pressure and all(rules.is_factored for rules in chosen)):
        chosen.append(
            Rules(title=Text("Given factors"), static=given, earthquake=given, at_third=bool(criteria.thrust_at_third))
        )
    chosen = [rules if rules.is_factored else _with_pressures(rules, criteria) for rules in chosen]
    if not has_foundation and (given.bearing or any(rules.is_factored for rules in chosen)):
        raise InputError("foundation: partial factors and required_bearing_factor need the soil under the base.")
    if chosen:
        _check_complete([rules.static for rules in chosen], has_foundation=has_foundation)
    return chosen


def _with_pressures(rules: Rules, criteria: WallCriteria) -> Rules:
    shaken = criteria.earthquake_allowable_pressure or criteria.allowable_pressure
    return replace(
        rules,
        static=replace(rules.static, pressure=criteria.allowable_pressure),
        earthquake=replace(rules.earthquake, pressure=shaken),
    )


def _check_complete(limits: list[Limits], *, has_foundation: bool) -> None:
    whole = "A wall passes only on sliding, overturning and bearing together."
    if not any(one.sliding for one in limits) or not any(one.overturning or one.eccentricity for one in limits):
        raise InputError(f"{whole} Give required_safety_factor, or a factor_set.")
    if not any(one.pressure or (one.bearing and has_foundation) for one in limits):
        needed = [
            *([] if has_foundation else ["foundation"]),
            *([] if any(one.bearing for one in limits) else ["required_bearing_factor"]),
        ]
        raise InputError(f"{whole} Give allowable_pressure, or {' and '.join(needed)}.")
