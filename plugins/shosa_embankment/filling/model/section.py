"""The staged fill as a section for the method of slices."""

import math
from itertools import compress, pairwise
from typing import NamedTuple

import numpy as np

from shosa.checks import RandomVariable
from shosa.mechanics.slices import (
    AngleTable,
    Layer,
    SearchKind,
    SearchLimits,
    SearchResult,
    Section,
    Slip,
    SlopeModel,
    StrengthGain,
    StripLoad,
    TensionCrack,
    search,
)
from shosa_embankment.filling.equations.compression import Array
from shosa_embankment.filling.inputs.fill import FILL, FillingInputs
from shosa_embankment.filling.inputs.ground import GroundLayer
from shosa_embankment.filling.model.consolidation import Consolidation
from shosa_embankment.filling.model.geometry import drained_span, outline
from shosa_embankment.filling.model.loading import State
from shosa_embankment.filling.model.measures import basal_reinforcement, treated_layers
from shosa_embankment.filling.model.treatment import Treatment

_INCLINATIONS = np.linspace(-90, 90, 181)
_FINEST_CELL = 0.15
_MOST_COLUMNS = 600
# Finer than the columns, since U falls steeply away from a draining face.
_FINEST_ROW = 0.075
_MOST_ROWS = 120
_LEAST_PENETRATION = 0.5
# An earthquake drives the level ground too, and so lengthens the slips.
_SHAKEN_REACH = 2


class StressGrid(NamedTuple):
    """The stress (kPa) that each stage adds, over one layer."""

    x: Array
    y: Array
    added: Array


