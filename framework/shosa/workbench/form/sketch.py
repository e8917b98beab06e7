"""Drawings of what has been typed so far. Whatever is not yet valid is left out, or drawn as bare lines."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import accumulate
from typing import Any, TypeAlias

from shosa.base.errors import ShosaError
from shosa.base.units import to_number
from shosa.checks import InputContext, InputModel, Text, Wording
from shosa.checks.figures import Area, Axis, Label, Line, Mark, Plot, Points
from shosa.sitedata import SiteInput, log_figure
from shosa.sitedata.inputs.surveyed_line import LineSource
from shosa.sitedata.inputs.typed_log import TypedLog
from shosa.workbench.form.shapes import Listing, Shape, Table, field_shape, fitted

_MOST_NUMBERED = 30
_FAULTS = (ValueError, ShosaError, TypeError, KeyError)
_GEOMETRY = ("ground", "base", "water_table", "strip_loads", "point_forces", "reinforcement", "piles")
_ANY_SOIL = {"unit_weight": 18, "cohesion": 10, "friction_angle": 0}
_MATERIALS = ("clay", "sand", "gravel", "rock", "fill")

_Points: TypeAlias = list[tuple[float, float]]


@dataclass(frozen=True)
class Subject:
    """A part of the inputs that can be drawn: a section, a site or a column of layers."""

    shape: Table | Listing
    typed: Any

    def plot(self, context: InputContext) -> Plot | None:
        if isinstance(self.shape, Listing):
            return _column(self.typed)
        return _logs(self.typed, context) if _is_site(self.shape) else _section(self.shape, self.typed, context)


def subjects(wanted: Shape, typed: Any) -> Iterator[Subject]:
    """What can be drawn among a check's inputs, whose definitions have been expanded."""
    shape = fitted(wanted, typed)
    if isinstance(shape, Listing) and isinstance(shape.item, Table) and isinstance(typed, list):
        if {"thickness", "bottom"} & shape.item.keys.keys():
            yield Subject(shape, typed)
    elif isinstance(shape, Table) and isinstance(typed, dict):
        if _is_site(shape) or any(_is_line(field_shape(model, name)) for name, model in shape.keys.items()):
            yield Subject(shape, typed)
            return
        for name, model in shape.keys.items():
            yield from subjects(field_shape(model, name), typed.get(name))


def _is_site(shape: Table) -> bool:
    return issubclass(shape.models[0], SiteInput)


def _is_line(shape: Shape) -> bool:
    return isinstance(shape, Listing) and shape.source is LineSource


def _section(shape: Table, typed: dict[str, Any], context: InputContext) -> Plot | None:
    lines = [(label, points) for label, points in _lines(shape, typed, context, "") if points]
    if not lines:
        return None
    first = lines[0][1] if len(lines[0][1]) <= _MOST_NUMBERED else []
    numbers: list[Mark] = [Label(x=x, y=y, text=str(n), side="above") for n, (x, y) in enumerate(first, start=1)]
    numbers.append(Points(x=[x for x, _ in first], y=[y for _, y in first], tone=0, size="small"))
    with suppress(*_FAULTS):
        return _filled_section(typed, context, numbers)
    marks = [Line(x=[x for x, _ in points], y=[y for _, y in points], label=label) for label, points in lines]
    return Plot(x=Axis(label=Text("$x$ (m)")), y=Axis(label=Text("$y$ (m)")), marks=(*marks, *numbers), to_scale=True)


def _filled_section(typed: dict[str, Any], context: InputContext, marks: list[Mark]) -> Plot:
    """The section as its sheet draws it. The soils' values play no part, so they need not be typed yet."""
    from shosa.mechanics.slices import Section, SlopeModel
    from shosa.mechanics.slices.sheet import section_plot

    layers = [
        {"name": "?"} | {key: layer[key] for key in ("name", "top", "polygon") if key in layer} | _ANY_SOIL
        for layer in typed["layers"]
    ]
    geometry = {key: typed[key] for key in _GEOMETRY if key in typed} | {"layers": layers}
    return section_plot(SlopeModel(Section.model_validate(geometry, context=context)), marks=marks)


