"""The design situations for which codes require a safety factor."""

from collections.abc import Iterable
from functools import reduce
from typing import Literal, TypeAlias

from shosa.checks import Sheet, Text

Situation: TypeAlias = Literal["static", "construction", "earthquake", "drawdown"]


def situation_name(situation: str) -> Text:
    """As a report puts it."""
    names = {
        "static": Text("static"),
        "construction": Text("end of construction"),
        "earthquake": Text("earthquake"),
        "drawdown": Text("drawdown"),
    }
    return names[situation]


def write_situations(sheet: Sheet, judged: Iterable[str]) -> None:
    """Under the name that a review policy looks for."""
    if situations := list(dict.fromkeys(judged)):
        shown = reduce(lambda a, b: Text("{first}, {second}", first=a, second=b), map(situation_name, situations))
        sheet.finding(Text("Situations judged"), ", ".join(situations), shown, name="situations")
