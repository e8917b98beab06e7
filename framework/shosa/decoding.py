"""Turning the bytes of a text file into text."""

from shosa.errors import InputError


def decode_text(content: bytes, name: str) -> str:
    """The text of the file `name`."""
    try:
        return content.decode("utf-8-sig")
    except UnicodeDecodeError:
        raise InputError(f"{name}: the file is not UTF-8 text. Save it as UTF-8.") from None
