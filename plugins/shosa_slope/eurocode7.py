"""The design approaches of Eurocode 7 for slopes, with the recommended values of its Annex A."""

from shosa.checks import Citation, FactorSet, Text

_ACTIONS = {"A1": {"permanent": 1.35, "variable": 1.5}, "A2": {"permanent": 1.0, "variable": 1.3}}
_MATERIALS = {
    "M1": {"tan_friction": 1.0, "cohesion": 1.0, "undrained_strength": 1.0, "unit_weight": 1.0},
    "M2": {"tan_friction": 1.25, "cohesion": 1.25, "undrained_strength": 1.4, "unit_weight": 1.0},
}
_RESISTANCES = {"R1": 1.0, "R2": 1.1, "R3": 1.0}
_APPROACHES = {
    "DA1-1": ("A1", "M1", "R1"),
    "DA1-2": ("A2", "M2", "R1"),
    "DA2": ("A1", "M1", "R2"),
    "DA3": ("A2", "M2", "R3"),
}
# Design approach 1 is met only by both of its combinations.
PARTNERS = {"ec7-da1-1": "ec7-da1-2", "ec7-da1-2": "ec7-da1-1"}


def factor_sets() -> list[FactorSet]:
    """One for each design approach, and two for the first: EN 1997-1, Annex A."""
    return [_factor_set(approach, *sets) for approach, sets in _APPROACHES.items()]


def _factor_set(approach: str, actions: str, materials: str, resistances: str) -> FactorSet:
    return FactorSet(
        id=f"ec7-{approach.lower()}",
        kind="slope",
        title=Text(
            "Eurocode 7, {approach}: {sets}", approach=approach, sets=f"{actions} + {materials} + {resistances}"
        ),
        citation=Citation(
            authors="CEN",
            year=2004,
            title=Text("EN 1997-1, Eurocode 7: Geotechnical design, Part 1: General rules"),
            part=Text("Annex A, recommended values, as read in public transcriptions. A national annex may differ"),
        ),
        values=_ACTIONS[actions]
        | _MATERIALS[materials]
        | {"resistance": _RESISTANCES[resistances], "on_effects": float(approach == "DA2")},
        recalled=Text("That DA3 takes the set A2 for loads on a slope is recalled, not read in the standard.")
        if approach == "DA3"
        else None,
    )
