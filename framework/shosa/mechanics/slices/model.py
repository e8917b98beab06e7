"""A section made ready for analysis."""

import copy
from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, Self, TypeAlias, get_args

import numpy as np
from numpy.typing import ArrayLike, NDArray

from shosa.base.errors import suggest
from shosa.checks import OutOfScope, RandomVariable, Text
from shosa.mechanics.lines import SIDES, Array, left_to_right, level
from shosa.mechanics.slices import zones
from shosa.mechanics.slices.columns import Key, further_columns, further_variables, with_further
from shosa.mechanics.slices.drawdown import RapidDrawdown
from shosa.mechanics.slices.geometry import TOLERANCE
from shosa.mechanics.slices.grip import Ground, stresses
from shosa.mechanics.slices.heads import HeadField
from shosa.mechanics.slices.kernels.layout import ABSENT, PROPERTIES, Tables
from shosa.mechanics.slices.members import check_members, members_of
from shosa.mechanics.slices.reinforcement import Reinforcement
from shosa.mechanics.slices.section import Section, geometry_of
from shosa.mechanics.slices.strength import AngleTable, StrengthGain
from shosa.mechanics.slices.tables import Field, Options, Strengths, pack

if TYPE_CHECKING:
    from shapely import MultiPolygon

__all__ = ["METHODS", "FieldPlaces", "Key", "Method", "Samples", "SlopeModel"]

Method: TypeAlias = Literal["fellenius", "modified_fellenius", "bishop", "janbu", "spencer", "morgenstern_price"]
METHODS: tuple[Method, ...] = get_args(Method)
Samples: TypeAlias = Mapping[Any, ArrayLike]

_DEFAULTS = {"cohesion_gradient": 0.0, "cohesion_factor": 1.0}


class FieldPlaces(NamedTuple):
    """Where a sample gives a random field: row by row on a grid with these x and y, or else at each slice."""

    size: int
    axes: tuple[Array, Array] | None = None