def _lines(wanted: Shape, typed: Any, context: InputContext, label: Wording) -> Iterator[tuple[Wording, _Points]]:
    shape = fitted(wanted, typed)
    if _is_line(wanted) and isinstance(typed, dict):
        for read in filter(None, (context.read_line, context.read_outline)):
            with suppress(*_FAULTS):
                yield label, list(read(typed, context))
                return
    elif _is_line(wanted) and isinstance(typed, list):
        rows = (list(map(_metres, row)) for row in typed if isinstance(row, list) and len(row) == 2)
        yield label, [(x, y) for x, y in rows if x is not None and y is not None]
    elif isinstance(shape, Listing) and isinstance(typed, list):
        for item in typed:
            yield from _lines(shape.item, item, context, label)
    elif isinstance(shape, Table) and isinstance(typed, dict):
        for name, model in shape.keys.items():
            own = model.entry_of(name).label
            named = Text("{name}: {label}", name=str(typed["name"]), label=own) if "name" in typed else own
            yield from _lines(field_shape(model, name), typed.get(name), context, named)


def _logs(typed: dict[str, Any], context: InputContext) -> Plot | None:
    logs = typed["logs"] if isinstance(typed.get("logs"), list) else []
    usable = [log for number, item in enumerate(logs) if (log := _usable_log(item, number))]
    site = {key: value for key, value in typed.items() if key in SiteInput.model_fields}
    for attempt in (site, site | {"logs": usable}, {"logs": [log | {"x": None, "y": None} for log in usable]}):
        with suppress(*_FAULTS):
            return log_figure(SiteInput.model_validate(attempt, context=context).data.boreholes).plots[0]
    return None


def _usable_log(typed: Any, number: int) -> dict[str, Any] | None:
    """A typed log, built up key by key and row by row for as long as it stays valid."""
    log: dict[str, Any] = {"name": str(number + 1), "chainage": 20 * number}
    for key, value in typed.items() if isinstance(typed, dict) else ():
        if _is_valid(TypedLog, log | {key: value}):
            log[key] = value
        elif isinstance(value, list):
            for row in value:
                if _is_valid(TypedLog, longer := log | {key: [*log.get(key, ()), row]}):
                    log = longer
    return log if log.get("layers") or log.get("n_values") else None


def _is_valid(model: type[InputModel], typed: dict[str, Any]) -> bool:
    with suppress(*_FAULTS):
        return model.model_validate(typed) is not None
    return False


def _column(typed: list[Any]) -> Plot | None:
    """Layers that are given by their thickness or the depth of their base."""
    layers = [layer for layer in typed if isinstance(layer, dict)]
    depths = list(accumulate(layers, _depth_below, initial=0.0))
    marks: list[Mark] = []
    for number, (layer, top, bottom) in enumerate(zip(layers, depths, depths[1:], strict=False), start=1):
        if bottom > top:
            material = layer.get("soil") if layer.get("soil") in _MATERIALS else None
            name = str(layer.get("name") or layer.get("soil") or "")
            marks += [
                Area(
                    x=[0, 1, 1, 0], y=[top, top, bottom, bottom], material=material, tone=None if material else number
                ),
                Label(x=1.05, y=(top + bottom) / 2, text=f"{number}. {name}", side="right"),
            ]
    x, y = Axis(label="", limits=(0, 3), ticks=()), Axis(label=Text("Depth (m)"), inverted=True)
    return Plot(x=x, y=y, marks=tuple(marks)) if marks else None


def _depth_below(top: float, layer: dict[str, Any]) -> float:
    return max(top, _metres(layer.get("bottom")) or top + (_metres(layer.get("thickness")) or 0))


def _metres(typed: Any) -> float | None:
    with suppress(ValueError):
        return to_number(typed, "m")
    return None
