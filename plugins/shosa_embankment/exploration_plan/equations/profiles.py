"""What one borehole log shows: its bearing layer, its profile type and the sampling that it calls for."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby, pairwise

from shosa.sitedata import Borehole, Layer

BEARING_N_VALUE = 30
BEARING_THICKNESS = 5.0
SOFT_CLAY_N_VALUE = 4.0
# Two firm tests further apart than this do not vouch for the ground between them.
WIDEST_TEST_GAP = 3.0
# Nor do they vouch for a layer of clay between them that is thicker than this.
THICKEST_SEAM = 1.0
_TEST_DRIVE = 0.3
_ROUNDING = 1e-6
_TYPES = {("clay",): "I", ("sand",): "II", ("clay", "sand"): "III", ("sand", "clay"): "IV"}


@dataclass(frozen=True)
class Profile:
    """`firm` is the bearing layer's (top, bottom), or in a hole that stopped short, the firm ground that it ended in.

    The type and the method are None where no clay or sand is logged above the bearing layer.
    `soft_clay_below` says that firm ground, thick enough to bear, was passed over for the soft ground beneath it.
    """

    hole: Borehole
    firm: tuple[float, float] | None
    confirmed: bool
    type: str | None
    method: str | None
    unclassified_thickness: float
    soft_clay_below: bool

    @property
    def usable(self) -> bool:
        """Whether the hole speaks for the ground about it. A pit, with neither tests nor a bearing layer, does not."""
        return self.confirmed or bool(self.type and self.hole.n_profile)


def read_profile(hole: Borehole, *, soft_n_value: float = SOFT_CLAY_N_VALUE, least_thickness: float = 0.0) -> Profile:
    """Section 2's reading of a log. Strata thinner than `least_thickness` (m) do not change its type."""
    spans = firm_spans(hole)
    thick = [span for span in spans if span[1] - span[0] > BEARING_THICKNESS + _ROUNDING]
    soft_depths = [depth for depth, n_value in hole.n_profile if n_value <= soft_n_value]
    bearing = next((span for span in thick if all(depth < span[0] for depth in soft_depths)), None)
    last_test = max((depth for depth, _ in hole.n_profile), default=0.0)
    ended_in = spans[-1] if spans and spans[-1][1] >= last_test else None
    above = hole.layers if bearing is None else _layers_above(hole, bearing[0])
    soils = [layer for layer in above if layer.soil in ("clay", "sand", "gravel")]
    soft = [_is_soft_clay(hole, layer, soft_n_value) for layer in soils]
    return Profile(
        hole=hole,
        firm=bearing or ended_in,
        confirmed=bearing is not None,
        type=_profile_type(soils, least_thickness),
        method=None if not soils else "T" if all(soft) else "N·T" if any(soft) else "N",
        unclassified_thickness=sum(layer.thickness for layer in above if layer.soil == "unknown"),
        soft_clay_below=bool(thick) and thick[0] != bearing,
    )


def firm_spans(hole: Borehole) -> list[tuple[float, float]]:
    """The depth ranges shown to have N above 30, from the top down."""
    merged: list[tuple[float, float]] = []
    for top, bottom in sorted([*_tested_spans(hole), *_rock_spans(hole)]):
        if merged and top <= merged[-1][1] + _ROUNDING:
            merged[-1] = (merged[-1][0], max(merged[-1][1], bottom))
        else:
            merged.append((top, bottom))
    return merged


def _tested_spans(hole: Borehole) -> Iterator[tuple[float, float]]:
    tests = sorted(hole.n_profile)
    for depth, n_value in tests:
        if n_value > BEARING_N_VALUE:
            yield depth, max(depth, min(depth + _TEST_DRIVE, hole.depth))
    for (top, upper), (bottom, lower) in pairwise(tests):
        close = bottom - top <= WIDEST_TEST_GAP + _ROUNDING
        if min(upper, lower) > BEARING_N_VALUE and close and not _clay_between(hole, top, bottom):
            yield top, bottom


def _clay_between(hole: Borehole, top: float, bottom: float) -> bool:
    return any(
        layer.soil == "clay"
        and top < layer.top
        and layer.bottom <= bottom
        and layer.thickness > THICKEST_SEAM + _ROUNDING
        for layer in hole.layers
    )


def _rock_spans(hole: Borehole) -> Iterator[tuple[float, float]]:
    """Rock is usually cored, not tested. Where a test finds it weak, it counts only from the next firm test."""
    for layer in hole.layers:
        if layer.soil != "rock":
            continue
        tests = _tests_in(hole, layer)
        weak = [depth for depth, n_value in tests if n_value <= BEARING_N_VALUE]
        top = min((depth for depth, _ in tests if depth > max(weak)), default=None) if weak else layer.top
        if top is not None:
            yield top, layer.bottom


def _layers_above(hole: Borehole, depth: float) -> tuple[Layer, ...]:
    """The layer in which the first firm test lies is part of the bearing layer, unless a test above is weaker."""
    return tuple(
        layer
        for layer in hole.layers
        if layer.bottom <= depth
        or any(at < depth for at, _ in _tests_in(hole, layer))
        or depth - layer.top > WIDEST_TEST_GAP
    )


def _tests_in(hole: Borehole, layer: Layer) -> list[tuple[float, float]]:
    return [(depth, n_value) for depth, n_value in hole.n_profile if layer.top <= depth < layer.bottom]


def _is_soft_clay(hole: Borehole, layer: Layer, soft_n_value: float) -> bool:
    """Clay with no test is taken as soft: tests are often left out just where tube samples are taken."""
    return layer.soil == "clay" and min((n for _, n in _tests_in(hole, layer)), default=0) <= soft_n_value


def _profile_type(soils: list[Layer], least_thickness: float) -> str | None:
    strata = [
        (kind, sum(layer.thickness for layer in layers))
        for kind, layers in groupby(soils, key=lambda layer: "clay" if layer.soil == "clay" else "sand")
    ]
    counted = [kind for kind, thickness in strata if thickness >= least_thickness - _ROUNDING]
    sequence = tuple(kind for kind, _ in groupby(counted or [kind for kind, _ in strata]))
    return _TYPES.get(sequence, "V") if sequence else None
