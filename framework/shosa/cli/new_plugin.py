"""`shosa new-plugin`."""

from pathlib import Path
from typing import Annotated

import typer

commands = typer.Typer()


@commands.command("new-plugin")
def new_plugin(name: Annotated[Path, typer.Argument(help="The folder to make, which also names the plugin.")]) -> None:
    """Write an installable plugin with one check, its test and example.toml."""
    from shosa import scaffold

    check_id = scaffold.new_plugin(name)
    print(f"Wrote {name}, with the check {check_id}. Next:")
    print(f"  pip install -e {name.resolve()}\n  shosa check {name / 'example.toml'}")
