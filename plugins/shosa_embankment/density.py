"""A density that was typed where a unit weight belongs."""

from shosa.checks import OutOfScope, Text


def is_density(unit_weight: float) -> bool:
    """Whether a fill's weight, read as kN/m³, is the density of a soil in t/m³."""
    return 1 <= unit_weight <= 2.6


def refuse_density(unit_weight: float) -> None:
    """Such a fill would pass with a tenth of its load."""
    if is_density(unit_weight):
        raise OutOfScope(
            Text(
                'A fill_unit_weight of {weight} kN/m³ looks like a density: write "{weight} tf/m3". '
                "For a fill that really is so light, use slope.stability.",
                weight=unit_weight,
            )
        )
