"""Which ground is assessed, after one weak source for the highway rules. An unknown value never exempts a soil."""

from typing import Literal, TypeAlias

from shosa.sitedata import SoilClass
from shosa_ground.liquefaction.equations.column import Grading

Exemption: TypeAlias = Literal["dry", "rock", "stated", "plastic", "coarse"]

# The highway rules skip a hole whose water is deeper, in m. Shosa does not, as it would turn on a millimetre.
DEEPEST_WATER = 10.0
COARSEST_D50 = 10.0
# With more fines than this, in per cent, a soil is a silt or a clay.
FINE_GRAINED = 50.0


def has_fines(soil: SoilClass, grading: Grading) -> bool:
    """FC > 35. A soil that is logged as clay or silt needs no grading to show it."""
    return soil == "clay" if grading.fines_content is None else grading.fines_content > 35


def is_plastic(soil: SoilClass, grading: Grading) -> bool:
    """FC > 35 and I_p > 15."""
    return has_fines(soil, grading) and grading.plasticity_index is not None and grading.plasticity_index > 15


def is_coarse(grading: Grading) -> bool:
    """D_50 > 10 mm or D_10 > 1 mm. No size that is typed makes a measured silt or clay coarse."""
    if cautious_fines(grading) > FINE_GRAINED:
        return False
    return (grading.d50 is not None and grading.d50 > COARSEST_D50) or (grading.d10 is not None and grading.d10 > 1)


def contradicts_log(soil: SoilClass, grading: Grading) -> bool:
    """A fine soil in a layer of sand or gravel, or a gravel in one of sand or clay, tells nothing of that layer."""
    is_fine = grading.fines_content is not None and grading.fines_content > FINE_GRAINED
    return (is_fine and soil in ("sand", "gravel")) or (is_coarse(grading) and soil in ("sand", "clay"))


def cautious_fines(grading: Grading) -> float:
    """An unknown fines content is 0, which gives the least resistance under every rule."""
    return 0.0 if grading.fines_content is None else grading.fines_content


def cautious_d50(soil: SoilClass, grading: Grading) -> float | None:
    """What may be gravel takes the coarsest D_50 that is assessed, which gives the least resistance."""
    if grading.d50 is not None:
        return grading.d50
    may_be_gravel = soil == "gravel" or (soil == "unknown" and cautious_fines(grading) <= FINE_GRAINED)
    return COARSEST_D50 if may_be_gravel else None
