"""A national annex, as data. `slope.stability` takes it by its id."""

from shosa.checks import Citation, FactorSet, Text

ANNEX = FactorSet(
    id="example-annex",
    kind="slope",
    title=Text("An invented national annex"),
    citation=Citation(authors="Example Firm", title=Text("Invented partial factors, not for design")),
    values={
        "permanent": 1.0,
        "variable": 1.3,
        "tan_friction": 1.2,
        "cohesion": 1.5,
        "undrained_strength": 1.5,
        "unit_weight": 1.0,
        "resistance": 1.0,
        "on_effects": 0.0,
    },
)
