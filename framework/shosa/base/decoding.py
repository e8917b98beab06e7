"""Turning the bytes of a text file into text, however it was saved."""

import codecs
import re

from shosa.base.errors import InputError
from shosa.base.text import Text, Wording

# UTF-32 comes first, because its mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
# Western accents and quotes also decode as cp932, but as lone rare kanji, not as kana, signs or runs of common kanji.
_JAPANESE_IN_CP932 = re.compile(rb"[\x81-\x84\x87-\x90]|[\x91-\x9f].[\x81-\x9f]")
_JAPANESE_WORD = re.compile("[\u3041-\u30ff\u4e00-\u9fff]{2}")
_SAMPLE = 4096


def decode_text(
    content: bytes, name: str, *, encoding: str | None = None, warnings: list[Wording] | None = None
) -> str:
    """The text of the file `name`, with `\\n` ending its lines.

    A byte-order mark decides, then valid UTF-8, then `encoding`. Anything else is a guess, and joins `warnings`.
    """
    certain = next((found for mark, found in _MARKS if content.startswith(mark)), None) or _unmarked_utf16(content)
    if certain:
        text = _decoded(content, name, certain)
    elif (as_utf8 := _attempt(content, "utf-8")) is not None:
        text = as_utf8
    elif encoding:
        text = _decoded(content, name, encoding)
    else:
        guess = _likeliest_encoding(content)
        text = _decoded(content, name, guess)
        if warnings is not None:
            warnings.append(
                Text(
                    "{file} is not UTF-8 and was read as {encoding}. If its words look wrong, save it as UTF-8.",
                    file=name,
                    encoding=guess,
                )
            )
    # Old editors end a file with Ctrl-Z, and joining files leaves marks inside.
    text = text.rstrip("\x1a\0").replace("\ufeff", "")
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise InputError(f"{name}, line {line}: it holds a NUL character, so this is not a text file.")
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


def _likeliest_encoding(content: bytes) -> str:
    """The likeliest encoding of text that is not valid UTF-8."""
    lenient = content.decode("utf-8", "replace")
    broken = lenient.count("\ufffd")
    if len(lenient) - len(lenient.encode("ascii", "ignore")) > 4 * broken:
        return "utf-8"  # Damaged, which the caller reports with its line.
    fits_cp932 = _attempt(content, "cp932") is not None
    if fits_cp932 and _JAPANESE_IN_CP932.search(content):
        return "cp932"
    if _JAPANESE_WORD.search(_attempt(content, "euc-jp") or ""):
        return "euc-jp"
    return "windows-1252" if _attempt(content, "windows-1252") is not None else "cp932"


def _unmarked_utf16(content: bytes) -> str | None:
    even, odd = content[:_SAMPLE:2].count(0), content[1:_SAMPLE:2].count(0)
    if 10 * max(even, odd) <= min(len(content), _SAMPLE) or 4 * min(even, odd) > max(even, odd):
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _attempt(content: bytes, encoding: str) -> str | None:
    try:
        return content.decode(encoding)
    except UnicodeDecodeError:
        return None


def _decoded(content: bytes, name: str, encoding: str) -> str:
    try:
        # What Windows calls Shift_JIS is cp932, which adds characters such as ㎡ and ①.
        return content.decode("cp932" if codecs.lookup(encoding).name == "shift_jis" else encoding)
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise InputError(f"{name}, line {line}: the text is not valid {encoding}. Save the file as UTF-8.") from None
    except (LookupError, ValueError):
        raise InputError(f"{name}: '{encoding}' is not a known encoding. Try cp932 or windows-1252.") from None
