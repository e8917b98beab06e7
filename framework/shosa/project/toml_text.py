"""Reading TOML as people save it, and writing a value back as TOML."""

import datetime
import json
import re
import tomllib
from typing import Any

from shosa.decoding import decode_text
from shosa.errors import InputError

_BARE_KEY = re.compile(r"[A-Za-z0-9_-]+")


def parse_toml(content: bytes, name: str) -> dict[str, Any]:
    text = decode_text(content, name)
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{name}: not valid TOML: {error}.{_quoted_line(text, str(error))}") from None
    except RecursionError:
        raise InputError(f"{name}: its tables or lists are nested too deeply.") from None


def _quoted_line(text: str, message: str) -> str:
    place = re.search(r"at line (\d+)", message)
    if place is None:
        return ""
    line = text.split("\n")[int(place[1]) - 1].strip()
    unquoted_unit = re.search(r"=\s*[-+\d.eE]+\s*[^\W\d_]", line)
    advice = ' A number with a unit goes in quotes, like "3.5 m".' if unquoted_unit else ""
    return f"{advice}\n    {line[:200]}"


def toml_value(value: object) -> str:
    """`value` as it would be typed on one line."""
    if isinstance(value, dict):
        pairs = (f"{k if _BARE_KEY.fullmatch(k) else toml_value(k)} = {toml_value(v)}" for k, v in value.items())
        return f"{{ {', '.join(pairs)} }}"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(toml_value, value))}]"
    if isinstance(value, datetime.date | datetime.time):
        return value.isoformat()
    return json.dumps(value, ensure_ascii=False)
