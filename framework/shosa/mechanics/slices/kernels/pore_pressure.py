"""The pore pressure on the slices' bases. Every source of it enters here."""

from shosa.mechanics.slices.kernels.decorators import inner
from shosa.mechanics.slices.kernels.layout import PER_LAYER, PORE_RATIO, Floats, Records, Run, Slice, Tables


@inner
def set_pore_pressure(tables: Tables, sample: Floats, run: Run, slices: Records[Slice]) -> None:
    """u in kPa: the layer's r_u times the overburden if it has one, or else the vertical head of the water table."""
    strip, cell = run.strip, tables.cells[run.cell]
    ratio = sample[cell.layer * PER_LAYER + PORE_RATIO]
    water_weight = tables.settings[0].water_weight if cell.submerged != 0 else 0.0
    x0, y0 = slices[run.start].x, slices[run.start].y
    head = strip.water + strip.water_slope * (x0 - strip.left) - y0
    for i in range(run.start, run.stop):
        s = slices[i]
        if ratio >= 0:
            # A pond presses on the pore water as well, or its weight would strengthen the layer.
            pressure = ratio * s.overburden + s.pond
        else:
            pressure = water_weight * max(0.0, head + strip.water_slope * (s.x - x0) - (s.y - y0))
        # Water can lift the soil, but cannot pull on the slip surface.
        s.pore_pressure = min(s.overburden + s.pond + strip.pressure, pressure)
