"""The stresses at points of a section, and the grip that they give to geosynthetics and piles."""

import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from shosa.mechanics.lines import Array
from shosa.mechanics.slices.geometry import Geometry
from shosa.mechanics.slices.heads import HeadField
from shosa.mechanics.slices.members import NO_SOIL, Member
from shosa.mechanics.slices.reinforcement import PileRow
from shosa.mechanics.slices.section import Section

# A number, or one for each sample, by the keys of `SlopeModel.variables`. Friction angles are their tangents.
Values: TypeAlias = Mapping[Any, Any]
# Ito & Matsui's equation divides by tan φ, and at this value has reached its limit for a soil with no friction.
_LEAST_FRICTION = 1e-5
# The ends of a piece are taken this far inside it, in metres, since the soil may change there.
_INSET = 1e-6


class Ground(NamedTuple):
    """All that sets the stresses, apart from the soils' properties."""

    section: Section
    geometry: Geometry
    heads: HeadField | None


def stresses(ground: Ground, values: Values, x: Array, y: Array) -> tuple[Array, Array]:
    """The vertical stress from soil and ponds alone, and the pore pressure, in kPa, as `[sample, point]`."""
    section, geometry, heads = ground
    (levels, strip), layers = geometry.at(geometry.bands, x), geometry.layers_at(x, y)
    bottoms, owners = np.maximum(levels[1:], y), geometry.owners[:, strip]
    whole = np.maximum(levels[:-1] - bottoms, 0)
    wet = np.clip(geometry.at(geometry.saturation(), x)[0] - bottoms, 0, whole)
    overburden = np.zeros((1, len(x)))
    for index, layer in enumerate(section.layers):
        weight = values[layer.name, "unit_weight"]
        saturated = values.get((layer.name, "saturated_unit_weight"), weight)
        for unit_weight, thickness in ((weight, whole - wet), (saturated, wet)):
            overburden = overburden + np.outer(unit_weight, (thickness * (owners == index)).sum(axis=0))
    water = geometry.at(geometry.water, x)[0]
    pond = section.water_unit_weight * np.maximum(water - levels[0], 0)
    head = heads.at(x, y) - y if heads else (water - y) * head_shares(section, geometry)[strip]
    for index, own in geometry.own_waters.items():
        head = np.where(layers == index, geometry.at(own, x)[0] - y, head)
    pressure = section.water_unit_weight * np.maximum(head, 0)
    for index, layer in enumerate(section.layers):
        shared = None if layer.piezometric_line else values.get(("", "pore_pressure_ratio"))
        if (ratio := values.get((layer.name, "pore_pressure_ratio"), shared)) is not None:
            pressure = np.where(layers == index, np.reshape(ratio, (-1, 1)) * overburden + pond, pressure)
    return overburden + pond, np.atleast_2d(pressure)


def head_shares(section: Section, geometry: Geometry, state: int = 0) -> Array:
    """In each strip, the share of the depth below the water table that is pressure head: 1, cos² θ, or 0 with none."""
    slope = np.diff(geometry.waters[state])[:, 0] / np.diff(geometry.edges)
    return np.asarray(geometry.has_water / (1 + bool(section.phreatic_correction) * slope**2))


def grips(ground: Ground, values: Values, members: Sequence[Member]) -> Array:
    """In kN per metre of member, as `[sample, point]`: at the start and the end of each piece of each in turn."""
    ends = [np.column_stack([member.breaks[:-1] + _INSET, member.breaks[1:] - _INSET]).ravel() for member in members]
    x, y = np.concatenate([member.point(distances) for member, distances in zip(members, ends, strict=True)]).T
    total, pressure = stresses(ground, values, x, y - _INSET / 10)
    layers = np.concatenate([member.layers for member in members]).repeat(2, axis=0)
    soil = np.broadcast_arrays(*_mean_strengths(ground, values, (x, y), layers), np.maximum(total - pressure, 0))
    found, start = [], 0
    for member, distances in zip(members, ends, strict=True):
        cohesion, tan_friction, stress = (rows[:, start : start + len(distances)] for rows in soil)
        if isinstance(row := member.entry, PileRow):
            grip = ito_matsui(row.spacing, row.spacing - (row.diameter or 0), cohesion, tan_friction, stress)
        else:
            grip = 2 * _column(values[member.name, "interaction"]) * (cohesion + tan_friction * stress)
        found.append(grip * (member.layers != NO_SOIL).any(axis=1).repeat(2))
        start += len(distances)
    count = max(len(grip) for grip in found)
    return np.concatenate([np.broadcast_to(grip, (count, grip.shape[1])) for grip in found], axis=1)


def _mean_strengths(
    ground: Ground, values: Values, points: tuple[Array, Array], layers: NDArray[np.int64]
) -> tuple[Array, Array]:
    """c and tan φ, as the means of the layers below and above each point. An anisotropic c is that at its least."""
    (section, geometry, _), (x, y) = ground, points
    cohesion = tan_friction = np.zeros((1, len(x)))
    for index in sorted(set(layers.ravel().tolist()) - {NO_SOIL}):
        layer, share = section.layers[index], (layers == index).mean(axis=1)
        datum = geometry.at(geometry.uppers[index], x)[0] if layer.cohesion_datum is None else layer.cohesion_datum
        rise = np.outer(values.get((layer.name, "cohesion_gradient"), 0.0), np.maximum(datum - y, 0))
        own = np.maximum(_column(values[layer.name, "cohesion"]) + rise, 0)
        weakest = 1.0 if layer.anisotropy is None else layer.anisotropy.ratio(np.linspace(0, 90, 91)).min()
        cohesion = cohesion + own * _column(values.get((layer.name, "cohesion_factor"), 1.0)) * weakest * share
        tan_friction = tan_friction + _column(values[layer.name, "friction_angle"]) * share
    return cohesion, tan_friction


def ito_matsui(spacing: float, opening: float, cohesion: Array, tan_friction: Array, stress: Array) -> Array:
    """The force on a pile, in kN per metre of depth, by Ito & Matsui's (1975) equation 13.

    `spacing` is D_1, between centres, and `opening` D_2, between faces, in m. `stress` is σ′_v, in kPa.
    """
    tan = np.maximum(tan_friction, _LEAST_FRICTION)
    angle = np.arctan(tan)
    root = np.tan(math.pi / 4 + angle / 2)
    flow = root**2
    power = root * tan + flow - 1
    squeeze = spacing * (spacing / opening) ** power
    # A random friction angle far in its tail would overflow.
    growth = np.exp(np.minimum((spacing - opening) / opening * flow * tan * np.tan(math.pi / 8 + angle / 4), 50))
    sides = (2 * tan + 2 * root + 1 / root) / power
    by_cohesion = (
        squeeze * (growth - 2 * root * tan - 1) / (flow * tan) + sides * (squeeze - spacing) + 2 * opening / root
    )
    return np.asarray(cohesion * by_cohesion + stress * (squeeze * growth - opening) / flow)


def _column(value: Any) -> Array:
    return np.reshape(value, (-1, 1))
