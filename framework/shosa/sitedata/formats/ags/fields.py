"""The words and numbers in the rows of an AGS file."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import TypeAlias

from shosa.base.errors import InputError
from shosa.base.units import conversion_factor
from shosa.checks import Text
from shosa.sitedata.formats.ags.groups import Record
from shosa.sitedata.notes import Notes
from shosa.sitedata.spelling import field_number, is_blank, plain

# One hole's rows, by group.
Rows: TypeAlias = Mapping[str, Sequence[Record]]
SpecimenKey: TypeAlias = tuple[str | float, ...]

_SPECIMEN = ("SAMP_TOP", "SAMP_REF", "SAMP_TYPE", "SAMP_ID", "SPEC_REF", "SPEC_DPTH")
_LONGEST_SAMPLE = 5.0
_METRES_FROM_A_DATUM = re.compile(r"m\.?\s*\(?(?:a?od|bgl|a?m?sl|pd|cd|ahd|rl)\)?", re.IGNORECASE)
# By lower case, since files are careless of it: mg/m3 is never milligrams.
_SPELLINGS = {"kn/m2": "kPa", "kpa": "kPa", "mg/m3": "Mg/m3", "m2/year": "m2/yr", "m2/y": "m2/yr", "deg": "°", "-": ""}
_DISTURBED = re.compile(r"remould|remold|compact|reconstit|(?<!un)disturbed", re.IGNORECASE)


def text_of(record: Record, *headings: str) -> str:
    """The first of these fields that is not empty."""
    return next((text for heading in headings if (text := plain(record.fields.get(heading, "")))), "")


def value_of(record: Record, heading: str, unit: str = "") -> float | None:
    """The field in `unit`, which is the dictionary's and stands where the file states none. None if it is blank.

    Raises ValueError, saying what was found, for a field that is no number or is in another kind of unit.
    """
    text = text_of(record, heading)
    value = field_number(text)
    if value is None:
        if is_blank(text):
            return None
        raise ValueError(f"{heading} '{text[:20]}'")
    stated = plain(record.units.get(heading, ""))
    spelt = "m" if _METRES_FROM_A_DATUM.fullmatch(stated) else _SPELLINGS.get(stated.lower(), stated)
    try:
        return value * conversion_factor(spelt, unit) if spelt and unit not in ("", "%") else value
    except ValueError:
        raise ValueError(f"{heading} {text} [{stated[:20]}]") from None


def specimen_key(record: Record) -> SpecimenKey:
    """What the rows about one specimen share. 2.0 and 2.00 are one depth."""
    texts = (text_of(record, heading) for heading in _SPECIMEN)
    return tuple(text if (number := field_number(text)) is None else number for text in texts)


def by_specimen(records: Iterable[Record], stage: str = "") -> dict[SpecimenKey, list[Record]]:
    """The rows of each specimen, in the order of the number in the field `stage`."""
    found: dict[SpecimenKey, list[Record]] = {}
    for record in records:
        found.setdefault(specimen_key(record), []).append(record)
    return {key: sorted(rows, key=lambda row: field_number(text_of(row, stage)) or 0) for key, rows in found.items()}


def is_remoulded(record: Record, group: str) -> bool:
    """Whether the row says that its specimen was not intact. One that is sheared from a bag of soil cannot be."""
    condition = text_of(record, f"{group}_COND")
    if not condition and group in ("SHBG", "TREG"):
        return text_of(record, "SAMP_TYPE").upper() in ("B", "LB", "D")
    return bool(_DISTURBED.search(condition))


class Fields:
    """Reads numbers, and puts what cannot be read into `notes`."""

    def __init__(self, file: str, notes: Notes) -> None:
        self.file, self.notes = file, notes

    def number(self, record: Record, heading: str, unit: str = "") -> float | None:
        """None for a field that is blank or cannot be read."""
        try:
            return value_of(record, heading, unit)
        except ValueError as error:
            self.notes.add(Text("Values that cannot be read were taken as blank"), f"{error} ({record.line})")
            return None

    def metres(self, record: Record, heading: str) -> float | None:
        """A length that the log cannot do without, so that a wrong unit is an error."""
        value = self.number(record, heading, "m")
        if value is None and field_number(text_of(record, heading)) is not None:
            raise InputError(f"{self.file}: the unit of {heading} is '{record.units[heading]}', which is not one of m.")
        return value

    def depth(self, record: Record, *headings: str) -> float:
        """The first of these depths that is given, or NaN."""
        return next((depth for heading in headings if (depth := self.metres(record, heading)) is not None), math.nan)

    def specimen_depth(self, record: Record) -> float:
        """The specimen's own depth, unless it lies outside its sample, as a zero or a distance along the tube does."""
        top, own = self.number(record, "SAMP_TOP", "m"), self.number(record, "SPEC_DPTH", "m")
        if top and own is not None and not top - 0.1 <= own <= top + _LONGEST_SAMPLE:
            decision = Text("Specimens whose depth lies outside their sample were put at its top, on lines")
            self.notes.add(decision, str(record.line))
            return top
        return next((depth for depth in (own, top) if depth is not None), math.nan)
