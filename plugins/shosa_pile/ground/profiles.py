"""The layers beside a pile, from typed input or from the long section."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from statistics import fmean
from typing import TypeAlias

import numpy as np

from shosa.checks import OutOfScope, Text
from shosa.sitedata import SoilClass
from shosa_pile.arrays import Floats
from shosa_pile.ground.inputs import SoilLayer
from shosa_pile.ground.logs import Log
from shosa_pile.ground.section import CLOSE, Section, Stratum
from shosa_pile.ground.soils import CARRYING
from shosa_pile.spatial.estimation import ESTIMATORS, Method
from shosa_pile.spatial.kriging import Estimates

ABOVE_GROUND = "–"
Estimator: TypeAlias = Callable[[Floats, Floats], Estimates]


@dataclass(frozen=True)
class PileLayer:
    """`estimate` gives the mean N between depths. It is None in a layer that carries nothing."""

    name: str
    soil: SoilClass
    top: float
    bottom: float
    estimate: Estimator | None
    strength: float | None = None
    overconsolidated: bool | None = None


def known_n(value: float, error: float = 0.0) -> Estimator:
    """One N, with its standard error, at every depth."""
    return lambda tops, _: Estimates(np.full(len(tops), value), np.full(len(tops), error), np.ones(len(tops), np.intp))


@dataclass(frozen=True)
class Reading:
    """How the section is read at a pier. `head_depth` is in m, and holds where a pier has no level of its own."""

    head_depth: float = 0.0
    method: Method = "kriging"
    laboratory_strengths: bool = False


@dataclass(frozen=True)
class OtherProfile:
    """A log near the pile, as it was logged. A `close` one counts as a profile of the same ground."""

    name: str
    layers: Sequence[PileLayer]
    close: bool = True


@dataclass(frozen=True)
class Ground:
    """Layers from the pile head down to where the ground is known. `head_depth` is below the surface."""

    layers: Sequence[PileLayer]
    head_depth: float
    others: Sequence[OtherProfile] = ()
    head_level: float = 0.0
    nearest_log: tuple[float, str] | None = None

    @property
    def depth(self) -> float:
        return self.layers[-1].bottom


def typed_ground(
    layers: Sequence[SoilLayer], head_depth: float = 0.0, further: Iterable[Sequence[SoilLayer]] = ()
) -> Ground:
    """From typed layers, and any further profiles of the same ground."""
    own = _typed_layers(layers, head_depth)
    if not own:
        raise OutOfScope(Text("The pile head lies below the ground that is known."))
    others = [OtherProfile(str(number), _typed_layers(other, head_depth)) for number, other in enumerate(further, 2)]
    return Ground(own, head_depth, [other for other in others if other.layers])


def ground_at(section: Section, reading: Reading, station: float, head_level: float | None) -> Ground:
    """From the long section at a station. Raises `OutOfScope` where the logs say nothing."""
    reach = section.reach(station)
    if reach is None:
        raise OutOfScope(Text("No borehole lies within {distance} m.", distance=section.greatest_distance))
    column = section.matching.column_at(station)
    head = column[0].top + reading.head_depth if head_level is None else -head_level
    layers = []
    for piece in column:
        stratum = section.strata[piece.stratum]
        layers.append(_layer(stratum, reading, piece.top, piece.bottom, _estimator(stratum, reading, station, head)))
    layers = _below_head(layers, head, reach)
    if not layers:
        raise OutOfScope(Text("The pile head lies below the ground that is known."))
    near = section.logs_near(station)
    flanking = [next((log for _, log in near if (log.station > station) == after), None) for after in (False, True)]
    others = [
        OtherProfile(log.name, _below_head(_logged_layers(section, reading, log), head, log.reach), distance <= CLOSE)
        for distance, log in near
        if log.reach > head + 0.01 and (distance <= CLOSE or any(log is other for other in flanking))
    ]
    return Ground(layers, head - column[0].top, others, -head, (near[0][0], near[0][1].name))


def _typed_layers(layers: Sequence[SoilLayer], head_depth: float) -> list[PileLayer]:
    result, top = [], 0.0
    for number, layer in enumerate(layers, 1):
        n_value, soil, bottom = layer.n_value, layer.soil_class, top + layer.thickness
        estimate = known_n(n_value.mean, n_value.sd) if n_value and soil in CARRYING else None
        name = layer.name or str(number)
        result.append(PileLayer(name, soil, top, bottom, estimate, layer.strength, layer.overconsolidated))
        top = bottom
    return _below_head(result, head_depth, top)


def _estimator(stratum: Stratum, reading: Reading, station: float, head: float) -> Estimator | None:
    if (model := stratum.model) is None:
        return None
    method = ESTIMATORS[reading.method]
    return lambda tops, bottoms: method(model, station, tops + head, bottoms + head)


def _logged_layers(section: Section, reading: Reading, log: Log) -> list[PileLayer]:
    """Each layer with the mean of its own tests, less the outliers, or with none the mean of its stratum."""
    layers = []
    for layer, stratum in zip(log.layers, section.strata_of(log), strict=True):
        estimate = None
        if stratum.statistics is not None:
            kept = [n_value for _, n_value in layer.tests if n_value <= stratum.statistics.largest_kept]
            estimate = known_n(fmean(kept) if kept else stratum.statistics.mean)
        layers.append(_layer(stratum, reading, layer.top, layer.bottom, estimate))
    return layers


def _layer(stratum: Stratum, reading: Reading, top: float, bottom: float, estimate: Estimator | None) -> PileLayer:
    strength = stratum.strength if reading.laboratory_strengths else None
    return PileLayer(stratum.name, stratum.soil, top, bottom, estimate, strength)


def _below_head(layers: Sequence[PileLayer], head: float, reach: float) -> list[PileLayer]:
    if head < layers[0].top:
        layers = [PileLayer(ABOVE_GROUND, "unknown", head, layers[0].top, None), *layers]
    cut = (replace(layer, top=max(layer.top, head) - head, bottom=min(layer.bottom, reach) - head) for layer in layers)
    return [layer for layer in cut if layer.bottom > layer.top + 1e-6]
