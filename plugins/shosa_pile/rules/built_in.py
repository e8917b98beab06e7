"""The rules that come with the plugin. docs/methods/friction-piles.md explains their keys. Stresses are in kPa."""

from shosa.checks import Citation, FactorSet, Text
from shosa_pile.sources import COEFFICIENT_MEANS, TONNE_FORCE, matsui

_PROFILE_COUNTS = (1, 2, 3, 4, 5, 7, 10)
_XI_3 = (1.40, 1.35, 1.33, 1.31, 1.29, 1.27, 1.25)
_XI_4 = (1.40, 1.27, 1.23, 1.20, 1.15, 1.12, 1.08)


def rule_sets() -> list[FactorSet]:
    """All the built-in rules."""
    return [_jra_1990(), _jsce_1986(), _aij_1988(), _matsui_1992(), _jra_2017(), *_eurocode()]


def _from_tonnes(**values: float) -> dict[str, float]:
    return {key: value * TONNE_FORCE for key, value in values.items()}


def _jra_1990() -> FactorSet:
    return FactorSet(
        id="jra-1990",
        kind="pile",
        title=Text("Specifications for Highway Bridges IV (Japan Road Association, 1990)"),
        citation=matsui(Text("table 2.2 and section 1.2")),
        values=_from_tonnes(sand_shaft_per_n=0.5, sand_shaft_limit=20, clay_shaft_per_n=1, clay_shaft_limit=15)
        | _from_tonnes(sand_tip_constant=300, gravel_tip_constant=300)
        | {"clay_shaft_per_strength": 1, "clay_ignored_up_to_n": 2, "clay_tip_per_strength": 6}
        | {"friction_pile_tip_share": 0, "friction_safety_factor": 4, "end_bearing_safety_factor": 3},
    )


def _jsce_1986() -> FactorSet:
    return FactorSet(
        id="jsce-1986",
        kind="pile",
        title=Text("Design Standard for Structures (Japan Society of Civil Engineers, 1986)"),
        citation=matsui(Text("table 2.2")),
        values=_from_tonnes(sand_shaft_per_n=0.5, sand_shaft_limit=20, clay_shaft_per_n=1, clay_shaft_limit=15)
        | _from_tonnes(bentonite_sand_shaft_per_n=0.2, bentonite_sand_shaft_limit=10, bentonite_clay_shaft_limit=10)
        | _from_tonnes(sand_tip_per_n=7, sand_tip_limit=350, gravel_tip_per_n=10, gravel_tip_limit=750)
        | _from_tonnes(clay_tip_per_n=6, clay_tip_limit=900)
        | {"clay_shaft_per_strength": 1, "clay_ignored_up_to_n": 2, "clay_tip_per_strength": 6}
        | {"needs_safety_factor": 1},
        notes=(Text("The thesis gives this rule for end-bearing piles, and its tip in clay for hard clay."),),
    )


def _aij_1988() -> FactorSet:
    return FactorSet(
        id="aij-1988",
        kind="pile",
        title=Text("Recommendations for Design of Building Foundations (Architectural Institute of Japan, 1988)"),
        citation=matsui(Text("table 2.2")),
        values=_from_tonnes(sand_shaft_per_n=1 / 3, sand_tip_per_n=15, gravel_tip_per_n=15)
        | _from_tonnes(sand_tip_limit=15 * 50, gravel_tip_limit=15 * 50)
        | {"clay_shaft_per_strength": 1, "clay_tip_per_strength": 6, "needs_tip_factor": 1, "needs_safety_factor": 1},
        notes=(Text("The thesis gives this rule for end-bearing piles, in part borrowed from driven piles."),),
    )


def _matsui_1992() -> FactorSet:
    sand, clay, tip = COEFFICIENT_MEANS
    return FactorSet(
        id="matsui-1992",
        kind="pile",
        title=Text("Mean coefficients of load tests on bored piles (Matsui, 1992)"),
        citation=matsui(Text("table 2.3")),
        values={"sand_shaft_per_n": sand, "clay_shaft_per_n": clay}
        | {f"{soil}_tip_per_n": tip for soil in ("sand", "gravel", "clay")},
        notes=(Text("These coefficients are means, with no upper limit and no margin of safety."),),
    )


def _jra_2017() -> FactorSet:
    return FactorSet(
        id="jra-2017",
        kind="pile",
        title=Text("Specifications for Highway Bridges IV (Japan Road Association, 2017)"),
        citation=Citation(
            authors=Text("Japan Road Association"),
            year=2017,
            title=Text("Specifications for Highway Bridges, Part IV: Substructures"),
            part=Text("bored piles"),
        ),
        values={"sand_shaft_per_n": 5, "sand_shaft_limit": 120}
        | {"clay_shaft_per_n": 5, "clay_shaft_per_strength": 1, "clay_shaft_limit": 100}
        | {"sand_tip_per_n": 110, "sand_tip_limit": 3300, "clay_tip_per_n": 110, "clay_tip_limit": 3300}
        | {"gravel_tip_per_n": 160, "gravel_tip_limit": 8000}
        | {"yield_ratio": 0.65, "investigation_factor": 0.9, "yield_factor": 0.8, "group_factor": 1.0}
        | {"tested_investigation_factor": 0.95, "tested_yield_factor": 1.0}
        | {"friction_support_factor": 0.7, "end_bearing_support_factor": 1.0, "friction_pile_tip_share": 0}
        | {"permanent_yield_factor": 0.55, "permanent_load_factor": 1.05, "variable_load_factor": 1.25},
        recalled=Text(
            "Every value of jra-2017 is recalled, not read in the specification. Where recollections differ, the "
            "cautious one is taken: a friction pile has no tip, and permanent loads have a limit of their own. "
            "The load factors are those of dead and live load."
        ),
    )


def _eurocode() -> list[FactorSet]:
    correlation = {f"xi3_{count}": xi for count, xi in zip(_PROFILE_COUNTS, _XI_3, strict=True)}
    correlation |= {f"xi4_{count}": xi for count, xi in zip(_PROFILE_COUNTS, _XI_4, strict=True)}
    keys = ("permanent_load_factor", "variable_load_factor", "base_factor", "shaft_factor")
    return [
        FactorSet(
            id=f"ec7-{approach.lower()}",
            kind="pile",
            title=Text("Eurocode 7, {approach} ({sets}), bored piles", approach=approach, sets=sets),
            citation=Citation(
                authors="CEN",
                year=2004,
                title=Text("EN 1997-1, Eurocode 7: Geotechnical design"),
                part=Text("Annex A, recommended values"),
            ),
            values=correlation | dict(zip(keys, factors, strict=True)),
            notes=(Text("The factors come from public transcriptions of Annex A. A national annex may differ."),),
        )
        for approach, sets, factors in (
            ("DA1-1", "A1 + M1 + R1", (1.35, 1.5, 1.25, 1.0)),
            ("DA1-2", "A2 + M1 + R4", (1.0, 1.3, 1.6, 1.3)),
            ("DA2", "A1 + M1 + R2", (1.35, 1.5, 1.1, 1.1)),
        )
    ]
