"""The rules that come with the plugin. docs/methods/friction-piles.md explains their keys. Stresses are in kPa."""

from shosa.checks import Citation, FactorSet, Text
from shosa_pile.sources import COEFFICIENT_MEANS, TONNE_FORCE, matsui

_PROFILE_COUNTS = (1, 2, 3, 4, 5, 7, 10)
_XI_3 = (1.40, 1.35, 1.33, 1.31, 1.29, 1.27, 1.25)
_XI_4 = (1.40, 1.27, 1.23, 1.20, 1.15, 1.12, 1.08)
_XI_1 = (1.4, 1.3, 1.2, 1.1, 1.0)
_XI_2 = (1.4, 1.2, 1.05, 1.0, 1.0)
_ACTION_SETS = {"A1": (1.35, 1.5), "A2": (1.0, 1.3)}
_RESISTANCE_KEYS = ("base_factor", "shaft_factor", "total_factor", "tension_factor")
_TYPE_PREFIXES = ("", "driven.", "flight_auger.")
# A row for each of those types.
_RESISTANCE_SETS = {
    "R1": ((1.25, 1.0, 1.15, 1.25), (1.0, 1.0, 1.0, 1.25), (1.1, 1.0, 1.1, 1.25)),
    "R2": ((1.1, 1.1, 1.1, 1.15),) * 3,
    "R4": ((1.6, 1.3, 1.5, 1.6), (1.3, 1.3, 1.3, 1.6), (1.45, 1.3, 1.4, 1.6)),
}


def rule_sets() -> list[FactorSet]:
    """All the built-in rules."""
    return [_jra_1990(), _jsce_1986(), _aij_1988(), _matsui_1992(), _jra_2012(), _jra_2017(), *_eurocode()]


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


def _highway_bridges(year: int) -> Citation:
    return Citation(
        authors=Text("Japan Road Association"),
        year=year,
        title=Text("Specifications for Highway Bridges, Part IV: Substructures"),
        part=Text("bored piles"),
    )


def _jra_2012() -> FactorSet:
    return FactorSet(
        id="jra-2012",
        kind="pile",
        title=Text("Specifications for Highway Bridges IV (Japan Road Association, 2012)"),
        citation=_highway_bridges(2012),
        values={"sand_shaft_per_n": 5, "sand_shaft_limit": 200}
        | {"clay_shaft_per_n": 10, "clay_shaft_per_strength": 1, "clay_shaft_limit": 150, "clay_ignored_up_to_n": 2}
        | {"sand_tip_constant": 3000, "gravel_tip_constant": 3000, "clay_tip_per_strength": 6}
        | {"dense_gravel_from_n": 50, "dense_gravel_tip": 5000, "friction_pile_tip_share": 0, "counts_weights": 1}
        | {"end_bearing_safety_factor": 3, "friction_safety_factor": 4, "uplift_safety_factor": 6}
        | {"earthquake_end_bearing_safety_factor": 2, "earthquake_friction_safety_factor": 3}
        | {"earthquake_uplift_safety_factor": 3, "clay_tested_below_n": 5},
        notes=(
            Text(
                "The values of jra-2012 are second-hand, from one program and the sample sheets that it quotes. "
                "The specifications themselves were not read. The factors for an earthquake are for level 1 motion."
            ),
            Text(
                "The rule wants a tested strength in clay with $N$ below 5, and gives its higher tip only to good "
                "gravel. Sources disagree on a friction pile's tip, so it is left out."
            ),
        ),
    )


def _jra_2017() -> FactorSet:
    return FactorSet(
        id="jra-2017",
        kind="pile",
        title=Text("Specifications for Highway Bridges IV (Japan Road Association, 2017)"),
        citation=_highway_bridges(2017),
        values={"sand_shaft_per_n": 5, "sand_shaft_limit": 120}
        | {"clay_shaft_per_n": 5, "clay_shaft_per_strength": 1, "clay_shaft_limit": 100}
        | {"sand_tip_per_n": 110, "sand_tip_limit": 3300, "clay_tip_per_n": 110, "clay_tip_limit": 3300}
        | {"gravel_tip_per_n": 160, "gravel_tip_limit": 8000}
        | {"yield_ratio": 0.65, "investigation_factor": 0.9, "yield_factor": 0.8, "group_factor": 1.0}
        | {"tested_investigation_factor": 0.95, "tested_yield_factor": 1.0}
        | {"friction_support_factor": 0.7, "end_bearing_support_factor": 1.0, "friction_pile_tip_share": 0}
        | {"permanent_yield_factor": 0.55, "permanent_load_factor": 1.05, "variable_load_factor": 1.25}
        | {"uplift_yield_factor": 0.55},
        recalled=Text(
            "Every value of jra-2017 is recalled, not read in the specification. Where recollections differ, the "
            "cautious one is taken: a friction pile has no tip, and permanent loads have a limit of their own. "
            "The load factors are those of dead and live load."
        ),
    )


def _annex_a(actions: str, resistances: str) -> dict[str, float]:
    values = dict(zip(("permanent_load_factor", "variable_load_factor"), _ACTION_SETS[actions], strict=True))
    for prefix, factors in zip(_TYPE_PREFIXES, _RESISTANCE_SETS[resistances], strict=True):
        values |= {prefix + key: factor for key, factor in zip(_RESISTANCE_KEYS, factors, strict=True)}
    for number, factors_by_count in enumerate((_XI_1, _XI_2, _XI_3, _XI_4), 1):
        # The numbers of static tests, 1 to 5, are the first of those of profiles.
        values |= {f"xi{number}_{count}": xi for count, xi in zip(_PROFILE_COUNTS, factors_by_count, strict=False)}
    return values


def _eurocode() -> list[FactorSet]:
    return [
        FactorSet(
            id=f"ec7-{approach.lower()}",
            kind="pile",
            title=Text("Eurocode 7, {approach} ({sets})", approach=approach, sets=f"{actions} + M1 + {resistances}"),
            citation=Citation(
                authors="CEN",
                year=2004,
                title=Text("EN 1997-1, Eurocode 7: Geotechnical design"),
                part=Text("Annex A, recommended values"),
            ),
            values=_annex_a(actions, resistances),
            notes=(Text("The factors come from public transcriptions of Annex A. A national annex may differ."),),
        )
        for approach, actions, resistances in (("DA1-1", "A1", "R1"), ("DA1-2", "A2", "R4"), ("DA2", "A1", "R2"))
    ]
