"""The steps from the inputs to a scenario."""

from dataclasses import dataclass, replace

import numpy as np

from shosa.checks import OutOfScope, Quantity, Sheet, Text
from shosa.mechanics.lines import left_to_right, level, with_distance
from shosa.mechanics.slices import SearchLimits, Slip, SlopeModel, search
from shosa.mechanics.slices.sheet import warn_of_section
from shosa_slope.climate.equations.gumbel import Gumbel, worst_mode
from shosa_slope.climate.sheet import Climate, warn_beyond_record, write_climate
from shosa_slope.lifetime.inputs import RainedSlope
from shosa_slope.lifetime.scenario import Scenario
from shosa_slope.matsuo_ueno import equation
from shosa_slope.slips import profiles
from shosa_slope.slips.sequence import SlipRules, slip_sequence, towards
from shosa_slope.unsaturated_soil.equations import porosity
from shosa_slope.unsaturated_soil.inputs import Wetting
from shosa_slope.unsaturated_soil.layer import WettedLayer
from shosa_slope.unsaturated_soil.sheet.strength import write_cohesion

NO_PORE_PRESSURE = Text(
    "The method leaves out pore pressure: rain only lowers the cohesion and raises the unit weight. "
    "Where rain raises the water table or perches water on a firm layer, the true probability is higher."
)
# A sequence has many slips, and its scars add slice boundaries of their own.
_SLICES, _SLICES_IN_SEQUENCE = 50, 25
_LEAST_HOLDING_THICKNESS = 0.01
_VERTICALS, _LEAST_SUBMERGENCE = 20, 0.01


@dataclass(frozen=True, kw_only=True)
class Setting:
    """`likeliest` is the mode of `worst`, the service life's largest rainfall. The dry slip ends at `toe`."""

    climate: Climate
    worst: Gumbel
    likeliest: Quantity
    porosity: Quantity
    thickness: Quantity
    toe: float
    scenario: Scenario


def write_setting(sheet: Sheet, slope: RainedSlope) -> Setting:
    """Writes the rain, the wetted layer and the assumptions."""
    climate = write_climate(sheet, slope)
    likeliest = sheet.formula(
        Text("Likeliest worst rainfall of the service life"),
        "x_t*",
        worst_mode(climate.location, climate.scale, slope.quantity("service_life")),
        "mm",
        name="likeliest_worst_rainfall",
        source=equation(28),
    )
    warn_beyond_record(sheet, climate, slope.service_life)

    sheet.heading(Text("Wetted layer"))
    wetting = slope.wetting
    sheet.note(
        Text(
            "The cohesion and unit weight of layer '{name}' follow its saturation, in place of those in the section.",
            name=wetting.layer,
        )
    )
    void_ratio = wetting.quantity("void_ratio")
    pores = sheet.formula(Text("Porosity"), "n", porosity(void_ratio), name="porosity")
    # The thickness may come from the dry slope's slip, which does not depend on it.
    wetted = WettedLayer(
        name=wetting.layer,
        void_ratio=wetting.void_ratio,
        specific_gravity=wetting.specific_gravity,
        water_unit_weight=slope.section.water_unit_weight,
        initial_saturation=wetting.initial_saturation,
        thickness=1.0,
        cohesion=write_cohesion(sheet, wetting),
    )
    model = SlopeModel(slope.section, slices=_SLICES if slope.asset is None else _SLICES_IN_SEQUENCE)
    warn_of_section(sheet, model)
    _warn_of_water_table(sheet, model, wetting.layer)
    rules = SlipRules(
        method=slope.method,
        kind=slope.search,
        surface=None if slope.surface is None else slope.surface.shape(),
        limits=slope.search_limits,
    )
    dry = slip_sequence(wetted.applied(model, wetting.initial_saturation), rules).governing[0].slip
    thickness = _write_thickness(sheet, wetting, model, dry)
    rules = replace(rules, direction=dry.direction)
    if slope.asset is not None:
        require_behind(slope.asset.position, dry.exit[0], dry.direction)
        rules = replace(rules, asset=slope.asset.position, least_retreat=slope.asset.least_retreat)
        _warn_of_other_face(sheet, wetted.applied(model, wetting.initial_saturation), rules)
    _state_assumptions(sheet, slope)
    sheet.seed(slope.reliability.seed)
    return Setting(
        climate=climate,
        worst=climate.annual.worst_of(slope.service_life),
        likeliest=likeliest,
        porosity=pores,
        thickness=thickness,
        toe=dry.exit[0],
        scenario=Scenario(
            model=model, wetted=replace(wetted, thickness=thickness.value), rules=rules, reliability=slope.reliability
        ),
    )