class SlopeModel:
    """A section with its seismic coefficient, at mean values. The `with_` methods return changed copies.

    Cohesion is `cohesion_factor` × [(`cohesion` + gradient × depth) f(α) + s(α) Δσ]. In a layer with another law of
    strength, `cohesion_factor` multiplies the whole of it.
    """

    def __init__(self, section: Section, seismic_coefficient: float = 0.0, slices: int = 50) -> None:
        self.section = section
        self.seismic_coefficient = float(seismic_coefficient)
        self.slices = slices
        self.heads = _typed_heads(section)
        self.drawdown: RapidDrawdown | None = None
        self.janbu_correction = False
        self.restraint = 0.0
        self._lay_out()
        self.directions: Mapping[str, AngleTable] = {}
        self.gains: Mapping[str, StrengthGain] = {}
        self.cohesion_factors: Mapping[str, RandomVariable] = {}
        self.fields: Mapping[Key, FieldPlaces] = {}
        self._tables: dict[int, Tables] = {}

    def __getstate__(self) -> dict[str, Any]:
        # Leaves out what is only remembered, so that equal models pickle alike.
        return self.__dict__ | {"_tables": {}}

    def with_layer(self, name: str, **properties: float | RandomVariable) -> Self:
        """With other soil properties in one layer."""
        index = self.section.layer_index(name)
        changes = {
            _known(key): value if isinstance(value, RandomVariable) else RandomVariable(mean=float(value))
            for key, value in properties.items()
        }
        factor = changes.pop("cohesion_factor", None)
        layers = list(self.section.layers)
        layers[index] = layers[index].model_copy(update=changes)
        changed = self._with(section=self.section.model_copy(update={"layers": tuple(layers)}))
        if factor is not None:
            changed.cohesion_factors = {**self.cohesion_factors, name: factor}
        if layers[index].anisotropy is None:
            changed._tables = self._tables
        return changed

    def with_section(self, **changes: Any) -> Self:
        """With other values of any of the section's fields. They are not validated, so a layer may vanish."""
        if unknown := changes.keys() - type(self.section).model_fields.keys():
            raise TypeError(f"a section has no field '{min(unknown)}'")
        section = self.section.model_copy(update=changes)
        changed = self._with(section=section, heads=_typed_heads(section) if "total_heads" in changes else self.heads)
        changed._lay_out()
        return changed

    def with_variable(self, key: Key, value: float | RandomVariable) -> Self:
        """With another value of one of `variables`."""
        (name, quantity), section = key, self.section
        variable = value if isinstance(value, RandomVariable) else RandomVariable(mean=float(value))
        if quantity in PROPERTIES:
            return (
                self.with_layer(str(name), **{quantity: variable})
                if name
                else self.with_section(**{quantity: variable})
            )
        if key not in self.variables():
            raise ValueError(f"the section has no variable '{name}.{quantity}'")
        return self._with(section=with_further(section, key, variable), _tables=self._tables)

    def with_seismic(self, coefficient: float) -> Self:
        """With another seismic coefficient, and all else kept."""
        return self._with(seismic_coefficient=float(coefficient))

    def with_heads(self, heads: HeadField | None) -> Self:
        """With pore pressures from a field of heads, in every layer that has no water of its own. It never ponds."""
        changed = self._with(heads=heads)
        if self.drawdown or any(layer.saturated_unit_weight for layer in self.section.layers):
            changed._lay_out()
        elif heads:
            for direction in (-1, 1):
                changed._tables[direction] = self.tables(direction)._replace(mesh=heads.mesh)
        return changed

    def with_drawdown(self, drawdown: RapidDrawdown | None) -> Self:
        """With the three stages of a rapid drawdown in place of the water table."""
        changed = self._with(drawdown=drawdown)
        changed._lay_out()
        return changed

    def with_janbu_correction(self) -> Self:
        """With every factor by Janbu's method multiplied by his f_0. The other methods are not changed."""
        return self._with(janbu_correction=True)

    def with_reinforcement(self, bars: Sequence[Reinforcement]) -> Self:
        """With these besides the section's own. Raises ValueError unless they fit the ground as it now lies."""
        check_members(bars, self.section.layers, self.geometry)
        return self.with_section(reinforcement=(*self.section.reinforcement, *bars))

    def with_restraint(self, force: float) -> Self:
        """With a further resistance in kN/m, spread evenly along any slip surface and divided by F."""
        return self._with(restraint=float(force))

    def with_strength(
        self, name: str, *, direction: AngleTable | None = None, gain: StrengthGain | None = None
    ) -> Self:
        """With f(α) in place of a layer's anisotropy, or with a gain of strength. What is not given is kept."""
        self.section.layer_index(name)
        return self._with(
            directions={**self.directions, name: direction} if direction else self.directions,
            gains={**self.gains, name: gain} if gain else self.gains,
        )

    def with_fields(self, fields: Mapping[Key, FieldPlaces]) -> Self:
        """With cohesions or friction angles that each sample gives at many places."""
        return self._with(fields=fields)

    def ground_level(self, x: ArrayLike) -> Array:
        """At a vertical face, the level of its top."""
        return np.maximum(level(self.geometry.ground, x, "left"), level(self.geometry.ground, x, "right"))

    def layer_at(self, x: float, y: float) -> int:
        """The index of the layer at a point. Above the ground or below the base, that of the nearest one."""
        if self.geometry.zoned:
            return int(self.layers_at(x, y))
        tops = [max(level(self.geometry.line(top), x, side) for side in SIDES) for top in self.geometry.tops]
        present = [index for index in range(len(tops) - 1) if tops[index] > tops[index + 1] + TOLERANCE] or [0]
        return max((index for index in present if tops[index] >= y), default=present[0])

    def layers_at(self, x: ArrayLike, y: ArrayLike) -> NDArray[np.int64]:
        """`layer_at` for many points."""
        across, up = np.broadcast_arrays(np.asarray(x, dtype=float), np.asarray(y, dtype=float))
        return self.geometry.layers_at(across.ravel(), up.ravel()).reshape(across.shape)

    def pore_pressure_at(self, x: ArrayLike, y: ArrayLike) -> Array:
        """In kPa, at the mean values, and never below 0. With a drawdown, that of the water after it."""
        across, up = np.broadcast_arrays(np.asarray(x, dtype=float), np.asarray(y, dtype=float))
        return stresses(self.ground, self._values({}), across.ravel(), up.ravel())[1].reshape(across.shape)

    def layer_regions(self) -> list["MultiPolygon"]:
        """The ground that each layer holds, as Shapely's polygons. Together they fill the section."""
        geometry = self.geometry
        return zones.regions(geometry.edges, geometry.bands, geometry.owners, len(self.section.layers))

    def layer_areas(self) -> Array:
        """In m², in the order of the layers."""
        return self.geometry.layer_areas()

    def variables(self) -> dict[Key, RandomVariable]:
        """Every property of a soil or a bar that has a value, and may be random."""
        found: dict[Key, RandomVariable | None] = {("", "pore_pressure_ratio"): self.section.pore_pressure_ratio}
        for layer in self.section.layers:
            for key in PROPERTIES:
                given = self.cohesion_factors.get(layer.name) if key == "cohesion_factor" else getattr(layer, key)
                found[layer.name, key] = given
        found.update(further_variables(self.section))
        return {key: variable for key, variable in found.items() if variable is not None}

    def sample_rows(self, samples: Samples | None = None) -> Array:
        """The kernels' rows: the mean properties, with those in `samples` replaced."""
        given = {key: np.asarray(array, dtype=float) for key, array in (samples or {}).items()}
        count = max((len(array) for array in given.values() if array.ndim), default=1)
        values = self._values(given)
        walls = [(index, "resistance") for index in range(len(self.section.point_forces))]
        further = [column for group in further_columns(self.ground, self.members, values).values() for column in group]
        fields = [(values.pop(key), places.size) for key, places in self.fields.items()]
        values |= {
            (layer.name, "pore_pressure_ratio"): ABSENT for layer in self.section.layers if layer.piezometric_line
        }
        defaults = _DEFAULTS | {"pore_pressure_ratio": values.get(("", "pore_pressure_ratio"), ABSENT)}
        keys: list[Key] = [(layer.name, key) for layer in self.section.layers for key in PROPERTIES]
        rows = np.empty((count, len(keys) + len(walls) + sum(size for _, size in fields) + len(further)))
        for column, (name, key) in enumerate([*keys, *walls]):
            rows[:, column] = values.get((name, key), defaults.get(key, ABSENT))
        start = len(keys) + len(walls)
        for field, size in fields:
            rows[:, start : start + size] = field
            start += size
        for column, value in enumerate(further, start=start):
            rows[:, column] = value
        if not np.all(np.isfinite(rows)):
            raise ArithmeticError("a soil property is not a finite number")
        return rows

    def rows_in_batches(self, samples: Samples, most: int) -> Iterator[Array]:
        """`sample_rows`, at most so many at a time."""
        given = {key: np.asarray(array, dtype=float) for key, array in samples.items()}
        for first in range(0, max((len(array) for array in given.values() if array.ndim), default=1) or 1, most):
            yield self.sample_rows(
                {
                    key: array[first : first + most] if array.ndim and len(array) > 1 else array
                    for key, array in given.items()
                }
            )

    def tables(self, direction: int) -> Tables:
        """For a mass that slides to the left (-1) or to the right (1)."""
        if direction not in self._tables:
            fields = [Field(str(name), key, *places) for (name, key), places in self.fields.items()]
            start = len(self.section.layers) * len(PROPERTIES) + len(self.section.point_forces)
            start, starts = start + sum(field.size for field in fields), {}
            for key, group in further_columns(self.ground, self.members, self._values({})).items():
                starts[key], start = start, start + len(group)
            options = Options(
                self.seismic_coefficient, self.slices, self.restraint, self.janbu_correction, self.members, starts
            )
            strengths = Strengths(self.directions, self.gains, fields)
            self._tables[direction] = pack(self.ground, strengths, options, -direction)
        return self._tables[direction]

    @property
    def ground(self) -> Ground:
        """What sets the stresses at a point."""
        return Ground(self.section, self.geometry, self.heads)

    def _values(self, given: Mapping[Key, Array]) -> dict[Key, Any]:
        """The means, with those `given` replaced, and friction angles as their tangents."""
        values: dict[Key, Any] = {key: variable.mean for key, variable in self.variables().items()}
        values |= {(i, "resistance"): force.resistance for i, force in enumerate(self.section.point_forces)}
        for name, key in given.keys() - values.keys():
            self.section.layer_index(str(name))
            _known(key)
        values |= given
        return values | {key: np.tan(np.radians(value)) for key, value in values.items() if key[1] == "friction_angle"}

    def _lay_out(self) -> None:
        section, saturated = self.section, None
        if self.heads and self.drawdown:
            raise OutOfScope(Text("A rapid drawdown gives its own pore pressures, and cannot take a field of heads."))
        if self.heads and any(layer.saturated_unit_weight for layer in section.layers):
            saturated = self.heads.phreatic_line(left_to_right(section.ground), section.base)
        self.geometry = geometry_of(section, self.drawdown.waters(section) if self.drawdown else (), saturated)
        self.members = members_of((*section.reinforcement, *section.piles), self.geometry)

    def _with(self, **attributes: Any) -> Self:
        changed = copy.copy(self)
        changed.__dict__.update(attributes)
        return changed


def _typed_heads(section: Section) -> HeadField | None:
    rows = np.array(section.total_heads or ())
    return HeadField(rows[:, :2], rows[:, 2]) if len(rows) else None


def _known(key: str) -> str:
    if key not in PROPERTIES:
        raise ValueError(f"a layer has no property '{key}'. {suggest(key, PROPERTIES)}")
    return key
