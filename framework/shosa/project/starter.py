"""A commented project file to start from."""

import re
import textwrap
import tomllib
from collections import Counter

from shosa.checks import Registry
from shosa.project.catalogue import CheckDescription, KeyDescription, describe_check
from shosa.project.document import PROJECT_FORMAT

_HEAD = f"""\
format = {PROJECT_FORMAT}

# A bare number is in m, kN, kPa, kN/m³ or degrees. For another unit, write it in quotes: "1.55 tf/m2".
# The values below are examples. Replace every one with your own.

[project]
title = "Untitled project"
# number = "P-001"
# revision = "A"
# client = ""
# authors = []
# language = "ja"
"""
_TABLE_HEADER = re.compile(r"^(?:#.*\n)*\[+checks\.", re.MULTILINE)


def starter_project(*check_ids: str, registry: Registry | None = None) -> str:
    """A project file with the example of each check, and its other inputs as comments."""
    registry, uses = registry or Registry(), Counter[str]()
    blocks = [_HEAD]
    for check_id in check_ids:
        check = describe_check(check_id, registry=registry)
        name = check_id.rpartition(".")[2].replace("_", "-")
        uses[name] += 1
        blocks.append(_block(check, name if uses[name] == 1 else f"{name}-{uses[name]}"))
    return "\n".join(blocks)


def _block(check: CheckDescription, id: str) -> str:
    given = tomllib.loads(f"[[checks]]\n{check.example}")["checks"][0]
    others = "".join(_commented(key) for key in check.inputs if key.key not in given)
    # A key after a sub-table's header would belong to that table.
    header = _TABLE_HEADER.search(check.example)
    cut = header.start() if header else len(check.example)
    parts = (
        f'# {check.title}. `shosa checks {check.id}` explains it.\n[[checks]]\nid = "{id}"\ncheck = "{check.id}"',
        check.example[:cut].rstrip(),
        others and f"\n# Other inputs:\n{others.rstrip()}",
        check.example[cut:] and f"\n{check.example[cut:]}",
    )
    return "\n".join(part for part in parts if part) + "\n"


def _commented(key: KeyDescription) -> str:
    words = f"{key.label}{', required' if key.required else ''} ({key.summary}). {key.help}"
    return textwrap.fill(words, 118, initial_indent=f"# {key.key} = …  # ", subsequent_indent="#     ") + "\n"
