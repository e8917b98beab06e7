"""A standard penetration test from a row of ISPT, which can state its blows four times and its drive three."""

import re
from dataclasses import dataclass

from shosa.checks import Text
from shosa.sitedata.formats.ags.fields import Fields, text_of
from shosa.sitedata.formats.ags.groups import Record
from shosa.sitedata.model import SptTest
from shosa.sitedata.penetration import PLACEHOLDER_BLOWS, REFUSAL_BLOWS, REFUSED, SANK

# Lengths here are in mm.
_SEATING_DRIVE, _TEST_DRIVE, _INCREMENT = 150, 300, 75
_SEATING_REFUSAL_BLOWS = 25
# Ground that takes this many blows to seat the sampler does not then let it sink.
_FIRM_SEATING_BLOWS = 10
_MOST_BLOWS_DRIVEN = 100

_COUNTS = r"(\d{1,4}(?:\s*,\s*\d{1,4}){0,3})[\s,]*"
_FOR = r"(?:blows\s*)?(?:for|in)\s*(\d{1,4})\s*mm"
# "N=50 (6,9/50 for 50mm)" and "6,9/30,20 for 30mm", but not "25 for 40mm/", where the stroke ends the seating drive.
_BLOWS_FOR = re.compile(rf"(?:/|^(?:N\s*=\s*)?)\s*{_COUNTS}{_FOR}(?!\s*/)", re.IGNORECASE)
_BLOWS_OVER = re.compile(r"(?:^|\bN\s*=\s*)(\d{1,4})\s*/\s*(\d{1,4})\s*(?:mm\b(?!\s*/)|\(|$)", re.IGNORECASE)
_INCREMENTS = re.compile(r"[\dm,]\s*/\s*(\d{1,3}(?:\s*,\s*\d{1,3}){3})(?![\d,])")
_SEATING_FOR = re.compile(rf"(?:^|\()\s*{_COUNTS}(?:{_FOR}|\*\s*/\s*(\d{{1,3}}))", re.IGNORECASE)
_REPORTED_N = re.compile(r"(?:\bN\s*[=>]\s*|^>?)(\d{1,4})\s*(?:\+?\s*(?:\(|$))", re.IGNORECASE)
# In a report of no known form: a count that is no length.
_FIFTY_BLOWS = re.compile(r"(?:^|[(=,-]\s*|\d\d\s*/\s*)50(?![\d.]|\s*[cm]m)", re.IGNORECASE)
_MANY_BLOWS = re.compile(r"(?:^|[(=,]\s*)[1-9]\d(?![\d.]|\s*[cm]m)")


@dataclass(frozen=True)
class _Drive:
    blows: float | None = None
    length: float | None = None


def penetration_test(row: Record, fields: Fields) -> SptTest:
    """The test drive as most of the row's fields give it. A zero beside a count is a blank that a program filled."""
    report = text_of(row, "ISPT_REP")[:200]
    if not report and _stopped_drive(typed := text_of(row, "ISPT_NVAL")[:200]):
        report = typed
    stopped, listed = _stopped_drive(report), _INCREMENTS.search(report)
    n_value = fields.number(row, "ISPT_NVAL")
    counts = [
        fields.number(row, "ISPT_MAIN"),
        _total(row, fields, "INC", "3456"),
        stopped.blows if stopped else sum(_numbers(listed[1])) if listed else None,
    ]
    written = _REPORTED_N.search(report) or _REPORTED_N.search(text_of(row, "ISPT_NVAL"))
    reported = float(written[1]) if written else None
    counted = _agreed(counts, [n_value, reported])
    blows = counted or next((n for n in (_agreed([n_value, reported], []), counted) if n is not None), None)
    seating = _seating_drive(row, fields, report)
    depth, remark = fields.depth(row, "ISPT_TOP"), text_of(row, "ISPT_REM")
    if not blows:
        return _undriven(row, fields, seating, SptTest(depth=depth, blows=blows, remark=remark or report))

    length = stopped.length if stopped else _test_drive(row, fields, blows, seating)
    if length == 0 and max(blows, seating.blows or 0) < _SEATING_REFUSAL_BLOWS:
        stopped = length = None  # Soft ground does not stop a drive dead: the lengths were not entered.
    is_short = length is not None and length < _TEST_DRIVE
    # The reported N of a refusal may have been extrapolated, so it is derived again.
    is_refusal = is_short and (stopped is not None or max(n_value or 0, blows) >= REFUSAL_BLOWS)
    extrapolated = n_value is not None and n_value > blows >= REFUSAL_BLOWS
    uncounted = not counted and blows > (REFUSAL_BLOWS if is_short else _MOST_BLOWS_DRIVEN) and length != _TEST_DRIVE
    is_placeholder = blows in PLACEHOLDER_BLOWS and counts[1] != blows
    stated = [count for count in (*counts, *(() if is_refusal or extrapolated else (n_value, reported))) if count]
    # No crew stops an ordinary drive short, so its lengths are incomplete or in another unit.
    has_cause = is_refusal or (seating.blows or 0) >= _SEATING_REFUSAL_BLOWS or REFUSED.search(f"{report} {remark}")
    is_mismeasured = is_short and not has_cause and not n_value
    if len(set(stated)) > 1 or 0 in (n_value, counts[0]) or is_mismeasured:
        fields.notes.add(_contradiction(), str(row.line))
    stands = n_value and not (is_refusal or extrapolated or uncounted or is_placeholder)
    return SptTest(
        depth=depth,
        blows=None if uncounted else blows,
        penetration=None if length is None else length / 1000,
        n_value=min(n_value or 0, blows) if stands else blows if is_mismeasured else None,
        refusal=extrapolated or uncounted or length == 0,
        remark=remark,
    )


