"""A section made ready for analysis."""

import copy
from collections.abc import Mapping
from typing import Any, Literal, NamedTuple, Self, TypeAlias, get_args

import numpy as np
from numpy.typing import ArrayLike

from shosa.base.errors import suggest
from shosa.checks import RandomVariable
from shosa.mechanics.lines import SIDES, Array, level
from shosa.mechanics.slices.geometry import TOLERANCE
from shosa.mechanics.slices.kernels.layout import ABSENT, PROPERTIES, Tables
from shosa.mechanics.slices.section import Section, geometry_of
from shosa.mechanics.slices.strength import AngleTable, StrengthGain
from shosa.mechanics.slices.tables import Field, Strengths, pack

Method: TypeAlias = Literal["fellenius", "modified_fellenius", "bishop", "janbu", "spencer", "morgenstern_price"]
METHODS: tuple[Method, ...] = get_args(Method)
# A layer's name and one of its properties. The section's own pore-pressure ratio has the name "".
# A point force's resistance is its index and "resistance".
Key: TypeAlias = tuple[str | int, str]
Samples: TypeAlias = Mapping[Any, ArrayLike]

_DEFAULTS = {"cohesion_gradient": 0.0, "cohesion_factor": 1.0}


class FieldPlaces(NamedTuple):
    """Where a sample gives a random field: row by row on a grid with these x and y, or else at each slice."""

    size: int
    axes: tuple[Array, Array] | None = None


class SlopeModel:
    """A section with its seismic coefficient, at mean values. The `with_` methods return changed copies.

    Cohesion is `cohesion_factor` × [(`cohesion` + gradient × depth) f(α) + s(α) Δσ].
    """

    def __init__(self, section: Section, seismic_coefficient: float = 0.0, slices: int = 50) -> None:
        self.section = section
        self.seismic_coefficient = float(seismic_coefficient)
        self.slices = slices
        self.geometry = geometry_of(section)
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
        if unknown := changes.keys() - Section.model_fields.keys():
            raise TypeError(f"a section has no field '{min(unknown)}'")
        section = self.section.model_copy(update=changes)
        return self._with(section=section, geometry=geometry_of(section))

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
        tops = [max(level(self.geometry.line(top), x, side) for side in SIDES) for top in self.geometry.tops]
        present = [index for index in range(len(tops) - 1) if tops[index] > tops[index + 1] + TOLERANCE] or [0]
        return max((index for index in present if tops[index] >= y), default=present[0])

    def layer_areas(self) -> Array:
        """In m², in the order of the layers."""
        return self.geometry.layer_areas()

    def variables(self) -> dict[Key, RandomVariable]:
        """Every soil property that has a value."""
        found: dict[Key, RandomVariable | None] = {("", "pore_pressure_ratio"): self.section.pore_pressure_ratio}
        for layer in self.section.layers:
            for key in PROPERTIES:
                given = self.cohesion_factors.get(layer.name) if key == "cohesion_factor" else getattr(layer, key)
                found[layer.name, key] = given
        return {key: variable for key, variable in found.items() if variable is not None}

    def sample_rows(self, samples: Samples | None = None) -> Array:
        """The kernels' rows: the mean properties, with those in `samples` replaced."""
        values: dict[Key, Any] = {key: variable.mean for key, variable in self.variables().items()}
        walls: dict[Key, Any] = {
            (i, "resistance"): force.resistance for i, force in enumerate(self.section.point_forces)
        }
        given = {key: np.asarray(array, dtype=float) for key, array in (samples or {}).items()}
        for name, key in given.keys() - values.keys() - walls.keys():
            self.section.layer_index(str(name))
            _known(key)
        count = max((len(array) for array in given.values() if array.ndim), default=1)
        values |= walls | given
        values |= {key: np.tan(np.radians(value)) for key, value in values.items() if key[1] == "friction_angle"}
        fields = [(values.pop(key), places.size) for key, places in self.fields.items()]
        defaults = _DEFAULTS | {"pore_pressure_ratio": values.get(("", "pore_pressure_ratio"), ABSENT)}
        keys: list[Key] = [(layer.name, key) for layer in self.section.layers for key in PROPERTIES]
        rows = np.empty((count, len(keys) + len(walls) + sum(size for _, size in fields)))
        for column, (name, key) in enumerate([*keys, *walls]):
            rows[:, column] = values.get((name, key), defaults.get(key, ABSENT))
        start = len(keys) + len(walls)
        for field, size in fields:
            rows[:, start : start + size] = field
            start += size
        if not np.all(np.isfinite(rows)):
            raise ArithmeticError("a soil property is not a finite number")
        return rows

    def tables(self, direction: int) -> Tables:
        """For a mass that slides to the left (-1) or to the right (1)."""
        if direction not in self._tables:
            fields = [Field(str(name), key, *places) for (name, key), places in self.fields.items()]
            strengths = Strengths(self.directions, self.gains, fields)
            self._tables[direction] = pack(
                self.section, self.geometry, strengths, self.seismic_coefficient, self.slices, -direction
            )
        return self._tables[direction]

    def _with(self, **attributes: Any) -> Self:
        changed = copy.copy(self)
        changed.__dict__.update(attributes)
        return changed


def _known(key: str) -> str:
    if key not in PROPERTIES:
        raise ValueError(f"a layer has no property '{key}'. {suggest(key, PROPERTIES)}")
    return key
