"""Names and numbers as people type them."""

import math
import re
import unicodedata

_DASHES = str.maketrans(dict.fromkeys("−‐‑‒–—―", "-") | dict.fromkeys("\u200b\u200e\u200f\u2060", ""))
_NUMBER = re.compile(r"[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d{1,3})?", re.ASCII)
_DECIMAL_COMMA = re.compile(r"[-+]?\d+,(?:\d{1,2}|\d{4,})", re.ASCII)
_NO_VALUE = frozenset("|-|--|---|ー|/|///|×|*|?|na|n/a|#n/a|n.a.|nan|null|none|欠測|なし".split("|"))  # noqa: SIM905
# Past this, a number is no measurement of the ground, and sums of such numbers could overflow.
_LARGEST = 1e15


def plain(text: str) -> str:
    """Without padding, and with full-width letters, digits and dashes made ordinary."""
    return (text if text.isascii() else unicodedata.normalize("NFKC", text).translate(_DASHES)).strip()


def folded(name: str) -> str:
    """What two spellings of one name have in common: `Ｂ－１`, `b-1` and `B - 1` are the same borehole."""
    return "".join(plain(name).casefold().split())


def is_blank(text: str) -> bool:
    """Whether the text is empty or one of the usual marks for no value."""
    return text.lower() in _NO_VALUE


def simple_number(text: str) -> float | None:
    """The number that `text` spells with a decimal point, or None."""
    value = float(text) if _NUMBER.fullmatch(text) else math.inf
    return value if abs(value) < _LARGEST else None


def field_number(text: str) -> float | None:
    """The same for a field of a borehole file, where a comma that cannot separate thousands is a decimal one."""
    value = simple_number(text)
    return simple_number(text.replace(",", ".")) if value is None and _DECIMAL_COMMA.fullmatch(text) else value
