"""A project file's text as blocks: each check, definition or `[project]` table, with the comments that lead it."""

import re
from itertools import pairwise

_HEADER = re.compile(
    r"""^(?:[ \t]*\#.*\n)*[ \t]*
    (?:(?P<check>\[\[\s*checks\s*\]\]) | \[\s*project\s*\] | \[\s*define\s*(?:\.\s*(?:[\w-]+|"[^"\n]*")\s*)?\])""",
    re.MULTILINE | re.VERBOSE,
)


def split_blocks(text: str) -> tuple[list[str], list[int]]:
    """The blocks, which join up to `text`, and the places of the checks among them."""
    headers = list(_HEADER.finditer(text))
    cuts = [0, *(header.start() for header in headers), len(text)]
    checks = [place for place, header in enumerate(headers, start=1) if header["check"]]
    return [text[start:end] for start, end in pairwise(cuts)], checks


def appended(text: str, block: str) -> str:
    """`block` after `text`, with one blank line between."""
    return f"{text.rstrip()}\n\n{block.strip()}\n"


def split_tail(block: str) -> tuple[str, str]:
    """A block up to its last key, and the comments and blank lines after that."""
    lines = block.splitlines(keepends=True)
    end = len(lines)
    while end and lines[end - 1].lstrip()[:1] in ("", "#"):
        end -= 1
    return "".join(lines[:end]), "".join(lines[end:])
