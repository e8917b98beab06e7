"""Thin weak layers, which a slip can follow and a circle cannot. The rule is Shosa's own."""

import math
from collections.abc import Iterator
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from shosa.checks import NotConverged
from shosa.mechanics.lines import Array
from shosa.mechanics.slices.geometry import TOLERANCE
from shosa.mechanics.slices.layer import Layer
from shosa.mechanics.slices.model import Method, SlopeModel
from shosa.mechanics.slices.searching import SearchResult, search
from shosa.mechanics.slices.surfaces import Circle

# Weak ground has less than this share of its neighbour's strength, and thin ground at most this of the slope's height.
_WEAK, _THIN = 0.75, 0.4
# A slip follows the weak layers if this share of its length lies in them.
_FOLLOWS = 0.25
# Polylines do this much better than circles in any ground.
_LOWER = 0.98
# Shear between slices seldom raises the least factor by more than this.
_ABOVE_JANBU = 1.15


def thin_weak_layers(model: SlopeModel) -> list[int]:
    """The indices of the layers in any seam, or in a mantle over firmer ground. Weak layers that touch count as one."""
    thickest = _THIN * float(np.ptp(model.geometry.ground[:, 1]))
    return sorted({*_seams(model, thickest), *_mantle(model, thickest)})


def _seams(model: SlopeModel, thickest: float) -> Iterator[int]:
    """Buried layers that are somewhere thin, and weaker than the ground above them, dry or with their own water."""
    geometry, weight = model.geometry, model.section.water_unit_weight
    levels = geometry.bands.mean(axis=2)
    for heads in _heads(model, levels):
        for level, owners, head in zip(levels.T, geometry.owners.T, heads.T, strict=True):
            thickness = -np.diff(level)
            present = np.flatnonzero(thickness > TOLERANCE)
            for place, above in enumerate(present):
                pressures = weight * np.maximum(head - level[above + 1], 0)
                strength, below = _strengths(model, owners, thickness[: above + 1], pressures), present[place + 1 :]
                weak = below[np.logical_and.accumulate(strength[below] < _WEAK * strength[above])]
                if thickness[weak].sum() <= thickest:
                    yield from owners[weak].tolist()


def _heads(model: SlopeModel, levels: Array) -> Iterator[Array]:
    """The total head in each band and strip, less the depth of any pond: none, and then that of a section whose water
    may differ from layer to layer.
    """
    geometry, section = model.geometry, model.section
    middles = (levels[:-1] + levels[1:]) / 2
    yield np.full(middles.shape, -np.inf)
    if model.heads or any(layer.piezometric_line or layer.pore_pressure_ratio for layer in section.layers):
        pressures = model.pore_pressure_at((geometry.edges[:-1] + geometry.edges[1:]) / 2, middles)
        pond = np.maximum(geometry.water.mean(axis=1) - levels[0], 0)
        yield np.where(pressures > 0, middles + pressures / section.water_unit_weight - pond, -np.inf)


def _mantle(model: SlopeModel, thickest: float) -> Iterator[int]:
    """Layers at the surface that are thin on all sloping ground, and weaker than the ground under them.

    Zones differ from one strip to the next, so there one thin place is enough.
    """
    geometry = model.geometry
    sloping = np.flatnonzero(np.ptp(geometry.bands[0], axis=1) > TOLERANCE)
    for strips in sloping[:, None] if geometry.zoned else [sloping][: len(sloping)]:
        on_faces = -np.diff(geometry.bands[:, strips].reshape(len(geometry.bands), -1), axis=0)
        owners = geometry.owners[:, strips[0]]
        for under in range(1, len(on_faces)):
            cover = on_faces[:under].sum(axis=0)
            if TOLERANCE < cover.max() <= thickest and (on_faces[under].any() or not geometry.zoned):
                thickness = on_faces[:under, cover.argmax()]
                strength = _strengths(model, owners, thickness, np.zeros(len(owners)))
                weak = (thickness > TOLERANCE) & (strength[:under] < _WEAK * strength[under])
                yield from owners[:under][weak].tolist()


def _strengths(model: SlopeModel, owners: NDArray[np.int64], thicknesses: Array, pressures: Array) -> Array:
    """Each band's strength, in kPa, under these thicknesses of the first bands and with its own pore pressure."""
    layers = [model.section.layers[index] for index in owners]
    stress = sum(layer.unit_weight.mean * thickness for layer, thickness in zip(layers, thicknesses, strict=False))
    return np.array([_strength(model, layer, max(stress - u, 0)) for layer, u in zip(layers, pressures, strict=True)])


def _strength(model: SlopeModel, layer: Layer, stress: float) -> float:
    if layer.law:
        factor = model.cohesion_factors.get(layer.name)
        return layer.law.strength(stress) * (factor.mean if factor else 1.0)
    lines = [(layer.cohesion, layer.friction_angle)]
    if model.drawdown and layer.undrained_envelope:
        lines.append((layer.undrained_envelope.intercept, layer.undrained_envelope.angle))
    return min(intercept.mean + stress * math.tan(math.radians(angle.mean)) for intercept, angle in lines)


@lru_cache(maxsize=2)
def among_polylines(found: SearchResult, method: Method) -> SearchResult:
    """The same search, but non-circular. It is slow, and both seams and bars ask for it, so the last are kept."""
    return search(found.critical.model, method, "noncircular", found.limits)


def search_for_weak_layers(found: SearchResult) -> SearchResult | None:
    """A search that can follow a thin weak layer, if there is one and `found` could not.

    Spencer's and Morgenstern & Price's methods can have no root on the blocks that slide on it. Janbu's has one.
    """
    model, method, is_circular = found.critical.model, found.critical.method, found.kind != "noncircular"
    if not thin_weak_layers(model) or (method == "janbu" and not is_circular):
        return None
    by_janbu = among_polylines(found, "janbu")
    if method == "janbu":
        return by_janbu
    method = method if method == "morgenstern_price" else "spencer"
    try:
        with_shear = among_polylines(found, method) if is_circular else found
    except NotConverged:
        return by_janbu
    if with_shear.critical.factor > _ABOVE_JANBU * by_janbu.critical.factor:
        return by_janbu
    return with_shear if is_circular else None


def along_weak_layer(found: SearchResult) -> SearchResult | None:
    """That search, if its critical slip follows such a layer and is clearly weaker than that of `found`."""
    wider = search_for_weak_layers(found)
    if wider is None or isinstance((slip := wider.critical).surface, Circle):
        return None
    inside = slip.records["length"][np.isin(slip.records["layer"], thin_weak_layers(slip.model))].sum()
    is_lower = slip.factor < _LOWER * found.critical.factor
    return wider if is_lower and inside > _FOLLOWS * slip.length else None
