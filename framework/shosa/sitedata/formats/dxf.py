"""The lines of a DXF drawing's model space, by layer."""

import io
import math
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import count, islice
from typing import TYPE_CHECKING, Any, TypeAlias

from shosa.base.decoding import decode_text
from shosa.base.errors import InputError, suggest
from shosa.checks import Wording
from shosa.sitedata import limits
from shosa.sitedata.spelling import folded

if TYPE_CHECKING:
    from ezdxf.math import Matrix44
    from ezdxf.path import Path

Vertex: TypeAlias = tuple[float, float, float]

_CURVES = ("LINE", "LWPOLYLINE", "POLYLINE", "ARC", "CIRCLE", "ELLIPSE", "SPLINE")
_LETTERING = (
    "TEXT", "MTEXT", "ATTDEF", "DIMENSION", "ARC_DIMENSION", "LEADER", "MULTILEADER", "MLEADER", "POINT", "SOLID",
    "IMAGE", "WIPEOUT",
)  # fmt: skip
# The codes of $INSUNITS that a section could be drawn in.
_UNITS = {1: "in", 2: "ft", 4: "mm", 5: "cm", 6: "m", 7: "km", 10: "yd", 14: "dm", 21: "survey_foot"}
_OTHER_KINDS = (".dwg", ".jww", ".sfc", ".p21")
_START = re.compile(rb"\s*(?:999\s*\n[^\n]*\n\s*)*0\s*\n\s*SECTION\s")
_DEEPEST_BLOCK = 20
_FARTHEST = 1e13


@dataclass
class DrawingLayer:
    """`curves` and `hatches` hold each entity with the placing of its block. `unread` counts others, by kind."""

    name: str
    hidden: bool = False
    curves: list[tuple[Any, "Matrix44"]] = field(default_factory=list)
    hatches: list[tuple[Any, "Matrix44"]] = field(default_factory=list)
    unread: Counter[str] = field(default_factory=Counter)

    def pieces(self, sag: float, *, hatched: bool = False) -> Iterator[list[Vertex]]:
        """In the drawing's units, with chords that stay within `sag` of any curve."""
        from ezdxf.path import from_hatch, make_path

        for entity, placing in self.hatches if hatched else self.curves:
            try:
                paths = list(from_hatch(entity)) if hatched else [make_path(entity)]
                yield from (_flattened(path.transform(placing), sag) for path in paths if len(path))
            except Exception as error:  # ezdxf raises many unrelated types on a damaged entity.
                raise InputError(f"a {entity.dxftype()} cannot be read: {error}. Draw it again.") from None


@dataclass(frozen=True)
class Drawing:
    """`unit` is None unless the header states one. `layers` are by their folded names."""

    name: str
    unit: str | None
    layers: dict[str, DrawingLayer]

    def layer(self, name: str | None) -> DrawingLayer:
        """Raises InputError unless a layer has this name, in either case and width."""
        if name is not None and folded(name) in self.layers:
            return self.layers[folded(name)]
        names = [layer.name for layer in self.layers.values() if layer.curves or layer.hatches]
        if name is None:
            raise InputError(f"{self.name}: give layer, such as {', '.join(names[:8])}. shosa inspect lists them.")
        raise InputError(f"{self.name} has nothing on a layer '{name}' in model space. {suggest(name, names)}")


def is_drawing(name: str, content: bytes) -> bool:
    """Whether it is a CAD file, of a kind that can be read or not."""
    return name.lower().endswith((".dxf", *_OTHER_KINDS)) or bool(_START.match(content[:2000]))


