"""The walls themselves: their geometry, the stresses in them, and the clay between them. All follow from statics."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from shosa.checks.formula import PI, acos, sin
from shosa_cement_ground.columns.equations.ground import Stratum


def chord_angle(diameter: Any, overlap: Any) -> Any:
    """β (radians): the angle at a column's centre between the two points where its neighbour cuts it."""
    return 2 * acos(1 - overlap / diameter)


def chord(diameter: Any, angle: Any) -> Any:
    """c (m): the thickness of the wall where two columns meet."""
    return diameter * sin(angle / 2)


def mean_thickness(diameter: Any, overlap: Any, angle: Any) -> Any:
    """b (m): a column's area less one overlap, over the pitch."""
    return diameter**2 * (PI - angle + sin(angle)) / (4 * (diameter - overlap))


def edge_pressure(normal: Any, lever: Any, width: Any) -> Any:
    """The greatest pressure (kPa) under a base that takes no tension, with the resultant at `lever` from its edge."""
    if 3 * float(lever) <= float(width):
        return 2 * normal / (3 * lever)
    return normal / width * (4 - 6 * lever / width)


def toe_pressure(normal: Any, edge: Any, width: Any, area_ratio: Any) -> Any:
    """q_toe (kPa): walls and soil share the mean pressure, and the walls alone carry the rest."""
    return normal / width + (edge - normal / width) / area_ratio


def vertical_shear_stress(side_shear: Any, normal: Any, lever: Any, width: Any, depth: Any) -> Any:
    """τ_v (kPa), on the vertical plane where the pressure under the base falls to its mean."""
    if 3 * float(lever) <= float(width):
        return (side_shear + normal * (1 - 3 * lever / (2 * width)) ** 2) / depth
    return (side_shear + 3 * normal * (1 - 2 * lever / width) / 4) / depth


class Prism(NamedTuple):
    """Clay between two walls: its depths (m), its mean strength, and that on its top and bottom faces (kPa)."""

    top: float
    bottom: float
    strength: float
    face_strength: float


def prisms(strata: Sequence[Stratum]) -> Iterator[Prism]:
    """Every run of treated, undrained strata. A face between two of them shears in the weaker."""
    strengths = [stratum.layer.undrained_strength for stratum in strata]

    def face(above: int) -> float:
        return min(filter(None, strengths[max(0, above) : above + 2]))

    for first, highest in enumerate(strata):
        force = 0.0
        for last, lowest in enumerate(strata[first:], start=first):
            if not lowest.treated or (strength := strengths[last]) is None:
                break
            force += strength * lowest.thickness
            mean = force / (lowest.bottom - highest.top)
            yield Prism(highest.top, lowest.bottom, mean, (face(first - 1) + face(last)) / 2)


def extrusion_resistance(strength: Any, face_strength: Any, height: Any, width: Any, gap: Any) -> Any:
    """The fill's pressure (kPa) that squeezes a prism out: Rankine's 2c at each end, and shear on its four sides."""
    return strength * (4 + 2 * width / gap) + 2 * face_strength * width / height
