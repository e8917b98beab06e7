"""Reading TOML as people save it, and writing a value back as TOML."""

import datetime
import json
import re
import tomllib
import unicodedata
from typing import Any

from shosa.base.decoding import decode_text
from shosa.base.errors import InputError
from shosa.checks import Text, Wording

LARGEST_TOML = 32 * 2**20
# Python's reader needs time and memory that grow with the square of this.
MOST_KEY_PARTS = 32

# How a PDF, a key and a workbook begin.
_NOT_TEXT = (b"%PDF-", b"\x30\x82", b"PK\x03\x04")
_BARE_KEY = re.compile(r"[A-Za-z0-9_-]+")
_KEY_PART = r"""(?>[A-Za-z0-9_-]++|"(?:[^"\\\n]|\\.)*+"?|'[^'\n]*+'?)"""
_DOTTED_PART = rf"[ \t]*+\.[ \t]*+{_KEY_PART}"
# Consumes strings, comments, short keys and all else, and so stops only at a key that is too long.
_UP_TO_LONG_KEY = re.compile(
    r"""(?:"{3}(?:[^"\\]|\\[\s\S]|"(?!""))*+"{0,5}|'{3}(?:[^']|'(?!''))*+'{0,5}|\#[^\n]*+|[^A-Za-z0-9_"'\#-]++"""
    rf"|{_KEY_PART}(?:{_DOTTED_PART}){{0,{MOST_KEY_PARTS - 1}}}+(?!{_DOTTED_PART}))*+"
)
# Strings and comments are matched so that they are left as typed; the named groups are what gets mended.
_PIECE = re.compile(
    r"""
      "{3}(?:[^\\]|\\.)*?(?:"{3,5}|\Z) | '{3}.*?(?:'{3,5}|\Z) | "(?:[^"\\\n]|\\.)*+"? | '[^'\n]*+'? | \#[^\n]*
    | [“”＂„](?P<quoted>[^“”＂"\n]*+)[“”＂"]
    | ‘(?P<literal>[^‘’\n]*+)’
    | ＃(?P<comment>[^\n]*)
    | (?P<flag>\b(?:True|TRUE|False|FALSE)\b)
    | (?P<wide>[\uff01-\uff5e\u3000\u00a0\u2212])
    """,
    re.VERBOSE | re.DOTALL,
)
# Only where a key has a line to itself: in a list, 3,5 is two numbers. 1,250 could be either, and is refused.
_DECIMAL_COMMA = re.compile(r"(?m)^([ \t]*[\w.-]+[ \t]*=[ \t]*-?\d+),(\d{1,2}|\d{4,})(?=[ \t]*(?:#|$))")
_BARE_DATE = re.compile(r"(?m)^([ \t]*date[ \t]*=[ \t]*)([^\s\"'#{\[][^\s\"#]*)(?=[ \t]*(?:#|$))")
_ADVICE = (
    (r'"[^"]*\\', " In a path, write / for each backslash."),
    (r"=\s*-?\d+,\d", " Write a decimal point, and no thousands separator."),
    (r"=\s*[-+\d.eE]+\s*[^\W\d_]", ' A number with a unit goes in quotes, like "3.5 m".'),
)


def parse_toml(content: bytes, name: str, *, warnings: list[Wording] | None = None) -> dict[str, Any]:
    """The file's tables. A guessed encoding, and any typing that had to be mended, join `warnings`."""
    if len(content) > LARGEST_TOML:
        raise InputError(f"{name} is larger than the limit of {LARGEST_TOML >> 20} MB.")
    if content.startswith(_NOT_TEXT):
        raise InputError(f"{name} is not a text file. Give the .toml file.")
    typed = decode_text(content, name, warnings=warnings)
    try:
        try:
            return _loaded(typed, name)
        except tomllib.TOMLDecodeError:
            text = _mended(typed)
            data = _loaded(text, name)
    except InputError:
        raise
    except ValueError as error:
        raise InputError(f"{name}: not valid TOML: {error}.{_quoted_line(typed, str(error))}") from None
    except RecursionError:
        raise InputError(f"{name}: its tables or lists are nested too deeply.") from None
    if warnings is not None:
        pairs = enumerate(zip(typed.split("\n"), text.split("\n"), strict=True), start=1)
        warnings.append(
            Text(
                "{file}: full-width characters, curly quotes, decimal commas or the like were read as plain TOML "
                "on these lines: {lines}.",
                file=name,
                lines=", ".join(str(number) for number, (before, after) in pairs if before != after),
            )
        )
    return data


def _loaded(text: str, name: str) -> dict[str, Any]:
    if (harmless := _UP_TO_LONG_KEY.match(text)) and harmless.end() < len(text):
        line = text.count("\n", 0, harmless.end()) + 1
        raise InputError(f"{name}, line {line}: a key has more than the limit of {MOST_KEY_PARTS} dotted parts.")
    return tomllib.loads(text)


def _mended(text: str) -> str:
    """What a Japanese keyboard, a word processor or a decimal comma made of TOML, put back. Lines keep their place."""
    plain = _PIECE.sub(_plain_piece, text)
    return _BARE_DATE.sub(_quoted_date, _DECIMAL_COMMA.sub(r"\1.\2", plain))


def _plain_piece(piece: re.Match[str]) -> str:
    match piece.lastgroup:
        case "quoted" | "literal":
            return toml_value(piece[piece.lastgroup])
        case "comment":
            return "#" + piece["comment"]
        case "flag":
            return piece[0].lower()
        case "wide":
            return unicodedata.normalize("NFKC", piece[0]).replace("−", "-")
    return piece[0]


def _quoted_date(line: re.Match[str]) -> str:
    return line[0] if re.fullmatch(r"\d{4}-\d\d-\d\d", line[2]) else line[1] + toml_value(line[2])


def _quoted_line(text: str, message: str) -> str:
    place = re.search(r"at line (\d+)", message)
    if place is None:
        return ""
    line = text.split("\n")[int(place[1]) - 1].strip()[:200]
    advice = next((advice for pattern, advice in _ADVICE if re.search(pattern, line)), "")
    return f"{advice}\n    {line}"


def toml_value(value: object) -> str:
    """`value` as it would be typed on one line."""
    if isinstance(value, dict):
        pairs = (f"{k if _BARE_KEY.fullmatch(k) else toml_value(k)} = {toml_value(v)}" for k, v in value.items())
        return f"{{ {', '.join(pairs)} }}"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(toml_value, value))}]"
    if isinstance(value, datetime.date | datetime.time):
        return value.isoformat()
    return (
        repr(float(value))
        if isinstance(value, float)
        else json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")
    )
