"""Drawings of what has been typed so far. Whatever is not yet valid is left out, or drawn as bare lines."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import accumulate, pairwise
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
_OF_A_LAYER = ("name", "top", "polygon", "piezometric_line")
_ANY_SOIL = {"unit_weight": 18, "cohesion": 10, "friction_angle": 0, "bond_stress": 100}
_OF_A_FILL = ("side_slope", "crest_width", "fill_height", "stages", "layers", "clay_thickness")
_MATERIALS = ("clay", "sand", "gravel", "rock", "fill")

_Points: TypeAlias = list[tuple[float, float]]


@dataclass(frozen=True)
class Subject:
    """A part of the inputs that can be drawn: a section, a site, a fill or a column of layers."""

    shape: Table | Listing
    typed: Any

    def plot(self, context: InputContext) -> Plot | None:
        if isinstance(self.shape, Listing):
            return _column(self.typed)
        if _is_fill(self.shape):
            return _fill(self.typed)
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
        if _is_fill(shape):
            yield Subject(shape, {key: typed.get(key) for key in _OF_A_FILL})
            return
        for name, model in shape.keys.items():
            yield from subjects(field_shape(model, name), typed.get(name))


def _is_site(shape: Table) -> bool:
    return issubclass(shape.models[0], SiteInput)


def _is_fill(shape: Table) -> bool:
    return {"side_slope", "crest_width"} <= shape.keys.keys()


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
        {"name": "?"} | {key: layer[key] for key in _OF_A_LAYER if key in layer} | _ANY_SOIL
        for layer in typed["layers"]
    ]
    whole = {key: typed[key] for key in Section.model_fields if key in typed} | {"layers": layers}
    try:
        section = Section.model_validate(whole, context=context)
    except _FAULTS:
        # A load or a bar that is half typed does not take the soils out of the picture.
        bare = {key: whole[key] for key in ("ground", "base", "layers", "water_table") if key in whole}
        section = Section.model_validate(bare, context=context)
    return section_plot(SlopeModel(section), marks=marks)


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
    layers = _tables(typed)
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


def _fill(typed: dict[str, Any]) -> Plot | None:
    """A fill's stages on its level layers. Without a crest's width, the crest is drawn as wide as a slope."""
    stages, layers = _tables(typed["stages"]), _tables(typed["layers"])
    heights = [_metres(height) or 0 for height in [stage.get("height") for stage in stages] or [typed["fill_height"]]]
    slope = _number(typed["side_slope"], "")
    if not slope or min(slope, heights[-1]) <= 0:
        return _column(layers)
    toe = (_metres(typed["crest_width"]) or slope * heights[-1]) / 2 + slope * heights[-1]
    marks: list[Mark] = [
        Area(
            x=[-toe + slope * y for y in (low, high)] + [toe - slope * y for y in (high, low)],
            y=[low, high, high, low],
            material="fill",
        )
        for low, high in pairwise([0, *heights])
    ]
    layers = layers or [{"thickness": typed["clay_thickness"]}]
    depths, edge = accumulate(layers, _depth_below, initial=0.0), 1.3 * toe
    for number, (layer, (top, bottom)) in enumerate(zip(layers, pairwise(depths), strict=True), start=1):
        if bottom > top:
            label = f"{number}. {layer['name']}" if "name" in layer else None
            marks.append(Area(x=[-edge, edge, edge, -edge], y=[-top, -top, -bottom, -bottom], tone=number, label=label))
    return Plot(x=Axis(label=Text("$x$ (m)")), y=Axis(label=Text("$y$ (m)")), marks=tuple(marks), to_scale=True)


def _tables(typed: Any) -> list[dict[str, Any]]:
    return [item for item in typed if isinstance(item, dict)] if isinstance(typed, list) else []


def _depth_below(top: float, layer: dict[str, Any]) -> float:
    return max(top, _metres(layer.get("bottom")) or top + (_metres(layer.get("thickness")) or 0))


def _metres(typed: Any) -> float | None:
    return _number(typed, "m")


def _number(typed: Any, unit: str) -> float | None:
    with suppress(ValueError):
        return to_number(typed.get("mean") if isinstance(typed, dict) else typed, unit)
    return None
