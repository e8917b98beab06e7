"""Lines and zones of a section from a DXF drawing."""

import json
import math
import random
from itertools import pairwise

import numpy as np
import pytest
from typer.testing import CliRunner

from shosa import InputError, Registry
from shosa.base.files import MemoryFiles
from shosa.checks import InputContext
from shosa.cli.inspect import commands
from shosa.sitedata import limits
from shosa.sitedata.inputs.surveyed_line import read_line
from support.drawings import MILLIMETRES, bare, drawing, lines, polyline

LINE = ((0, 2), (15, 2), (15, 5), (30, 10))
SEGMENTS = list(pairwise(LINE))
ZONE = ((0, 0), (8, 0), (8, 2), (0, 3))
ON_G = {"layer": "G"}


def read(content, *, closed=False, name="a.dxf", **keys):
    files = MemoryFiles({name: content.encode() if isinstance(content, str) else content})
    context = InputContext(files=files, registry=Registry(only=()))
    points = read_line({"files": [name], "layer": "G"} | keys, context, closed=closed)
    assert list(files.digests) == [name]
    return points, "\n".join(map(str, context.warnings))


def area(points):
    x, y = np.transpose(points)
    return abs(x @ np.roll(y, 1) - y @ np.roll(x, 1)) / 2


def mirrored(space):
    space.add_lwpolyline([(-x, y) for x, y in LINE], dxfattribs=ON_G | {"extrusion": (0, 0, -1)})


def in_blocks(space):
    inner = space.doc.blocks.new("inner", base_point=(1, 1))
    inner.add_lwpolyline([(y / 4 + 1, x / 2 + 1) for x, y in LINE])
    space.doc.blocks.new("outer").add_blockref("inner", (0, 7), {"rotation": 90, "xscale": 4, "yscale": -2})
    space.add_blockref("outer", (0, -7), ON_G)


def among_other_things(space):
    space.add_polyline2d(LINE, dxfattribs=ON_G)
    space.add_text("ground", dxfattribs=ON_G)
    space.add_line((0, 0), (9, 9), dxfattribs={"layer": "frame"})
    space.add_line((0, 0), (9, 9), dxfattribs=ON_G | {"invisible": 1})
    space.doc.paperspace().add_line((0, 0), (9, 9), dxfattribs=ON_G)


SAME = {
    "polyline": lambda: (polyline(LINE[::-1]), {}),
    "loose lines": lambda: (lines(SEGMENTS[2], SEGMENTS[0][::-1], SEGMENTS[1], SEGMENTS[0]), {}),
    "millimetres": lambda: (polyline([(1000 * x, 1000 * y) for x, y in LINE], units=MILLIMETRES), {}),
    "no header": lambda: (bare(*SEGMENTS), {"unit": "m"}),
    "line ends": lambda: ("\ufeff\r\n" + bare(*SEGMENTS).replace("\n", " \r\n") + "\x1a", {"unit": "m"}),
    "scaled": lambda: (
        polyline([(5 * x + 100, 10 * y - 40) for x, y in LINE], units=0),
        {"units": {"x": "0.2 m", "y": "100 mm"}, "origin": [100, -40]},
    ),
    "window": lambda: (lines(*SEGMENTS, ((0, 52), (30, 60))), {"window": [[40, 20], [10, 0]]}),
    "mirrored": lambda: (drawing(mirrored), {}),
    "blocks": lambda: (drawing(in_blocks), {}),
    "other things": lambda: (drawing(among_other_things), {"layer": "ｇ"}),
    "UTF-8": lambda: (polyline(LINE, layer="地表面"), {"layer": "地表面"}),
    "cp932": lambda: (polyline(LINE, layer="地表ソ①", version="R2000", encoding="cp932"), {"layer": "地表ソ①"}),
    "escaped": lambda: (polyline(LINE, layer="地表面", version="R2000"), {"layer": "地表面"}),
}


@pytest.mark.parametrize("case", SAME)
def test_every_drawing_gives_the_same_line(case):
    content, keys = SAME[case]()
    assert read(content, **keys) == (LINE, "")


def test_shift_jis_with_no_code_page_is_read_and_reported():
    points, said = read(bare(*SEGMENTS, layer="現況地盤線").encode("cp932"), layer="現況地盤線", unit="m")
    assert points == LINE
    assert "read as cp932" in said


