"""What a box of the form shows for a value, and what its text puts into the project's data."""

import csv
import datetime
import io
import math
import re
import unicodedata
from collections.abc import Sequence
from contextlib import suppress
from typing import Any, Literal, TypeAlias

from shosa.base.errors import InputError
from shosa.project.problems import KeyPath
from shosa.project.references import is_result_reference
from shosa.project.toml_text import parse_toml, toml_value

# `text` is taken as typed. `statistic` is a `value` that is one key of a random variable.
BoxKind: TypeAlias = Literal["text", "value", "statistic"]

_WHOLE = re.compile(r"[-+]?\d{1,18}")
_DECIMAL = re.compile(r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?")
_NUMBERED = re.compile(r"\s*(?:[-−－+.]*\d|=)")
_NO_VALUE = ("NP", "NA", "N/A", "#N/A")
_OTHER_SCATTER = {"cov": "sd", "sd": "cov"}


def shown(value: Any) -> str:
    """The text of a box that holds `value`."""
    if value is None or isinstance(value, str):
        return value or ""
    if is_result_reference(value):
        return f"= {value['result']}"
    return value.isoformat() if isinstance(value, datetime.date) else toml_value(value)


def parsed(text: str, kind: BoxKind) -> Any:
    """None for an empty box. What is no number stays text, for the check to judge: it may have a unit."""
    text = text.strip()
    if not text or kind == "text":
        return text or None
    plain = unicodedata.normalize("NFKC", text).replace("−", "-")
    if _WHOLE.fullmatch(plain):
        return int(plain)
    if _DECIMAL.fullmatch(plain) and math.isfinite(float(plain)):
        return float(plain)
    if plain.startswith("="):
        return {"result": text[1:].strip()}
    if plain.lower() in ("true", "false"):
        return plain.lower() == "true"
    if plain[0] in '"[{' and "\n" not in text:
        with suppress(InputError):
            return parse_toml(f"value = {text}".encode(), "")["value"]
    return text


def put(data: dict[str, Any], path: KeyPath, kind: BoxKind, text: str) -> None:
    """Set the box at `path`. Emptying it removes its key, and any table or last row that is then empty."""
    value = parsed(text, kind)
    if kind == "statistic":
        path, value = path[:-1], _with_statistic(found_at(data, path[:-1]), str(path[-1]), value)
    _put(data, path, value, kept=1 if path[0] == "project" else 2)


def remove(data: dict[str, Any], path: KeyPath) -> None:
    """Take out a row or a key."""
    holder = found_at(data, path[:-1])
    if isinstance(holder, list) and len(holder) > 1 and isinstance(path[-1], int):
        del holder[path[-1] : path[-1] + 1]
    else:
        put(data, path[:-1] if isinstance(path[-1], int) else path, "value", "")


def found_at(data: Any, path: KeyPath) -> Any:
    """The value at `path`, or None."""
    for part in path:
        if isinstance(part, str):
            data = data.get(part) if isinstance(data, dict) else None
        else:
            data = data[part] if isinstance(data, list) and part < len(data) else None
    return data


def pasted_rows(text: str, kinds: Sequence[BoxKind]) -> list[list[str]]:
    """The cells that a spreadsheet put on the clipboard, for columns of `kinds`, less any row of headings."""
    # A blank row in the middle keeps its place, or the values below it would go to the wrong rows.
    rows = [row or [""] for row in csv.reader(io.StringIO(text.rstrip("\r\n")), dialect="excel-tab")]
    while rows and not "".join(rows[-1]).strip():
        rows.pop()
    if (widest := max(map(len, rows), default=0)) > len(kinds):
        raise InputError(f"The paste has {widest} columns, but there are {len(kinds)} from here on. Nothing changed.")
    return rows[1:] if len(rows) > 1 and _are_headings(rows[0], rows[1], kinds) else rows


def _are_headings(first: list[str], second: list[str], kinds: Sequence[BoxKind]) -> bool:
    """Whether words stand above every number, and there is no number among them."""
    pairs = [(above, below) for above, below, kind in zip(first, second, kinds, strict=False) if kind != "text"]
    headings = [above.strip() for above, below in pairs if _NUMBERED.match(below)]
    are_words = all(re.search(r"[^\W\d]", heading) and heading.upper() not in _NO_VALUE for heading in headings)
    return bool(headings) and are_words and not any(_NUMBERED.match(above) for above, _ in pairs)


def _with_statistic(old: Any, key: str, value: Any) -> Any:
    """A plain number becomes a table when it gains a scatter, and a number again when it loses it."""
    table = dict(old) if isinstance(old, dict) and not is_result_reference(old) else {"mean": old}
    if key == "mean" and isinstance(value, dict) and "mean" in value:
        return value
    if value is not None:
        table.pop(_OTHER_SCATTER.get(key), None)
    table = {name: item for name, item in (table | {key: value}).items() if item is not None}
    return table.get("mean") if table.keys() <= {"mean"} else table


def _put(holder: Any, path: KeyPath, value: Any, kept: int) -> None:
    """The first `kept` levels stay even when they are empty."""
    key, rest = path[0], path[1:]
    if rest:
        old = found_at(holder, (key,))
        inner = _container(old, rest[0])
        _put(inner, rest, value, kept - 1)
        stays_alone = old and isinstance(old, str) and rest == (0,) and len(inner) == 1
        value = inner[0] if stays_alone else inner if inner or kept > 0 else None
    if isinstance(key, str):
        if value is None:
            holder.pop(key, None)
        else:
            holder[key] = value
        return
    # An emptied row in the middle keeps its place, so that the rows below do not move under the cursor.
    blank: Any = "" if not rest else [] if isinstance(rest[0], int) else {}
    holder.extend(type(blank)() for _ in range(key + 1 - len(holder)))
    holder[key] = blank if value is None else value
    while holder and holder[-1] in ("", [], {}):
        holder.pop()


def _container(value: Any, next_key: str | int) -> Any:
    if isinstance(next_key, str):
        return value if isinstance(value, dict) else {}
    # One item may stand for a list of one.
    return value if isinstance(value, list) else [] if value in (None, "") else [value]
