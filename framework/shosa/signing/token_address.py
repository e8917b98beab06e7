"""A key on a smart card or token, named by a PKCS#11 URI (RFC 7512)."""

import os
import re
from dataclasses import dataclass
from os import PathLike
from typing import Self
from urllib.parse import unquote_to_bytes

from shosa.base.errors import InputError

PIN_VARIABLE = "SHOSA_PIN"
MODULE_VARIABLE = "SHOSA_PKCS11_MODULE"

_SCHEME = "pkcs11:"
_TOKEN_ATTRIBUTES = ("token", "serial", "manufacturer", "model")
_KNOWN = (*_TOKEN_ATTRIBUTES, "slot-id", "object", "id", "type", "module-path")


def is_token(key: str | PathLike[str]) -> bool:
    """Whether `key` names a token, and not a file."""
    return os.fspath(key).lower().startswith(_SCHEME)


@dataclass(frozen=True)
class TokenAddress:
    """`token` holds what the token must say of itself. `label` and `identity` pick one of its keys."""

    module: str
    token: dict[str, str]
    label: str | None
    identity: bytes | None

    @classmethod
    def parse(cls, uri: str) -> Self:
        """No message repeats any of the URI, which may hold a PIN by mistake."""
        path, _, query = uri[len(_SCHEME) :].partition("?")
        pairs = [part.partition("=") for part in (*path.split(";"), *query.split("&")) if part]
        if re.search(r"[:;?&]pin[\w-]*=", uri, re.IGNORECASE):
            raise InputError(
                f"A PIN does not belong in --key, where others can see it. Set {PIN_VARIABLE}, or be asked for it."
            )
        given = {name: unquote_to_bytes(value) for name, _, value in pairs}
        if len(given) < len(pairs) or not set(given) <= set(_KNOWN):
            raise InputError(f"A PKCS#11 URI may give each of these once, and nothing else: {', '.join(_KNOWN)}.")
        words = {name: value.decode(errors="replace") for name, value in given.items()}
        if not (module := words.get("module-path") or os.environ.get(MODULE_VARIABLE)):
            raise InputError(f"Name the token's PKCS#11 library: set {MODULE_VARIABLE}, or add ?module-path=FILE.")
        token = {name: words[name] for name in (*_TOKEN_ATTRIBUTES, "slot-id") if name in words}
        return cls(module, token, words.get("object"), given.get("id"))