def test_a_millimetre_is_no_gap_and_no_overhang():
    chance = random.Random(1)
    for _ in range(20):
        shaken = [[(x + chance.uniform(-1e-3, 1e-3), y + chance.uniform(-1e-3, 1e-3)) for x, y in s] for s in SEGMENTS]
        points, said = read(bare(*chance.sample(shaken, 3)), unit="m")
        assert (np.abs(np.subtract(points, LINE)).max() < 0.003, said) == (True, "")
        assert all(right >= left for (left, _), (right, _) in pairwise(points))


def test_lines_may_overlap():
    points, _ = read(bare(((0, 2), (9, 2)), ((6, 2), (15, 2)), *SEGMENTS[1:]), unit="m")
    assert points == (LINE[0], (6, 2), (9, 2), *LINE[1:])


def test_arcs_and_bulges_are_followed_within_millimetres():
    def arc(space):
        space.add_arc((-10, 0), 10, 0, 90, dxfattribs=ON_G | {"extrusion": (0, 0, -1)})

    for content in (drawing(arc), polyline([(0, 0, -math.tan(math.pi / 8)), (10, 10, 0)])):
        points = np.array(read(content)[0])
        assert points[[0, -1]].tolist() == [[0, 0], [10, 10]]
        middles = (points[1:] + points[:-1]) / 2
        assert np.hypot(*(middles - (10, 0)).T) == pytest.approx(10, abs=0.006)


def test_zones():
    def hatch(space):
        space.add_hatch(dxfattribs=ON_G).paths.add_polyline_path(ZONE)

    sides = list(pairwise((*ZONE, (0.002, 0))))
    for content in (polyline(ZONE, close=True), lines(*sides[::-1]), drawing(hatch)):
        points, _ = read(content, closed=True)
        assert (len(points), area(points)) == (4, pytest.approx(20, abs=0.01))
    circle = drawing(lambda space: space.add_circle((5, 5), 3, ON_G))
    assert area(read(circle, closed=True)[0]) == pytest.approx(9 * math.pi, rel=0.003)


def test_a_table_has_layers_and_zones_too():
    rows = [f"G,{100 * x},{100 * y}" for x, y in LINE] + [f"レンズ,{100 * x},{100 * y}" for x, y in (*ZONE, ZONE[0])]
    table = "\n".join(["画層,x,y", *rows])
    assert read(table, name="a.csv", unit="cm")[0] == LINE
    assert read(table, name="a.csv", unit="cm", layer="レンズ", closed=True)[0] == ZONE
    assert read("layer,x,y\nG,0,2\nG,15,2\nG,14.999,5\nG,30,10", name="a.csv")[0] == LINE
    with pytest.raises(InputError, match="no layer 'water'"):
        read(table, name="a.csv", layer="water")
    with pytest.raises(InputError, match="no other row has this layer"):
        read("layer,x,y\nground,0,2\ngorund,15,9\nground,30,10", name="a.csv", layer="ground")


def test_what_was_assumed_or_left_out_is_reported():
    def draw(space):
        space.doc.layers.add("G").freeze()
        space.add_polyline3d([(x, y, y / 10) for x, y in LINE], dxfattribs=ON_G)
        space.add_xline((0, 0), (1, 0), ON_G)

    _, said = read(drawing(draw, units=2))
    assert all(words in said for words in ("frozen", "left out: XLINE", "varies by: 0.8", "from the drawing: ft"))
    assert "in place of the drawing's: mm" in read(polyline(LINE, units=MILLIMETRES), unit="m")[1]


def circular(space):
    space.doc.blocks.new("self").add_blockref("self", (0, 0))
    space.add_blockref("self", (0, 0))


def in_plan(space):
    space.add_polyline3d([(x, 0, y) for x, y in LINE], dxfattribs=ON_G)


def two_zones(space):
    for shift in (0, 20):
        space.add_circle((shift, 0), 3, ON_G)