def require_behind(asset: float, toe: float, direction: int) -> None:
    """Raises OutOfScope for an asset in front of the slip. Both are x, in m."""
    if (toe - asset) * direction <= 0:
        raise OutOfScope(
            Text(
                "The asset at x = {asset} m stands in front of the slip, which comes out at x = {toe} m. "
                "Only an asset behind the crest is covered, not one that debris may strike.",
                asset=asset,
                toe=toe,
            )
        )


def _write_thickness(sheet: Sheet, wetting: Wetting, model: SlopeModel, dry: Slip) -> Quantity:
    label = Text("Thickness that holds the rain")
    if wetting.thickness is not None:
        return sheet.value(label, "D", wetting.thickness, "m", name="thickness", source=Text("given"))
    if wetting.area is not None:
        area, length = wetting.quantity("area"), wetting.quantity("length")
    else:
        ground, index = left_to_right(model.section.ground), model.section.layer_index(wetting.layer)
        without = model.with_section(
            ground=profiles.points(profiles.lowered(ground, left_to_right(profiles.points(dry.outline))))
        )
        source = Text("measured on the slip before the rain")
        held = model.layer_areas()[index] - without.layer_areas()[index]
        area = sheet.value(Text("Area of the wetted layer in the slip"), "A", held, "m²", source=source)
        (left, right) = sorted((dry.exit, dry.entry))
        over = np.vstack([left, profiles.between(ground, left[0], right[0]), right])
        length = sheet.value(
            Text("Length of the slope over the slip"), "L", with_distance(over)[-1, 2], "m", source=source
        )
    if area.value / length.value < _LEAST_HOLDING_THICKNESS:
        raise OutOfScope(Text("Area over length leaves no thickness to hold the rain. Give wetting.thickness."))
    return sheet.formula(label, "D", area / length, "m", name="thickness", source=Text("section 4(2)"))


def _warn_of_water_table(sheet: Sheet, model: SlopeModel, layer: str) -> None:
    section, index = model.section, model.section.layer_index(layer)
    if section.water_table is None:
        return
    ground, water = left_to_right(section.ground), left_to_right(section.water_table)
    x = np.linspace(ground[0, 0], ground[-1, 0], _VERTICALS + 2)[1:-1]
    tops = np.minimum(level(ground, x), level(water, x)) - _LEAST_SUBMERGENCE
    if any(
        model.layer_at(at, y) == index
        for at, top in zip(x, tops, strict=True)
        if top > section.base
        for y in np.linspace(top, section.base, _VERTICALS, endpoint=False)
    ):
        sheet.warn(
            Text(
                "Layer '{name}' reaches below the water table. It is saturated there, yet takes the cohesion of "
                "unsaturated soil, which understates the probability. Split the layer at the water table.",
                name=layer,
            )
        )


def _warn_of_other_face(sheet: Sheet, model: SlopeModel, rules: SlipRules) -> None:
    if rules.surface is not None or (rules.limits and rules.limits.direction):
        return
    try:
        other = search(model, "bishop", limits=towards(rules.limits or SearchLimits(), -rules.direction)).critical
    except OutOfScope:
        return
    sheet.warn(
        Text(
            "The ground can also slip the other way, with $F$ = {factor:.2f} before the rain. Those slips are not "
            "followed: check them too, with search_limits.direction.",
            factor=other.factor,
        )
    )


def _state_assumptions(sheet: Sheet, slope: RainedSlope) -> None:
    sheet.assume(NO_PORE_PRESSURE)
    sheet.assume(
        Text("Each sample holds for a whole layer and the whole service life. A negative draw counts as zero.")
    )
    sheet.assume(
        Text("The confidence interval covers the sampling alone, not errors of the rainfall fit or the method.")
    )
    if slope.section.water_table is not None:
        sheet.assume(Text("The section's water table stays where it is, whatever the rain."))
    if slope.reliability.surface == "search":
        sheet.assume(Text("Every sample has its own critical surface. Any scars are those of the mean soil's slips."))
    elif slope.surface is None:
        sheet.assume(
            Text(
                "At each saturation the samples use the critical surface of the mean soil. Where a trial shows that "
                "this misses over a fifth of the failures, they use those of a few weak samples too."
            )
        )
    if slope.asset is not None:
        sheet.own_method(
            Text(
                "Failure means that slips reach the asset, at once or one after another, under one storm. "
                "Each slipped mass is carried away, except from a hollow below its exit. "
                "The paper defines this failure but gives no procedure, so the procedure is Shosa's own."
            )
        )