def read_dxf(name: str, content: bytes, encoding: str | None, warnings: list[Wording]) -> Drawing:
    """Raises InputError for a file that is damaged, too large or of another kind."""
    if name.lower().endswith(_OTHER_KINDS) or content.startswith((b"AutoCAD Binary DXF", b"AC10")):
        raise InputError(f"{name}: of CAD files, only text DXF is read. Save the drawing as ASCII DXF.")
    limits.check_limit(name, len(content), limits.DRAWING_BYTES, "bytes")
    text = decode_text(content, name, encoding=encoding or _code_page(content), warnings=warnings)
    if not (text := "\n".join(line.strip() for line in text.strip().split("\n"))):
        raise InputError(f"{name}: the file is empty.")
    from ezdxf.filemanagement import read

    try:
        document = read(io.StringIO(text + "\n"))
        layers = _by_layer(name, document)
    except InputError:
        raise
    except Exception as error:  # ezdxf raises many unrelated types on a damaged file.
        cause = str(error).strip().rstrip(".")[:200] or "it ends too soon"
        raise InputError(f"{name}: it is not a sound DXF file ({cause}). Save it again.") from None
    # Not from ezdxf, which supplies metres where there is no header.
    stated = re.search(r"^9\n\$INSUNITS\n70\n(\d{1,3})$", text, re.MULTILINE)
    return Drawing(name, _UNITS.get(int(stated[1])) if stated else None, layers)


def _code_page(content: bytes) -> str | None:
    """The header's, unless it is the Western one, which many programs write whatever they use."""
    stated = re.search(rb"\$DWGCODEPAGE\s+3\s+(?:ANSI_|DOS)(\d{3,4})\s", content[:20_000], re.IGNORECASE)
    return f"cp{stated[1].decode()}" if stated and stated[1] != b"1252" else None


def _by_layer(name: str, document: Any) -> dict[str, DrawingLayer]:
    from ezdxf.lldxf.encoding import decode_dxf_unicode
    from ezdxf.math import Matrix44

    layers: dict[str, DrawingLayer] = {}
    hidden = {layer.dxf.name for layer in document.layers if layer.is_off() or layer.is_frozen()}
    seen = count(1)

    def walk(entities: Any, placing: "Matrix44", inherited: str, depth: int) -> None:
        if depth > _DEEPEST_BLOCK:
            raise InputError(f"{name}: its blocks lie more than {_DEEPEST_BLOCK} deep, or hold themselves.")
        for entity in entities:
            limits.check_limit(name, next(seen), limits.DRAWING_ENTITIES, "entities")
            kind, own = entity.dxftype(), entity.dxf.layer if entity.dxf.is_supported("layer") else "0"
            if kind in _LETTERING or (entity.dxf.is_supported("invisible") and entity.dxf.invisible):
                continue
            # What a block has on layer 0 takes the layer on which the block is placed.
            on = inherited if own == "0" else own
            block = entity.block() if kind == "INSERT" else None
            if block is not None and len(block):
                for placed in entity.multi_insert() if entity.mcount > 1 else (entity,):
                    walk(block, placed.matrix44() @ placing, on, depth + 1)
                continue
            shown = decode_dxf_unicode(on)
            layer = layers.setdefault(folded(shown), DrawingLayer(shown, on in hidden))
            if kind in _CURVES and not (kind == "POLYLINE" and (entity.is_polygon_mesh or entity.is_poly_face_mesh)):
                layer.curves.append((entity, placing))
            elif kind == "HATCH":
                layer.hatches.append((entity, placing))
            else:
                layer.unread[kind] += 1

    walk(document.modelspace(), Matrix44(), "0", 0)
    return layers


def _flattened(path: "Path", sag: float) -> list[Vertex]:
    if not all(
        math.isfinite(value) and abs(value) < _FARTHEST for point in path.control_vertices() for value in point.xyz
    ):
        raise ValueError("its coordinates are not those of any place")
    points = [point.xyz for point in islice(path.flattening(sag, segments=2), limits.DRAWN_POINTS + 1)]
    if len(points) > limits.DRAWN_POINTS:
        raise ValueError(f"it needs more than {limits.DRAWN_POINTS:,} points")
    return points