M = {"unit": "m"}
REFUSED = {
    r"gap of 0.02 m between \(15000, 2000\) and \(15020, 2000\)": lambda: (
        bare(((0, 2000), (15000, 2000)), ((15020, 2000), (30000, 9000))),
        {"unit": "mm"},
    ),
    r"lines cross at \(15, 2\)": lambda: (bare(((0, 2), (16, 2)), ((14, 1), (20, 7))), M),
    r"branch or cross at \(5, 2\)": lambda: (bare(*SEGMENTS, ((5, 2), (5, 4))), M),
    r"turns back at \(15, 2\)": lambda: (polyline([(0, 2), (15, 2), (14, 5), (30, 10)]), {}),
    "closed outline, but an open line": lambda: (polyline(ZONE, close=True), {}),
    "outline leaves a gap of 3 m": lambda: (polyline(ZONE), {"closed": True}),
    "2 separate outlines": lambda: (drawing(two_zones), {"closed": True}),
    "does not state its unit": lambda: (bare(*SEGMENTS), {}),
    "not state its unit. Give": lambda: (polyline(LINE, units=0), {"units": {"x": "m"}}),
    "states inches": lambda: (polyline(LINE, units=1), {}),
    "mm, it is 0.03 m across": lambda: (polyline(LINE, units=MILLIMETRES), {}),
    "'200' is not a length": lambda: (bare(*SEGMENTS), {"unit": "200"}),
    "cannot be converted": lambda: (bare(*SEGMENTS), {"unit": "kPa"}),
    "nothing on a layer 'GROUN'.*GROUND": lambda: (bare(*SEGMENTS, layer="GROUND"), {"layer": "GROUN"}),
    "give layer, such as G": lambda: (bare(*SEGMENTS), {"layer": None}),
    "no lines within the window": lambda: (bare(*SEGMENTS), M | {"window": [[90, 0], [99, 9]]}),
    "route applies only to a table": lambda: (bare(*SEGMENTS), {"route": [[0, 0], [1, 0]]}),
    "origin applies only to a drawing": lambda: ("x,y\n0,1\n2,3", {"name": "a.csv", "origin": [1, 1]}),
    "rise along z": lambda: (drawing(in_plan), {}),
    "not a sound DXF": lambda: (bare(*SEGMENTS)[:-40], M),
    "the file is empty": lambda: ("", M),
    "LINE cannot be read": lambda: (bare(((0, 0), ("nan", 1))), M),
    "ASCII DXF": lambda: (b"AC1027\0\0", {"name": "a.dwg"}),
    "hold themselves": lambda: (drawing(circular), {}),
}


@pytest.mark.parametrize("message", REFUSED)
def test_what_is_not_plainly_one_line_is_refused(message):
    content, keys = REFUSED[message]()
    with pytest.raises(InputError, match=message):
        read(content, **keys)


@pytest.mark.parametrize("limit", ["DRAWING_BYTES", "DRAWING_ENTITIES", "DRAWN_POINTS"])
def test_limits_hold_for_repeated_blocks_too(monkeypatch, limit):
    def repeated(space):
        space.doc.blocks.new("step").add_line((0, 0), (1, 0))
        space.add_blockref("step", (0, 0), ON_G).grid(size=(1, 30), spacing=(0, 1))

    assert read(drawing(repeated))[0][-1] == (30, 0)
    monkeypatch.setattr(limits, limit, 20)
    with pytest.raises(InputError, match=r"(limit of|more than) 20 "):
        read(drawing(repeated))


def test_inspect_lists_the_layers(tmp_path):
    def draw(space):
        space.add_lwpolyline(LINE, dxfattribs={"layer": "地表面"})
        space.add_lwpolyline(ZONE, close=True, dxfattribs={"layer": "lens"})
        for ends in SEGMENTS[::2]:
            space.add_line(*ends, dxfattribs={"layer": "water"})

    (path := tmp_path / "a.dxf").write_bytes(drawing(draw, units=0))
    assert "no unit is stated" in CliRunner().invoke(commands, [str(path)]).output
    assert "water: its lines leave a gap of 3 m" in CliRunner().invoke(commands, [str(path), "--unit", "m"]).output
    (file,) = json.loads(CliRunner().invoke(commands, [str(path), "--unit", "m", "--json"]).output)["files"]
    found = {layer["name"]: (layer["pieces"], layer["x"], layer["reads_as"]) for layer in file["layers"]}
    assert found == {"地表面": (1, [0, 30], "line"), "lens": (1, [0, 8], "zone"), "water": (2, [0, 30], None)}
