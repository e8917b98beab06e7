"""The words for the states and roles of signatures, and for what recomputing found."""

from shosa.base.numbers import format_apart, format_number
from shosa.checks import Text, Wording
from shosa.review.recomputation import CheckToday, MovedValue

_MOST_MOVED = 12


def signature_status(status: str) -> Text:
    """A verification's status, in words."""
    return {
        "trusted": Text("intact and trusted"),
        "untrusted": Text("intact, but not trusted"),
        "unsigned": Text("not signed"),
        "altered": Text("altered after signing"),
    }.get(status, Text("unreadable"))


def role_name(role: str) -> Wording:
    """A signer's role, as the cover has it."""
    return {
        "prepared": Text("Prepared"),
        "checked": Text("Checked"),
        "approved": Text("Approved"),
        "countersigned": Text("Countersigned"),
    }.get(role, role)


def numbers_status(status: str) -> Text:
    """What recomputing found of the numbers, in words."""
    return {
        "confirmed": Text("confirmed"),
        "values_agree": Text("every verdict and value agrees"),
        "verdicts_stand": Text("every verdict stands"),
        "differs": Text("differs from the report"),
    }.get(status, Text("not confirmed"))


def pages_status(status: str) -> Text:
    """What recomputing found of the pages, in words."""
    return {
        "identical": Text("identical"),
        "equivalent": Text("the same text and figures"),
        "text_agrees": Text("the same text; figures not confirmed"),
        "differs": Text("differs from the report"),
    }.get(status, Text("not confirmed"))


def check_today(check: CheckToday) -> Text:
    """Whether a check's verdict stands, and which of its values moved."""
    if check.today is None:
        return Text("Check '{id}' could not be run.", id=check.id)
    moved = ", ".join([*map(_moved, check.moved[:_MOST_MOVED]), *["…"] * (len(check.moved) > _MOST_MOVED)])
    values = Text("Moved: {values}.", values=moved) if moved else Text("No value moved.")
    stated, today = check.stated.value, check.today.value
    if stated == today:
        return Text("Check '{id}': the verdict '{stated}' stands. {values}", id=check.id, stated=stated, values=values)
    return Text(
        "Check '{id}': the verdict '{stated}' does NOT stand, and is '{today}' today. {values}",
        id=check.id,
        stated=stated,
        today=today,
        values=values,
    )


def _moved(value: MovedValue) -> str:
    stated, today = (
        "–" if side is None else format_number(side, 4) if isinstance(side, float) else str(side)
        for side in (value.stated, value.today)
    )
    if isinstance(value.stated, float) and isinstance(value.today, float):
        stated, today = format_apart(value.stated, value.today)
    return f"{value.name} {stated} → {today} {value.unit}".rstrip()
