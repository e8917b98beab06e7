"""Unconfined and undrained triaxial strengths from the rows of an AGS file."""

import math
from collections.abc import Iterator, Sequence

from shosa.checks import Text
from shosa.sitedata.formats.ags.fields import Fields, Rows, by_specimen, is_remoulded, text_of
from shosa.sitedata.formats.ags.groups import Record
from shosa.sitedata.model import LabStrength

STRENGTH_GROUPS = ("LUCT", "TRIG", "TRIT", "TRIX")


def lab_strengths(rows: Rows, fields: Fields) -> Iterator[LabStrength]:
    """One strength for each specimen: of a test in several stages, the first."""
    for row in rows["LUCT"]:
        if (strength := fields.number(row, "LUCT_UCS", "kPa")) is not None:
            yield LabStrength(depth=fields.specimen_depth(row), value=strength, disturbed=is_remoulded(row, "LUCT"))
        else:
            fields.notes.add(_no_strength(), str(row.line))
    general = {key: found[0] for key, found in by_specimen(rows["TRIG"]).items()}
    for group in ("TRIT", "TRIX"):
        for key, stages in by_specimen(rows[group], f"{group}_TESN").items():
            yield from _triaxial(general.pop(key, None), group, stages, fields)
    staged = {key[:2] for group in ("TRIT", "TRIX") for key in by_specimen(rows[group])}
    for key, row in general.items():
        # Stages that name the specimen otherwise than TRIG does have given its strength already, in AGS4.
        if text_of(row, "TRIG_CU") and not (rows["TRIT"] and key[:2] in staged):
            yield from _triaxial(row, "TRIX", (), fields)


def is_unconsolidated(general: Record) -> bool:
    """Whether a row of TRIG is of a quick undrained test. AGS3 keeps every triaxial test in that group."""
    kind = text_of(general, "TRIG_TYPE").upper()
    return kind.startswith(("U", "Q")) or (not kind.startswith(("C", "D")) and bool(text_of(general, "TRIG_CU")))


def _triaxial(general: Record | None, group: str, stages: Sequence[Record], fields: Fields) -> Iterator[LabStrength]:
    rows = stages or ([general] if general else [])
    consolidated = general is not None and text_of(general, "TRIG_TYPE").upper().startswith("C")
    if consolidated or (group == "TRIX" and not (general and is_unconsolidated(general))):
        for row in rows:
            fields.notes.add(Text("Lines of triaxial tests not marked as undrained were left out"), str(row.line))
        return
    tested = [(row, found) for row in stages if (found := _stated(row, group, fields))]
    for row, _ in tested[1:]:
        fields.notes.add(Text("Lines of later stages of a triaxial test were left out"), str(row.line))
    overall = fields.number(general, "TRIG_CU", "kPa") if general else None
    row, stated = tested[0] if tested else (rows[0], [])
    # TRIG_CU may be the mean of the stages, so it counts against the first only where it is lower.
    if overall is not None and (not stated or 0 < overall < min(stated)):
        stated = [*stated, overall]
    if not stated:
        fields.notes.add(_no_strength(), str(row.line))
        return
    strength = stated[0]
    if not math.isclose(min(stated), max(stated), rel_tol=0.1, abs_tol=1):
        strength = min(value for value in stated if value > 0) if max(stated) > 0 else strength
        fields.notes.add(Text("Of strengths that disagree within one test the lower was used, on lines"), str(row.line))
    disturbed = general is not None and is_remoulded(general, "TRIG")
    yield LabStrength(depth=fields.specimen_depth(row), value=strength, kind="triaxial", disturbed=disturbed)


def _stated(row: Record, group: str, fields: Fields) -> list[float]:
    """c_u as given, and as half the deviator stress."""
    strength, deviator = fields.number(row, f"{group}_CU", "kPa"), fields.number(row, f"{group}_DEVF", "kPa")
    stated = [value for value in (strength, None if deviator is None else deviator / 2) if value is not None]
    return [value for value in stated if value] or (stated if text_of(row, f"{group}_TESN").strip("0") else [])


def _no_strength() -> Text:
    return Text("Lines of laboratory tests with no strength were left out")