class Embankment:
    """The sections of all the stages, with the original ground at y = 0 and the left toe at x = 0."""

    def __init__(self, inputs: FillingInputs, seismic_coefficient: float = 0.0) -> None:
        self.inputs, self.consolidation = inputs, Consolidation(inputs)
        self.seismic_coefficient = seismic_coefficient
        self.make_up = self.consolidation.settling.loading.make_up
        # In deep uniform clay the critical circle reaches 1.52 depths from mid-slope, so this is ample.
        reach = (2.5 * inputs.depths[-1] + 2 * inputs.stages[-1].height) * (_SHAKEN_REACH if seismic_coefficient else 1)
        self._margin = reach + max([0, *(-zone.start for zone in inputs.treated_zones)])
        self._models = [SlopeModel(self._section(stage), seismic_coefficient) for stage in range(len(inputs.lifts))]
        self._grids = {index: self._grid(index) for index, layer in enumerate(inputs.layers) if layer.gains}

    @property
    def least_penetration(self) -> float:
        """How far a circle must go into the ground, so that slips within the fill are left out."""
        return min(_LEAST_PENETRATION, self._bases[0][0] / 2)

    @property
    def floors(self) -> list[float]:
        """The depths (m) on which a slip may run level: the base of each undrained soil."""
        return [depth for depth, layer in self._bases if layer.undrained_strength is not None]

    @property
    def _bases(self) -> list[tuple[float, GroundLayer]]:
        """The depth of each soil's base, however many layers it is split into, and the last of those."""
        layers = self.inputs.layers
        ends = [not _continues(*pair) for pair in pairwise(layers)] + [True]
        return list(compress(zip(self.inputs.depths[1:], layers, strict=True), ends))

    def height(self, stage: int) -> float:
        """As placed, with any make-up fill, in m."""
        return max(y for _, y in outline(self.inputs, stage, self.make_up))

    def model(self, state: State, treatment: Treatment) -> SlopeModel:
        """The section at one moment, with its strengths treated in one way."""
        model = self._models[state.stage]
        for index, strength in treatment.items():
            layer, factor = self.inputs.layers[index], strength.initial_factor
            given = layer.undrained_strength
            assert given is not None
            # The scatter goes into a factor on the whole strength, so that its COV holds at every depth and stage.
            scattered = given.model_copy(update={"mean": factor, "sd": factor * given.cov})
            gain = None
            if strength.gain is not None and state.progress.any():
                grid = self._grids[index]
                gain = StrengthGain(
                    AngleTable(_INCLINATIONS, strength.gain_ratio(_INCLINATIONS) * strength.gain_factor / factor),
                    grid.x,
                    grid.y,
                    self.consolidation.gaining_stress(state, index, grid.x, -grid.y[:, None], grid.added),
                )
            direction = AngleTable(_INCLINATIONS, strength.initial_ratio(_INCLINATIONS))
            model = model.with_layer(layer.name, cohesion_factor=scattered)
            model = model.with_strength(layer.name, direction=direction, gain=gain)
        return model

    def search(self, model: SlopeModel, kind: SearchKind = "circular") -> SearchResult:
        """The section is symmetric, so only slips to the left are tried. Non-circular ones take Spencer's method."""
        limits = SearchLimits(direction="left", below=-self.least_penetration)
        return search(model, "spencer" if kind == "noncircular" else self.inputs.method, kind, limits)

    def critical(self, state: State, treatment: Treatment) -> Slip:
        """The circle with the least safety factor."""
        return self.search(self.model(state, treatment)).critical

    def _section(self, stage: int) -> Section:
        inputs, fill = self.inputs, outline(self.inputs, stage, self.make_up)
        left, right = -self._margin, inputs.base_width + self._margin
        layers = [
            Layer(
                name=FILL,
                unit_weight=inputs.fill_unit_weight,
                cohesion=inputs.fill_cohesion,
                friction_angle=inputs.fill_friction_angle,
            )
        ]
        for layer, top in zip(inputs.layers, inputs.depths, strict=False):
            layers.append(
                Layer(
                    name=layer.name,
                    top=((left, -top), (right, -top)),
                    unit_weight=RandomVariable(mean=layer.unit_weight),
                    cohesion=RandomVariable(mean=layer.undrained_strength.mean if layer.undrained_strength else 0.0),
                    cohesion_gradient=RandomVariable(mean=layer.strength_gradient or 0.0),
                    friction_angle=RandomVariable(mean=layer.friction_angle or 0.0),
                )
            )
        drained = any(layer.friction_angle for layer in inputs.layers) and inputs.water_depth < inputs.depths[-1]
        (shoulder, top), (far_shoulder, _) = fill[len(fill) // 2 - 1 : len(fill) // 2 + 1]
        return Section(
            ground=((left, 0.0), *fill, (right, 0.0)),
            base=-inputs.depths[-1],
            layers=(*layers, *treated_layers(inputs)),
            reinforcement=basal_reinforcement(inputs),
            water_table=((left, -inputs.water_depth), (right, -inputs.water_depth)) if drained else None,
            strip_loads=(StripLoad(start=shoulder, end=far_shoulder, pressure=inputs.surcharge),)
            if inputs.surcharge
            else (),
            tension_crack=self._crack(top),
        )

    def _crack(self, height: float) -> TensionCrack | None:
        depth = self.inputs.crack_depth
        if not depth:
            return None
        return TensionCrack(through=FILL) if depth >= height else TensionCrack(depth=depth)

    def _grid(self, index: int) -> StressGrid:
        """The toes lie midway between two columns, since the effect of the drains ends abruptly there."""
        (toe, far_toe), (top, bottom) = drained_span(self.inputs), self.inputs.depths[index : index + 2]
        width, margin = far_toe - toe, self._margin + toe
        under = math.ceil(width / max(_FINEST_CELL, (width + 2 * margin) / _MOST_COLUMNS))
        beside = math.ceil(margin * under / width) + 1
        x = toe + (np.arange(-beside, under + beside) + 0.5) * width / under
        y = np.linspace(-bottom, -top, min(_MOST_ROWS, math.ceil((bottom - top) / _FINEST_ROW)) + 1)
        return StressGrid(x, y, self.consolidation.added_stresses(x, np.abs(y)[:, None]))


def _continues(upper: GroundLayer, lower: GroundLayer) -> bool:
    """Whether the lower layer is the same soil and no stronger, so that no circle gains by staying above it."""
    return lower.is_like(upper) and bool(lower.initial_strength(0) <= 1.01 * upper.initial_strength(upper.thickness))
