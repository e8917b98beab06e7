"""Whether two embedded pictures look alike, however they were packed or resampled."""

import io
from typing import Any

import numpy as np
from PIL import Image

from shosa.review.recompute.likeness.marks import require

_ENTRIES = {
    "/Type", "/Subtype", "/Width", "/Height", "/ColorSpace", "/BitsPerComponent", "/Interpolate", "/Filter",
    "/DecodeParms", "/Length", "/SMask",
}  # fmt: skip
_MODES = {"/DeviceRGB": "RGB", "/DeviceGray": "L"}
_MOST_PIXELS = 50_000_000
# Pixels are averaged in cells of this many a side. Resampling moves an edge by a pixel, and so changes a cell a little.
_CELL = 12
_MOST_IN_A_CELL, _MOST_ON_AVERAGE = 0.25, 0.03


def alike(theirs: Any, ours: Any) -> bool:
    """Both are image streams, or None."""
    if theirs is None or ours is None:
        return theirs is ours
    pictures = _on_white(theirs), _on_white(ours)
    size = (max(1, pictures[1].width // _CELL), max(1, pictures[1].height // _CELL))
    one, two = (np.asarray(item.resize(size, Image.Resampling.BOX), dtype=float) / 255 for item in pictures)
    return bool(np.abs(one - two).max() <= _MOST_IN_A_CELL and np.abs(one - two).mean() <= _MOST_ON_AVERAGE)


def _on_white(stream: Any) -> Image.Image:
    picture = _decoded(stream).convert("RGB")
    if "/SMask" not in stream:
        return picture
    mask = _decoded(stream["/SMask"]).convert("L").resize(picture.size)
    return Image.composite(picture, Image.new("RGB", picture.size, "white"), mask)


def _decoded(stream: Any) -> Image.Image:
    size, mode = (int(stream["/Width"]), int(stream["/Height"])), _MODES.get(str(stream["/ColorSpace"]), "")
    plain = mode and stream.keys() <= _ENTRIES and stream["/BitsPerComponent"] == 8
    require(plain and size[0] * size[1] <= _MOST_PIXELS, "a kind of picture")
    if stream["/Filter"] == "/DCTDecode":
        picture = Image.open(io.BytesIO(stream.encoded_data), formats=["JPEG"])
        require((picture.size, picture.mode) == (size, mode) and "/DecodeParms" not in stream, "a kind of picture")
        return picture
    packing = {"/Colors": 1} | dict(stream["/DecodeParms"])
    as_png = {"/Predictor": 15, "/Columns": size[0], "/Colors": len(mode)}
    require(stream["/Filter"] == "/FlateDecode" and packing == as_png, "a kind of picture")
    return Image.frombytes(mode, size, stream.encoded_data, "zip", mode)
