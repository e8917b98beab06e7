"""An option's wall as a gravity wall, with the soil, water and loads of the section about it."""

from collections.abc import Iterator

from shosa.checks.formula import tan_deg
from shosa.mechanics.lines import left_to_right
from shosa.mechanics.slices import SlopeModel
from shosa_slope.retaining.balance import Balance, Base, Body
from shosa_slope.retaining.soil import Soil
from shosa_slope.retaining.wedge import Retained, Surcharge, usual_wall_friction
from shosa_slope.slips import profiles
from shosa_slope.works.wall import Wall

# In m. A point force is spread over this width.
_NARROW = 0.01


def as_gravity_wall(wall: Wall, model: SlopeModel, backfill: Soil | None) -> Balance:
    """At the mean values of `model`. Without a `backfill`, it is the mean of the layers against the wall's back."""
    footing, section = wall.footing(model), model.section
    soil = backfill or wall.soil_behind(model)
    behind, ahead = (min(wall.head_at(model, x), wall.height) for x in (wall.position, wall.front))
    ground = left_to_right(section.ground)
    end = ground[-1 if wall.inwards > 0 else 0, 0]
    surface = (profiles.between(ground, wall.position, end)[:: wall.inwards] - (wall.position, wall.foot)).tolist()
    retained = Retained(
        soil=soil,
        surface=((0.0, wall.height), *((abs(x), y) for x, y in surface)),
        wall_friction=usual_wall_friction(soil.friction_angle, earthquake=False),
        surcharges=tuple(_surcharges(wall, model)),
        water_level=max(behind, ahead),
        water_unit_weight=section.water_unit_weight,
    )
    under, overburden = footing.bearing_soil({})
    base = Base(
        friction=tan_deg(float(under.friction_angle)),
        adhesion=float(under.cohesion),
        soil=Soil(float(under.cohesion), float(under.friction_angle), float(under.unit_weight)),
        overburden=float(overburden),
        front_water_level=ahead,
    )
    body = Body(
        height=wall.height,
        base_width=wall.base_width,
        front_batter=0.0,
        weight=wall.weight,
        centroid=(wall.arm, wall.height / 2),
    )
    return Balance(body, base, retained)


def _surcharges(wall: Wall, model: SlopeModel) -> Iterator[Surcharge]:
    section = model.section
    for load in section.strip_loads:
        start, end = sorted((x - wall.position) * wall.inwards for x in (load.start, load.end))
        yield Surcharge(start, end, max(load.pressures), load.variable)
    for force in section.point_forces:
        if (at := (force.x - wall.position) * wall.inwards) >= 0 and force.vertical > 0:
            yield Surcharge(at, at + _NARROW, force.vertical / _NARROW, force.variable)
