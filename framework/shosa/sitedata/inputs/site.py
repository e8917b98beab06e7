"""A site as an input: its boreholes, chosen, corrected and placed along a route."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Discriminator, PrivateAttr, Tag, ValidationInfo, model_validator

from shosa.base.errors import InputError, suggest
from shosa.checks import Angle, InputContext, InputModel, Length, Ratio, Text, Wording, entry
from shosa.sitedata.delivery import DataFile, with_source
from shosa.sitedata.formats.log_tables import read_log_table
from shosa.sitedata.inputs.source import FileSource, Name, Names, as_name
from shosa.sitedata.inputs.typed_log import TypedLog
from shosa.sitedata.joining import joined
from shosa.sitedata.logs import named, property_warnings, tidied, uniquely_named
from shosa.sitedata.model import Borehole, Site, SoilClass
from shosa.sitedata.notes import Notes
from shosa.sitedata.penetration import DEFAULT_REFUSAL_CAP
from shosa.sitedata.placing import Alignment, Geographic, in_metres, with_chainages
from shosa.sitedata.reading import Reading, note_unread
from shosa.sitedata.soils import chosen_class
from shosa.sitedata.tables.table import headings_shown, likely_header

_FAR_FROM_ROUTE = 100
_ANOTHER_SITE = 10_000


class RoutePoint(InputModel):
    """A corner of a route, in degrees on WGS 84."""

    latitude: Angle = entry(Text("Latitude"), ge=-90, le=90)
    longitude: Angle = entry(Text("Longitude"), ge=-180, le=180)


def _kind_of_corner(typed: Any) -> str:
    return "in degrees" if isinstance(typed, dict | RoutePoint) else "by name" if isinstance(typed, str) else "on grid"


_Corner = Annotated[
    Annotated[Name, Tag("by name")]
    | Annotated[RoutePoint, Tag("in degrees")]
    | Annotated[tuple[Length, Length], Tag("on grid")],
    Discriminator(_kind_of_corner),
    BeforeValidator(as_name),
]


class BoreholeSource(FileSource):
    """The keys that choose, correct and place boreholes."""

    boreholes: Names | None = entry(Text("Boreholes"), default=None, help="The names of those to use; otherwise all.")
    route: tuple[_Corner, ...] | None = entry(
        Text("Route"),
        default=None,
        help="Two or more borehole names, [x, y] points with x east, or { latitude, longitude } tables.",
    )
    start_chainage: Length = entry(Text("Chainage at the start of the route"), default=0.0)
    max_offset: Length | None = entry(
        Text("Largest offset"), default=None, gt=0, help="Boreholes further from the route are left out."
    )
    crs: Name | None = entry(
        Text("Coordinate system"), default=None, help='The grid of x and y, such as "EPSG:6674", to project onto.'
    )
    chainages: Mapping[str, Length] = entry(Text("Chainages"), default={}, help="By borehole; overrides the route.")
    ground_levels: Mapping[str, Length] = entry(Text("Ground levels"), default={}, help="By borehole.")
    soil_classes: Mapping[str, SoilClass] = entry(
        Text("Soil classes"), default={}, help="By layer name; * matches anything. Overrides Shosa's classification."
    )
    refusal_cap: Ratio = entry(
        Text("Largest N of a refusal"),
        default=DEFAULT_REFUSAL_CAP,
        ge=10,
        le=1000,
        help="It limits the conversion of a short drive, but N is never less than the blows counted.",
    )

    @model_validator(mode="before")
    @classmethod
    def _one_borehole(cls, typed: Any) -> Any:
        if isinstance(typed, dict) and "borehole" in typed and "boreholes" not in typed:
            return {"boreholes" if key == "borehole" else key: value for key, value in typed.items()}
        return typed

    def _all_holes(self, readings: Sequence[Reading], notes: Notes, *, lone_samples: bool = True) -> list[Borehole]:
        note_unread(readings, notes)
        holes = uniquely_named(joined(readings, notes, lone_samples=lone_samples), notes)
        layer_names = {layer.name for hole in holes for layer in hole.layers} if self.soil_classes else set()
        for key, soil in self.soil_classes.items():
            if not any(chosen_class(name, {key: soil}) for name in layer_names):
                raise InputError(f"soil_classes: no layer is named '{key}'. {suggest(key, sorted(layer_names)[:40])}")
        levels = _by_own_name(holes, self.ground_levels, "ground_levels")
        return [replace(hole, ground_level=levels[hole.name]) if hole.name in levels else hole for hole in holes]

    def _chosen(self, holes: Sequence[Borehole]) -> list[Borehole]:
        if self.boreholes is None:
            return list(holes)
        names = {hole.name for hole in named(holes, self.boreholes, "boreholes")}
        return [hole for hole in holes if hole.name in names]

    def _placed(self, holes: Sequence[Borehole], notes: Notes, warnings: list[Wording]) -> list[Borehole]:
        """The chosen holes by chainage. The route may pass through holes that are not chosen."""
        if self.route is not None and len(self.route) < 2:
            raise InputError("route: it needs at least two points.")
        corners = [Geographic(p.latitude, p.longitude) if isinstance(p, RoutePoint) else p for p in self.route or ()]
        given = _by_own_name(holes, self.chainages, "chainages")
        holes, route = in_metres(holes, Alignment(route=corners, crs=self.crs))
        holes = self._chosen(holes)
        if route or not given:
            holes = with_chainages(holes, route, self.start_chainage, warnings)
        holes = [replace(hole, chainage=given.get(hole.name, hole.chainage)) for hole in holes]
        unplaced = [hole for hole in holes if hole.chainage is None]
        if len(unplaced) == len(holes) or any(hole.x is not None for hole in unplaced):
            names = ", ".join(hole.name for hole in unplaced[:20]) or "none is chosen"
            raise InputError(
                f"these boreholes have no chainage: {names}. Give route or chainages, or choose boreholes."
            )
        return sorted(self._near_route(holes, notes), key=lambda hole: hole.station)

    def _near_route(self, holes: Sequence[Borehole], notes: Notes) -> list[Borehole]:
        near = []
        for hole in holes:
            offset = hole.offset or 0.0
            place = f"{hole.name} ({abs(offset):.0f} m)"
            if hole.chainage is None:
                notes.add(Text("Boreholes with no position were left out"), hole.name)
            elif self.max_offset is not None and abs(offset) > self.max_offset:
                notes.add(
                    Text("Boreholes more than {limit:g} m off the route were left out", limit=self.max_offset), place
                )
            elif abs(offset) > _ANOTHER_SITE:
                raise InputError(f"{place} is far off the route. Check that x is east and y north, or give max_offset.")
            else:
                if self.max_offset is None and abs(offset) > _FAR_FROM_ROUTE:
                    notes.add(Text("Boreholes that lie far off the route were kept"), place)
                near.append(replace(hole, offset=offset))
        if not near:
            raise InputError(f"no borehole lies within max_offset, {self.max_offset} m, of the route.")
        return near


def _by_own_name(holes: Sequence[Borehole], values: Mapping[str, float], key: str) -> dict[str, float]:
    return {hole.name: value for hole, value in zip(named(holes, values, key), values.values(), strict=True)}


class SiteInput(BoreholeSource):
    """`{ files = [...] }` of boreholes, or `logs` typed in, or both. `data` is the site that they describe."""

    logs: tuple[TypedLog, ...] = entry(Text("Typed logs"), default=(), help="Boreholes typed into the project file.")

    _data: Site | None = PrivateAttr(default=None)

    @property
    def data(self) -> Site:
        """Its boreholes have unique names, a chainage and an offset, and are in order of chainage."""
        return self._data or Site()

    def describe(self) -> Text:
        """What the report's list of inputs shows."""
        holes = self.data.boreholes
        return Text(
            "{boreholes} boreholes with {layers} layers and {tests} penetration tests. "
            "N is blows × 0.3 m / penetration. For a test that stopped short it is at most {cap:g}, "
            "or the blows counted if they are more.",
            boreholes=len(holes),
            layers=sum(len(hole.layers) for hole in holes),
            tests=sum(len(hole.spt_tests) for hole in holes),
            cap=self.refusal_cap,
        )

    @model_validator(mode="after")
    def _read_files(self, info: ValidationInfo) -> Self:
        if self._data is not None:
            return self
        if self.files is None and not self.logs:
            raise ValueError("give files, or type the boreholes under logs")
        if self.files is None and not isinstance(info.context, InputContext):
            self._data = self._site([], [])
        else:
            context = InputContext.of(info)
            self._data = self._once(context, Site, lambda warnings: self._read(context, warnings))
        return self

    def _read(self, context: InputContext, warnings: list[Wording]) -> Site:
        readings: list[Reading] = []
        notes = Notes()
        for file in self._data_files(context, warnings) if self.files is not None else ():
            readings += self._readings(file, notes, warnings)
        warnings += notes.warnings()
        return self._site(readings, warnings)

    def _readings(self, file: DataFile, notes: Notes, warnings: list[Wording]) -> list[Reading]:
        found = [file.reading] if file.reading else []
        sheets = file.chosen_sheets(self.sheet)
        for sheet in sheets:
            if reading := read_log_table(sheet, self.decimal):
                found.append(with_source(reading, file.name))
                warnings += reading.warnings
            elif sheet.rows:
                notes.add(Text("Tables without the columns needed were passed over"), sheet.place)
        if found:
            warnings += file.warnings
        elif file.named:
            shown = headings_shown(likely_header(sheets[0])) if sheets else ""
            raise InputError(
                f"{file.name}: it holds no borehole log. A table needs depth and N, or bottom and soil. {shown}"
            )
        return found

    def _site(self, readings: list[Reading], warnings: list[Wording]) -> Site:
        notes = Notes()
        typed = Reading(boreholes=tuple(log.borehole() for log in self.logs))
        holes = self._all_holes([*readings, typed], notes, lone_samples=False)
        if not holes:
            raise InputError(f"there are no boreholes in {', '.join(self.files or ())}.")
        holes = self._placed(holes, notes, warnings)
        tidy = tuple(tidied(hole, self.soil_classes, self.refusal_cap, notes) for hole in holes)
        warnings += notes.warnings()
        return Site(boreholes=tidy, property_warnings=property_warnings(holes))
