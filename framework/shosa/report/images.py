"""Pictures in a form that PDF/A allows."""

import io
from typing import Any

import pydyf
from PIL import Image, ImageCms, ImageOps, UnidentifiedImageError
from weasyprint.urls import URLFetcher, URLFetcherResponse

# Pillow's modes that reach the PDF as eight-bit grey or RGB, which the report's sRGB output intent covers.
_PLAIN_MODES = ("1", "L", "LA", "P", "RGB", "RGBA")


class EmbeddedFetcher(URLFetcher):  # type: ignore[misc]
    """Opens `data:` URLs and no others. A CMYK or 16-bit picture is converted."""

    def __init__(self) -> None:
        super().__init__(allowed_protocols=("data",))

    def fetch(self, url: str, headers: Any = None) -> URLFetcherResponse:
        response = super().fetch(url, headers)
        content = response.read()
        response.close()
        if response.content_type.startswith("font/") or (converted := _converted(content)) is None:
            return URLFetcherResponse(url, content, response.headers)
        return URLFetcherResponse(url, converted, {"Content-Type": "image/png"})


def forbid_smoothing(pdf: pydyf.PDF) -> None:
    """WeasyPrint asks viewers to interpolate every picture, which PDF/A forbids."""
    for item in pdf.objects:
        if isinstance(item, pydyf.Stream) and "Interpolate" in item.extra:
            item.extra["Interpolate"] = "false"


def _converted(content: bytes) -> bytes | None:
    """As a PNG, or None if it is no picture or can stay as it is."""
    try:
        opened = Image.open(io.BytesIO(content))
    except UnidentifiedImageError:
        return None
    if opened.mode in _PLAIN_MODES:
        return None
    picture, output = ImageOps.exif_transpose(opened), io.BytesIO()
    if picture.mode.startswith("I"):
        # Converting straight to eight bits would clip all but the darkest greys to white.
        picture = picture.convert("I").point(lambda level: level / 257).convert("L")
    else:
        picture = _in_srgb(picture)
    picture.save(output, "PNG", icc_profile=None)
    return output.getvalue()


def _in_srgb(picture: Image.Image) -> Image.Image:
    """By the picture's own colour profile, if it has a sound one."""
    try:
        profile = io.BytesIO(picture.info["icc_profile"])
        managed = ImageCms.profileToProfile(picture, profile, ImageCms.createProfile("sRGB"), outputMode="RGB")
    except (KeyError, ImageCms.PyCMSError):
        managed = None
    return managed or picture.convert("RGB")
