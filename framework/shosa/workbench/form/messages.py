"""The commonest input errors and a list's headings, in the language of the page.

Errors arrive as English sentences. One that fits a pattern here is put back into a `Text`; any other stays as it is.
"""

import re
from collections.abc import Callable, Iterable

from shosa.checks import Text, Wording

_SENTENCES = (
    Text("is required but missing."),
    Text("unknown key."),
    Text("Did you mean '{word}'?"),
    Text("Choose from: {words}."),
    Text('cannot be "{typed}".'),
    Text("must be {low} and {high}, but is {typed}."),
    Text("must be {low}, but is {typed}."),
    Text("For {number} per cent write {share} or {percent}."),
    Text("needs at least {least} items, but has {count}."),
    Text("'{typed}' is not a number."),
    Text("'{typed}' has a comma."),
    Text("Write a decimal point, and no thousands separator."),
    Text("Write it like {plain} or {other}."),
    Text("the unit '{unit}' cannot be converted to a plain number."),
    Text("the unit '{unit}' cannot be converted to '{needed}'."),
    Text("cannot read the unit '{unit}'."),
    Text("unknown unit '{unit}'."),
    Text("give one of {first} or {second}."),
    Text("give only one of {first} or {second}."),
    Text("another check has this id."),
    Text("Rename one."),
    Text("The calculation's process ended without an answer."),
)
_BOUNDS = (
    Text("above {bound}"),
    Text("at least {bound}"),
    Text("below {bound}"),
    Text("at most {bound}"),
    Text("a whole number"),
)


def translated_problem(problem: str, translate: Callable[[Wording], str]) -> str:
    """`problem`, which may begin with its key, sentence by sentence."""
    key = found[0] if (found := re.match(r"[\w.\[\]]+: ", problem)) else ""
    sentences = re.split(r"(?<=[.?]) (?=[A-Z])", problem.removeprefix(key))
    return key + " ".join(_translated(sentence, translate) for sentence in sentences)


def place_names(help: str, count: int) -> list[str]:
    """The names of a row's `count` values, where its help lists them as in "[depth, N] of each test"."""
    lists = (found.split(", ") for found in re.findall(r"\[([^\d\"\]][^\]]*)\]", help))
    return next((names for names in lists if len(names) == count > 1), [])


def _translated(sentence: str, translate: Callable[[Wording], str]) -> str:
    text = _matched(sentence, _SENTENCES)
    if text is None:
        return sentence
    bounds = {name: _matched(str(words), _BOUNDS) for name, words in text.arguments.items() if name in ("low", "high")}
    if None in bounds.values():
        return sentence
    return translate(
        Text(text.template, **{**text.arguments, **{name: bound for name, bound in bounds.items() if bound}})
    )


def _matched(words: str, patterns: Iterable[Text]) -> Text | None:
    for pattern in patterns:
        if found := re.fullmatch(re.sub(r"\\{(\w+)\\}", r"(?P<\1>.+?)", re.escape(pattern.template)), words):
            return Text(pattern.template, **found.groupdict())
    return None
