"""`shosa checks`, `shosa init` and `shosa schema`."""

import json
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from shosa.base.atomic import write_atomically
from shosa.cli.options import AsJson

if TYPE_CHECKING:
    from shosa.project.catalogue import CheckDescription, KeyDescription

commands = typer.Typer()


@commands.command()
def checks(
    id: Annotated[str | None, typer.Argument(help="The check to explain.", show_default=False)] = None,
    as_json: AsJson = False,
) -> None:
    """List the installed checks, or explain one."""
    from shosa.project.catalogue import describe_check, list_checks

    if id is not None:
        check = describe_check(id)
        print(check.model_dump_json(indent=2) if as_json else "\n".join(_explanation(check)))
        return
    found = list_checks()
    if as_json:
        print(json.dumps([check.model_dump() for check in found], ensure_ascii=False, indent=2))
        return
    width = max((len(check.id) for check in found), default=0)
    for check in found:
        print(f"{check.id:{width}}  {check.title}")


@commands.command()
def init(
    ids: Annotated[list[str], typer.Argument(metavar="CHECK...", help="The checks to start with.", show_default=False)],
    output: Annotated[
        Path | None, typer.Option("--output", "-o", help="A new file to write, in place of standard output.")
    ] = None,
) -> None:
    """Write a commented project file that runs as it stands."""
    from shosa.project.starter import starter_project

    text = starter_project(*ids)
    if output is None:
        print(text, end="")
    else:
        write_atomically(output, text.encode(), overwrite=False)
        print(f"Wrote {output}")


@commands.command()
def schema() -> None:
    """Print the project file's JSON Schema, for editors."""
    from shosa.project.schema import project_schema

    print(json.dumps(project_schema(), ensure_ascii=False, indent=2))


def _explanation(check: "CheckDescription") -> Iterator[str]:
    yield f"{check.id}: {check.title}"
    yield check.description
    for heading, lines in (
        ("Source", [check.citation]),
        ("Range of validity", check.validity),
        ("Assumptions", check.assumptions),
        ("Inputs (* required)", list(_key_lines(check.inputs))),
        ("Example", check.example.splitlines()),
    ):
        if lines:
            yield f"\n{heading}"
            yield from (f"  {line}".rstrip() for line in lines)


def _key_lines(keys: Iterable["KeyDescription"]) -> Iterator[str]:
    for key in keys:
        yield f"{key.key}{'*' if key.required else ''}: {key.label} ({key.summary}). {key.help}"
        yield from (f"    {line}" for line in _key_lines(key.keys))
