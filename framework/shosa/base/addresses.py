"""Keeping the secrets in a URL out of messages."""

import re

# One slash will do, since a URL that was taken for a path has lost the other. A password may hold any sign, even @.
_PASSWORD = re.compile(r"(?<=\w:[/\\])([/\\]?[^\s/\\:]{0,256}:)(?!\d+/)\S{1,2048}@")
# Or it has lost its scheme too, as the last part of such a path.
_BARE_PASSWORD = re.compile(r"(?<![^\s'\"(])([\w.%-]{2,256}:)[^\s/\\]{1,2048}@")
_PARAMETER = re.compile(
    r"([?&;:][\w-]{0,40}(?:password|passwd|pwd|secret|api[_-]?key|pin-value)=|[?&][\w-]{0,40}(?:token|pass)=)[^\s&;'\"]+",
    re.IGNORECASE,
)


def without_passwords(text: str) -> str:
    """`text` with `***` for the password in each URL, and for a parameter that is named like one."""
    for pattern in (_PASSWORD, _BARE_PASSWORD):
        text = pattern.sub(r"\1***@", text)
    return _PARAMETER.sub(r"\1***", text)
