"""The words, numbers and positions in the elements of Japanese site-investigation XML."""

import math
from dataclasses import replace
from xml.etree.ElementTree import Element

from shosa.checks import Text
from shosa.sitedata.model import Borehole
from shosa.sitedata.notes import Notes
from shosa.sitedata.spelling import field_number, is_blank, plain

# By the code in 測地系: the Tokyo Datum, JGD2000 and JGD2011.
_DATUMS = {0: 4301, 1: 4612, 2: 6668}


def text_of(parent: Element, tag: str) -> str:
    """The text of a child, or nothing."""
    return plain(parent.findtext(tag) or "")


def first(parent: Element, *tags: str) -> Element:
    """The first element below `parent` with one of these names, or an empty one."""
    return next((found for tag in tags for found in parent.iter(tag)), Element(""))


class XmlFields:
    """Reads numbers, and puts what cannot be read into `notes`."""

    def __init__(self) -> None:
        self.notes = Notes()

    def parsed(self, text: str, tag: str) -> float | None:
        """The number in the text of the element `tag`. None if it is blank or cannot be read."""
        if text.isascii() and text.isdigit() and len(text) < 10:
            return float(text)
        value = field_number(text)
        if value is None and not is_blank(text):
            self.notes.add(Text("Values that cannot be read were taken as blank"), f"{tag} '{text[:20]}'")
        return value

    def number(self, parent: Element, tag: str) -> float | None:
        """The same for a child of `parent`."""
        return self.parsed(text_of(parent, tag), tag)

    def depth(self, parent: Element, tag: str) -> float:
        """The same, with NaN for none."""
        depth = self.number(parent, tag)
        return math.nan if depth is None else depth

    def located(self, hole: Borehole, place: Element) -> Borehole:
        """The hole with the latitude, longitude and datum that `place` gives."""
        latitude, longitude = self._degrees(place, "緯度", 90), self._degrees(place, "経度", 180)
        if latitude is None or longitude is None:
            return hole
        code = self.number(place, "測地系")
        if code not in _DATUMS:
            self.notes.add(Text("A position with no known datum was taken to be on JGD2000"), hole.name)
        return replace(hole, latitude=latitude, longitude=longitude, datum=_DATUMS[int(code) if code in _DATUMS else 1])

    def _degrees(self, place: Element, axis: str, largest: float) -> float | None:
        parent = place if place.find(axis) is None else first(place, axis)
        degrees, minutes, seconds = (self.number(parent, f"{axis}_{part}") for part in "度分秒")
        if not degrees:
            return None
        if not (0 < degrees < largest and 0 <= (minutes or 0) <= 60 and 0 <= (seconds or 0) <= 60):
            found = f"{axis} {degrees} {minutes} {seconds}"
            self.notes.add(Text("Values that cannot be read were taken as blank"), found)
            return None
        return degrees + (minutes or 0) / 60 + (seconds or 0) / 3600
