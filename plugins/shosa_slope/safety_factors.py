"""The safety factors that codes require of slopes, fills and walls."""

from shosa.checks import Citation, FactorSet, Text

_SECOND_HAND = Text("as quoted by others; the original was not read")
_ROAD_ASSOCIATION = Text("Japan Road Association")


def factor_sets() -> list[FactorSet]:
    """Those of the kind `safety_factors` give a factor for each situation that their code names."""
    return [*_for_slopes(), *_for_walls()]


def _for_slopes() -> list[FactorSet]:
    residential = Text("Manual for disaster prevention on residential land")
    road, soft = Text("Road earthworks: guideline for fills"), Text("Road earthworks: guideline for soft ground")
    return [
        FactorSet(
            id="jp-residential-fill",
            kind="safety_factors",
            title=residential,
            citation=Citation(authors=Text("Government of Japan"), title=residential, part=_SECOND_HAND),
            values={"static": 1.5, "earthquake": 1.0},
            notes=(Text("The manual's factor of 1.0 is for a large earthquake."),),
        ),
        FactorSet(
            id="usace-new-dam",
            kind="safety_factors",
            title=Text("EM 1110-2-1902, new earth dams"),
            citation=Citation(
                authors="US Army Corps of Engineers", title="EM 1110-2-1902, Slope Stability", part=_SECOND_HAND
            ),
            values={"construction": 1.3, "static": 1.5, "drawdown": 1.3},
            notes=(Text("For rapid drawdown the manual gives 1.1 to 1.3. The greater is taken."),),
        ),
        FactorSet(
            id="jp-road-fill",
            kind="safety_factors",
            title=road,
            citation=Citation(authors=_ROAD_ASSOCIATION, title=road),
            values={"static": 1.2, "earthquake": 1.0},
            recalled=Text(
                "The factors for road fills, 1.2 and 1.0 in an earthquake, are recalled, not read in the guideline."
            ),
        ),
        FactorSet(
            id="jp-soft-ground-fill",
            kind="safety_factors",
            title=soft,
            citation=Citation(authors=_ROAD_ASSOCIATION, title=soft),
            values={"construction": 1.1, "static": 1.25},
            recalled=Text(
                "The factors for fills on soft ground, 1.10 at the end of filling and 1.25 in service, are recalled, "
                "not read in the guideline."
            ),
        ),
    ]


def _for_walls() -> list[FactorSet]:
    road, order = Text("Road earthworks: guideline for retaining walls"), Text("Order under the Fill Regulation Act")
    static = {"sliding": 1.5, "eccentricity": 1 / 6, "bearing": 3.0}
    shaken = {"earthquake_sliding": 1.2, "earthquake_eccentricity": 1 / 3, "earthquake_bearing": 2.0}
    return [
        FactorSet(
            id="jp-road-wall",
            kind="wall",
            title=road,
            citation=Citation(authors=_ROAD_ASSOCIATION, title=road, part=_SECOND_HAND),
            values=static | shaken | {"thrust_at_third": 1.0},
            recalled=Text(
                "The road guideline's limits come from one weak source, and its bearing factors, 3 and 2 in an "
                "earthquake, are recalled."
            ),
        ),
        FactorSet(
            id="jp-fill-regulation",
            kind="wall",
            title=order,
            citation=Citation(authors=Text("Government of Japan"), title=order),
            values={"sliding": 1.5, "overturning": 1.5},
        ),
    ]