def _contradiction() -> Text:
    return Text("Penetration tests whose fields disagree were read as most of them have it, or else low, on lines")


def _agreed(counts: list[float | None], witnesses: list[float | None]) -> float | None:
    """The count that most fields give, and of equals the least. Zero only where no count is above it."""
    given = [count for count in counts if count is not None]
    above_zero = [count for count in given if count > 0]
    if not above_zero:
        return min(given, default=None)
    # The witnesses are one figure written twice.
    return min(above_zero, key=lambda count: (-given.count(count) - (count in witnesses), count))


def _undriven(row: Record, fields: Fields, seating: _Drive, test: SptTest) -> SptTest:
    """A test with no blows in its test drive either sank, or stopped before that drive began."""
    blows, length = seating.blows or 0, seating.length
    stopped_short = length is not None and length < _SEATING_DRIVE and blows >= _FIRM_SEATING_BLOWS
    report = text_of(row, "ISPT_REP")[:200]
    words = f"{report} {test.remark}"[:400]
    sank = bool(SANK.search(words))
    said_to_stop = not sank and bool(
        REFUSED.search(words) or _FIFTY_BLOWS.search(report) or re.search(r"\b50 blows", words)
    )
    refusal = blows >= _SEATING_REFUSAL_BLOWS or stopped_short or said_to_stop
    if refusal or blows >= _FIRM_SEATING_BLOWS or (not sank and _MANY_BLOWS.search(report)):
        if test.blows == 0:
            fields.notes.add(_contradiction(), str(row.line))
        return SptTest(depth=test.depth, refusal=refusal, remark=test.remark)
    stopped = _stopped_drive(report)
    length = stopped.length if stopped else _test_drive(row, fields, 0, seating)
    return SptTest(
        depth=test.depth,
        blows=test.blows,
        # Where the rods sank, the whole length is often booked to the seating drive.
        penetration=length / 1000 if length else None,
        self_sinking=sank or (fields.number(row, "ISPT_SWP", "mm") or 0) >= _TEST_DRIVE,
        remark=test.remark,
    )


def _stopped_drive(report: str) -> _Drive | None:
    """What ISPT_REP says of a test drive that stopped. After a list of increments, the length is the last one's."""
    if found := _BLOWS_FOR.search(report) or _BLOWS_OVER.search(report):
        counts, length = _numbers(found[1]), float(found[2])
        return _Drive(sum(counts), length + (_INCREMENT * (len(counts) - 1) if length <= _INCREMENT else 0))
    return None


def _seating_drive(row: Record, fields: Fields, report: str) -> _Drive:
    found = _SEATING_FOR.search(report)
    counts = (fields.number(row, "ISPT_SEAT"), _total(row, fields, "INC", "12"), found and sum(_numbers(found[1])))
    whole = fields.number(row, "ISPT_NPEN", "mm")
    length = float(found[2] or found[3]) if found else _total(row, fields, "PEN", "12", "mm")
    if length is None and whole and 1 < whole < _SEATING_DRIVE:
        length = whole
    return _Drive(max(count or 0 for count in counts), length)


def _test_drive(row: Record, fields: Fields, blows: float, seating: _Drive) -> float | None:
    """From the increments. ISPT_NPEN is too often inconsistent to overrule an ordinary count."""
    steps = _total(row, fields, "PEN", "3456", "mm")
    if steps or (steps == 0 and blows >= REFUSAL_BLOWS and not text_of(row, "ISPT_NVAL").strip("0")):
        return steps
    whole = fields.number(row, "ISPT_NPEN", "mm")
    if not whole:
        return None
    # Older files give metres under a unit of mm.
    drive = max((1000 * whole if whole < 1 else whole) - (seating.length or _SEATING_DRIVE), 0)
    return None if drive < _TEST_DRIVE and blows < REFUSAL_BLOWS else drive


def _total(row: Record, fields: Fields, stem: str, steps: str, unit: str = "") -> float | None:
    numbers = [number for step in steps if (number := fields.number(row, f"ISPT_{stem}{step}", unit)) is not None]
    return sum(numbers) if numbers else None


def _numbers(listed: str) -> list[float]:
    return [float(count) for count in listed.split(",")]
