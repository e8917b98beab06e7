"""The input model of `pile.group`."""

from typing import Annotated, Any, Literal, Self, TypeAlias

from pydantic import model_validator

from shosa.checks import Flag, Force, InputModel, Length, Ratio, Text, Unit, entry
from shosa.sitedata import FromTable, SiteInput
from shosa_pile.ground import inputs as ground
from shosa_pile.liquefaction import inputs as reductions
from shosa_pile.loads.inputs import LoadCase, Name, cases_by_pier, pier_names
from shosa_pile.spatial.estimation import Method

Moment: TypeAlias = Annotated[float, Unit("kN·m")]
BendingStiffness: TypeAlias = Annotated[float, Unit("kN·m²")]
AxialStiffness: TypeAlias = Annotated[float, Unit("kN/m")]

_MOST_PILES = 1000
_MOST_PIERS = 10_000
# Of the permanent vertical load. A case with less has surely left it out.
_LEAST_WEIGHT_SHARE = 0.5
_LOAD_KEYS = ("vertical_load", "horizontal_load", "moment")
_SITE_KEYS = ("piers", "strata", "method", "correlation", "greatest_borehole_distance")


def _length(**options: Any) -> Any:
    return entry(Text("Pile length"), "L", ge=0.5, le=300, plausible=(3, 100), **options)


def _bending_stiffness(**options: Any) -> Any:
    return entry(Text("Bending stiffness of a pile"), "EI", ge=10, le=1e11, plausible=(3e3, 3e8), **options)


def _axial_stiffness(**options: Any) -> Any:
    help = "The load on a pile's head over its settlement, ground included. It is not EA."
    return entry(Text("Axial spring of a pile"), "K_v", ge=100, le=1e9, plausible=(2e4, 4e6), help=help, **options)


def _vertical_load(**options: Any) -> Any:
    help = "Downward, at x = 0, with the weight of the cap and of the soil on it."
    return entry(Text("Vertical load on the cap"), "V", ge=-1e8, le=1e8, plausible=(0, 1e6), help=help, **options)


def _horizontal_load(**options: Any) -> Any:
    help = "Towards positive x, at the level of the pile heads."
    return entry(Text("Horizontal load on the cap"), "H", ge=-1e8, le=1e8, help=help, **options)


def _moment(**options: Any) -> Any:
    help = "About x = 0 at the level of the pile heads. A positive one loads the piles at positive x."
    return entry(Text("Moment on the cap"), "M", ge=-1e9, le=1e9, help=help, **options)


class SpringLayer(ground.SoilLayer):
    """A layer of `pile.capacity`, or one that gives only its spring."""

    soil: ground.Soil | None = entry(Text("Soil"), default=None)  # type: ignore[assignment]
    subgrade_modulus: Annotated[float, Unit("kN/m³")] | None = entry(
        Text("Horizontal subgrade modulus"),
        "k_h",
        default=None,
        ge=0,
        le=1e7,
        plausible=(0, 2e6),
        help="For this pile's width, in every kind of load case. It takes the place of the spring from n_value.",
    )

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        may_be_bare = self.soil is not None and self.soil_class in ("rock", "unknown")
        if self.subgrade_modulus is None and self.n_value is None and not may_be_bare:
            raise ValueError("give subgrade_modulus or n_value")
        return self


class CapLoads(LoadCase):
    """All three loads are needed, so that a column that a table names otherwise is not read as no load."""

    vertical_load: Force = _vertical_load()
    horizontal_load: Force = _horizontal_load()
    moment: Moment = _moment()


class Pier(InputModel):
    """What a pier leaves out, it takes from the check."""

    name: Name | None = entry(Text("Name"), default=None)
    station: Length = entry(Text("Station"), ge=-1e7, le=1e7)
    head_level: Length | None = entry(
        Text("Level of the pile head"), default=None, ge=-500, le=9000, help="Takes the place of head_depth."
    )
    length: Length | None = _length(default=None)
    diameter: Length | None = ground.diameter(default=None)
    bending_stiffness: BendingStiffness | None = _bending_stiffness(default=None)
    axial_stiffness: AxialStiffness | None = _axial_stiffness(default=None)


