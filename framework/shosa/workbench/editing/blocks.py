"""A project file's text as blocks: each check, definition or `[project]` table, with the comments that lead it."""

import re
from collections.abc import Callable
from itertools import pairwise

_HEADER = re.compile(
    r"""^(?:[ \t]*\#.*\n)*[ \t]*
    (?:(?P<check>\[\[\s*checks\s*\]\]) | \[\s*project\s*\] | \[\s*define\s*(?:\.\s*(?:[\w-]+|"[^"\n]*")\s*)?\])""",
    re.MULTILINE | re.VERBOSE,
)
_LED_TABLE = re.compile(
    r"""^(?P<lead>(?:[ \t]*\n)*(?:[ \t]*\#.*\n)*)(?P<header>[ \t]*\[\[?[ ]*[A-Za-z][\w.\-"' ]*\]\]?[ \t]*(?:\#.*)?)$""",
    re.MULTILINE,
)
_PINNED = re.compile(r"#<lead (\d+)>$")


def split_blocks(text: str) -> tuple[list[str], list[int]]:
    """The blocks, which join up to `text`, and the places of the checks among them."""
    headers = list(_HEADER.finditer(text))
    cuts = [0, *(header.start() for header in headers), len(text)]
    checks = [place for place, header in enumerate(headers, start=1) if header["check"]]
    return [text[start:end] for start, end in pairwise(cuts)], checks


def appended(text: str, block: str) -> str:
    """`block` after `text`, with one blank line between."""
    return f"{text.rstrip()}\n\n{block.strip()}\n"


def split_notes(block: str) -> tuple[str, str]:
    """A check's own lines, and the comments that stand apart after them, such as the heading of the next part."""
    keys, tail = split_tail(block)
    own = re.match(r"(?:[ \t]*#.*\n)*(?:\n# Other inputs:\n(?:#.*\n)*)?\s*", tail)
    end = own.end() if own else 0
    return keys + tail[:end], tail[end:]


def with_leads_pinned(text: str, change: Callable[[str], str]) -> str:
    """`change(text)`, in which the comments above a table's header stay with that header.

    tomlkit holds them to be the end of the table before. So each header carries a tag in their place meanwhile.
    """
    leads: list[str] = []

    def pin(found: re.Match[str]) -> str:
        leads.append(found["lead"])
        return f"{found['header']}#<lead {len(leads) - 1}>"

    def unpin(found: re.Match[str]) -> str:
        tag = _PINNED.search(found["header"])
        comments = found["lead"] if found["lead"].strip() else ""
        return comments + (leads[int(tag[1])] if tag else "\n") + _PINNED.sub("", found["header"])

    return _LED_TABLE.sub(unpin, change(_LED_TABLE.sub(pin, text)))


def split_tail(block: str) -> tuple[str, str]:
    """A block up to its last key, and the comments and blank lines after that."""
    lines = block.splitlines(keepends=True)
    end = len(lines)
    while end and lines[end - 1].lstrip()[:1] in ("", "#"):
        end -= 1
    return "".join(lines[:end]), "".join(lines[end:])
