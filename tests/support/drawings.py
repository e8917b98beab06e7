"""DXF files, made as a test needs them."""

import io

import ezdxf

METRES, MILLIMETRES = 6, 4


def drawing(draw, *, units=METRES, version="R2010", encoding=None):
    """The bytes of a drawing in which `draw(model_space)` has drawn."""
    document = ezdxf.new(version, units=units)
    document.encoding = encoding or document.encoding
    draw(document.modelspace())
    text = io.StringIO()
    document.write(text)
    return document.encode(text.getvalue())


def lines(*segments, layer="G", **keys):
    """A drawing of loose lines on one layer."""
    return drawing(lambda space: [space.add_line(*ends, dxfattribs={"layer": layer}) for ends in segments], **keys)


def polyline(points, *, layer="G", close=False, **keys):
    """A drawing of one polyline. A point may have a bulge as its third number."""
    return drawing(lambda space: space.add_lwpolyline(points, "xyb", close=close, dxfattribs={"layer": layer}), **keys)


def bare(*segments, layer="G"):
    """As small programs write it: loose lines, with no header and no tables."""
    entities = "".join(f"0\nLINE\n8\n{layer}\n10\n{a}\n20\n{b}\n11\n{c}\n21\n{d}\n" for (a, b), (c, d) in segments)
    return f"0\nSECTION\n2\nENTITIES\n{entities}0\nENDSEC\n0\nEOF\n"