class GroupInputs(InputModel):
    diameter: Length = ground.diameter()
    length: Length = _length()
    bending_stiffness: BendingStiffness = _bending_stiffness()
    axial_stiffness: AxialStiffness = _axial_stiffness()
    head: Literal["fixed", "pinned"] = entry(Text("Joint of pile and cap"))
    head_depth: Length | None = entry(
        Text("Depth of the pile head"),
        default=None,
        ge=-50,
        le=50,
        help="Below the ground, and negative where the piles stand free above it. By default 0.",
    )
    positions: tuple[Length, ...] = entry(
        Text("Positions of the piles"), "x", ge=-200, le=200, help="One for each pile, along the horizontal load."
    )
    transverse_spacing: Length | None = entry(
        Text("Spacing of the piles within a row"),
        "s_y",
        default=None,
        gt=0,
        le=100,
        plausible=(0.5, 20),
        help="The least, centre to centre, across the load. Piles that stand abreast cannot pass without it.",
    )

    layers: Annotated[tuple[SpringLayer, ...], FromTable()] | None = entry(
        Text("Soil layer"), default=None, help="From the ground down. Or give site."
    )
    site: SiteInput | None = ground.site()
    strata: ground.Strata = ground.strata()
    piers: Annotated[tuple[Pier, ...], FromTable(aliases={"station": ("chainage", "測点")})] = entry(
        Text("Pier"), default=()
    )
    method: Method | None = ground.method(default=None)
    correlation: ground.Correlation | None = ground.correlation()
    greatest_borehole_distance: Length | None = ground.greatest_borehole_distance()
    liquefaction: Ratio | None = reductions.liquefaction()
    liquefiable: Flag | None = reductions.liquefiable()

    vertical_load: Force | None = _vertical_load(default=None)
    horizontal_load: Force | None = _horizontal_load(default=None)
    moment: Moment | None = _moment(default=None)
    load_cases: Annotated[tuple[CapLoads, ...], FromTable()] = entry(
        Text("Load case"), default=(), help="In place of the three loads above, which make one permanent case."
    )
    allowable_displacement: Length | None = entry(
        Text("Allowable displacement"),
        "δ_a",
        default=None,
        gt=0,
        le=0.5,
        plausible=(0.003, 0.1),
        help="By default 1 % of the diameter, and at least 15 mm. Springs from N allow no more than that.",
    )
    recalled_values_confirmed: Flag | None = entry(
        Text("Recalled values confirmed"),
        default=None,
        help="Set it to true once you have compared the recalled values with their source.",
    )

    def cases(self) -> dict[str, dict[str, CapLoads]]:
        """The load cases of each pier, by name."""
        loads = {key: getattr(self, key) or 0.0 for key in _LOAD_KEYS}
        cases = self.load_cases or [CapLoads.model_validate({"kind": "permanent", **loads})]
        return cases_by_pier(cases, pier_names([pier.name for pier in self.piers]) or [""])

    @property
    def has_earthquake(self) -> bool:
        return any(case.kind == "earthquake" for case in self.load_cases)

    @model_validator(mode="after")
    def _sound_ground(self) -> Self:
        self.exactly_one("layers", "site")
        if self.layers is None:
            if not 1 <= len(self.piers) <= _MOST_PIERS:
                raise ValueError(f"site needs from 1 to {_MOST_PIERS} piers, such as piers = [{{ station = 0 }}]")
        elif given := [key for key in _SITE_KEYS if getattr(self, key)]:
            raise ValueError(f"{given[0]} needs site, not layers")
        elif not 1 <= len(self.layers) <= ground.MOST_LAYERS:
            raise ValueError(f"give from 1 to {ground.MOST_LAYERS} layers, from the top down")
        return self

    @model_validator(mode="after")
    def _sound_piles(self) -> Self:
        if not 1 <= len(self.positions) <= _MOST_PILES:
            raise ValueError(f"positions needs the x of each pile, from 1 to {_MOST_PILES} of them")
        for number, pier in enumerate(self.piers, 1):
            if pier.diameter not in (None, self.diameter) and not (pier.bending_stiffness and pier.axial_stiffness):
                raise ValueError(f"pier {number} has its own diameter: give its bending_stiffness and axial_stiffness")
        return self

    @model_validator(mode="after")
    def _sound_loads(self) -> Self:
        given = [key for key in _LOAD_KEYS if getattr(self, key) is not None]
        if self.load_cases and given:
            raise ValueError(f"give {given[0]} in each of load_cases, not beside them")
        if not self.load_cases and not given:
            raise ValueError("give vertical_load, horizontal_load and moment, or load_cases")
        reductions.require_a_word(self.liquefaction, self.liquefiable, has_earthquake=self.has_earthquake)
        for cases in self.cases().values():
            weight = min((case.vertical_load for case in cases.values() if case.kind == "permanent"), default=0.0)
            for name, case in cases.items():
                if weight > 0 and case.vertical_load < _LEAST_WEIGHT_SHARE * weight:
                    raise ValueError(
                        f"load case {name} has less than half the permanent vertical load. Give its whole load, "
                        "or check a lighter stage of the work by itself"
                    )
        return self
