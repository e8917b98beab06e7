"""Splitting a page's content into commands. Viewers mend faulty content each in their own way, so none is accepted."""

import re
from collections.abc import Iterator
from typing import Any

from shosa.review.recompute.likeness.marks import require

_END = rb"(?=[ \t\r\n/<>\[\]]|\Z)"
_TOKEN = re.compile(
    rb"[ \t\r\n]*+(?:(?P<number>-?\d{1,9}(?:\.\d*)?)%b|(?P<name>/[\w.+-]+)%b|(?P<open><<|\[)|(?P<close>>>|\])"
    rb"|<(?P<codes>(?:[0-9A-Fa-f]{4})*)>|(?P<operator>[A-Za-z]{1,3}\*?)%b|(?P<other>.))" % (_END, _END, _END),
    re.DOTALL,
)


def commands(content: bytes) -> Iterator[tuple[str, list[Any]]]:
    """Each operator with its operands: floats, names, bytes, and lists for both arrays and dictionaries."""
    operands: list[Any] = []
    inner: list[Any] | None = None
    for token in _TOKEN.finditer(content):
        kind = token.lastgroup or "other"
        text, into = token[kind], operands if inner is None else inner
        if kind == "number":
            into.append(float(text))
        elif kind == "name":
            into.append(text.decode())
        elif kind == "codes":
            into.append(bytes.fromhex(text.decode()))
        elif kind == "open" and inner is None:
            operands.append(inner := [])
        elif kind == "close" and inner is not None:
            inner = None
        else:
            require(kind == "operator" and inner is None, "an unusual way of writing its pages")
            yield text.decode(), operands
            operands = []
