"""The columns of a sample that only some sections have: other laws of strength, and the capacities of bars."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np

from shosa.checks import InputModel, RandomVariable
from shosa.mechanics.slices.envelopes import rock_mass_constants
from shosa.mechanics.slices.grip import Ground, Values, grips
from shosa.mechanics.slices.kernels import layout
from shosa.mechanics.slices.kernels.layout import NO_COLUMN, Bar, Piece, Records, Soil, records
from shosa.mechanics.slices.layer import LAWS, TABLES, Layer
from shosa.mechanics.slices.members import NO_SOIL, Member, named
from shosa.mechanics.slices.reinforcement import PileRow
from shosa.mechanics.slices.section import Section

# A layer's name and one of its properties, such as `cohesion` or `power_curve.a`. The section's own pore-pressure ratio
# has the name "", and bars have names such as `reinforcement[1]`. A point force's resistance is its index and
# "resistance".
Key: TypeAlias = tuple[str | int, str]

_ZERO: Key = ("", "zero")
_GRIPS: Key = ("", "grips")
_NEVER: Key = ("", "")
_LAW_CODES = dict(zip(LAWS, (layout.POWER_CURVE, layout.HOEK_BROWN, layout.STRENGTH_RATIO), strict=True))


def further_variables(section: Section) -> Iterator[tuple[Key, RandomVariable]]:
    """Those that are not among every layer's `PROPERTIES`."""
    for layer in section.layers:
        if layer.bond_stress:
            yield (layer.name, "bond_stress"), layer.bond_stress
        for name in TABLES:
            if table := getattr(layer, name):
                yield from (((layer.name, f"{name}.{key}"), value) for key, value in _variables(table))
    for name, entry in named((*section.reinforcement, *section.piles)):
        yield from (((name, key), value) for key, value in _variables(entry))


def with_further(section: Section, key: Key, variable: RandomVariable) -> Section:
    """With another value of one of `further_variables`."""
    name, quantity = key
    if "." in quantity or quantity == "bond_stress":
        field, index = "layers", section.layer_index(str(name))
    else:
        field, _, number = str(name).rstrip("]").partition("[")
        index = int(number) - 1
    items = list(getattr(section, field))
    table, _, inner = quantity.partition(".")
    change = getattr(items[index], table).model_copy(update={inner: variable}) if inner else variable
    items[index] = items[index].model_copy(update={table: change})
    return section.model_copy(update={field: tuple(items)})


def _variables(table: InputModel) -> Iterator[tuple[str, RandomVariable]]:
    return ((key, value) for key, value in table if isinstance(value, RandomVariable))


def further_columns(ground: Ground, members: Sequence[Member], values: Values) -> dict[Key, Sequence[Any]]:
    """Groups of columns, each a number or one for every sample. Their order does not depend on the values."""
    groups: dict[Key, Sequence[Any]] = {}
    for layer in ground.section.layers:
        groups |= {(layer.name, name): _parameters(layer, name, values) for name in TABLES if getattr(layer, name)}
    if members:
        groups[_ZERO] = [0.0]
        groups |= {key: [values[key]] for key, _ in further_variables(ground.section) if "." not in key[1]}
    if gripping := [member for member in members if member.by_stress]:
        groups[_GRIPS] = list(grips(ground, values, gripping).T)
    return groups


def _parameters(layer: Layer, name: str, values: Values) -> list[Any]:
    """In the order that the kernels take them."""
    given = {key: values.get((layer.name, f"{name}.{key}"), value) for key, value in getattr(layer, name)}
    if name == "hoek_brown":
        return [given["intact_strength"], *rock_mass_constants(given["gsi"], given["mi"], given["disturbance"])]
    return [np.tan(np.radians(value)) if key == "angle" else value for key, value in given.items()]


def soil_records(section: Section, starts: Mapping[Key, int]) -> Records[Soil]:
    """`starts` has the first column of each group."""
    rows = []
    for layer in section.layers:
        law = next((name for name in LAWS if getattr(layer, name)), "")
        places = (starts.get((layer.name, name), NO_COLUMN) for name in (law, "suction_strength", "undrained_envelope"))
        rows.append((_LAW_CODES.get(law, layout.MOHR_COULOMB), *places, bool(layer.piezometric_line)))
    return records(Soil, rows)


def bar_records(
    section: Section, members: Sequence[Member], starts: Mapping[Key, int], mirror: int
) -> tuple[Records[Bar], Records[Piece]]:
    """With `mirror` = -1, x is reversed."""
    bars: list[tuple[Any, ...]] = []
    pieces: list[tuple[Any, ...]] = []
    grip = starts.get(_GRIPS, NO_COLUMN)
    for member in members:
        entry, first, (cos, sin) = member.entry, len(pieces), (member.tip - member.head) / member.length
        for start, end, layer in zip(member.breaks[:-1], member.breaks[1:], member.layers[:, 0], strict=True):
            if member.by_stress:
                pieces.append((start, end, 1.0, grip, grip + 1))
                grip += 2
            elif entry.diameter:
                at = starts.get(
                    (section.layers[layer].name, "bond_stress") if layer != NO_SOIL else _ZERO, starts[_ZERO]
                )
                pieces.append((start, end, math.pi * entry.diameter, at, at))
            else:
                pieces.append((start, end, 1.0, starts[member.name, "bond"], starts[member.name, "bond"]))
        if isinstance(entry, PileRow):
            # The soil's pressure above the slip limits a pile as the bond towards a free head limits a bar.
            kind, keys = layout.PILE, [(member.name, "shear_capacity"), _ZERO if entry.lateral_force else _NEVER]
        else:
            kind = layout.ANCHOR if entry.kind == "anchor" else layout.TIE
            keys = [(member.name, "tensile_capacity"), (member.name, "head_capacity")]
        place = (mirror * member.head[0], member.head[1], mirror * cos, sin, member.length)
        limits = (starts.get(key, NO_COLUMN) for key in keys)
        bars.append((*place, 1 / (entry.spacing or 1), kind, entry.action == "active", *limits, first, len(pieces)))
    return records(Bar, bars), records(Piece, pieces)
