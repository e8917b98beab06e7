"""Writes section.dxf: an invented cutting, drawn in millimetres as a Japanese survey drawing might be."""

from itertools import pairwise
from pathlib import Path

import ezdxf

# Where the toe of the cut lies on the sheet, in mm.
ORIGIN = (120_000, 45_000)
GROUND = [(-12, 0), (0, 0), (4, 8), (12, 10), (28, 10)]
ROCK = [(-12, -2), (2, -1.5), (14, 2), (28, 3)]
WATER = [(-12, -0.5), (0, -0.5), (10, 2.5), (28, 4.5)]
LENS = [(5, 4), (8, 3.6), (13, 4.6), (9, 5)]


def on_sheet(points):
    """Metres in the section as millimetres in the drawing."""
    return [(ORIGIN[0] + 1000 * x, ORIGIN[1] + 1000 * y) for x, y in points]


ezdxf.options.write_fixed_meta_data_for_testing = True
document = ezdxf.new("R2010", units=ezdxf.units.MM)
space = document.modelspace()
for start, end in pairwise(on_sheet(GROUND)):
    space.add_line(start, end, dxfattribs={"layer": "計画線"})
space.add_lwpolyline(on_sheet(ROCK), dxfattribs={"layer": "軟岩上面"})
space.add_lwpolyline(on_sheet(WATER), dxfattribs={"layer": "地下水位"})
space.add_lwpolyline(on_sheet(LENS), close=True, dxfattribs={"layer": "粘土レンズ"})
space.add_text("1:0.5", height=400, dxfattribs={"layer": "計画線", "insert": on_sheet([(0, 4)])[0]})
document.saveas(Path(__file__).with_name("section.dxf"))
