"""Commands that plugins add."""

from support import shosa

PLUGIN = """
import typer
from shosa.checks import InputError, hookimpl

commands = typer.Typer()

@commands.command(NAME)
def double(number: int):
    "Twice a number."
    if number < 0:
        raise InputError("Give a positive number.")
    print(2 * number)

@hookimpl
def shosa_commands():
    return [commands]
"""


def installed(folder, name):
    (folder / "acme.py").write_text(PLUGIN.replace("NAME", repr(name)))
    about = folder / "acme-1.0.dist-info"
    about.mkdir()
    (about / "METADATA").write_text("Name: acme\nVersion: 1.0\n")
    (about / "entry_points.txt").write_text("[shosa]\nacme = acme\n")
    return {"PYTHONPATH": str(folder)}


def test_a_plugins_command_runs_is_listed_and_refuses_as_the_others_do(tmp_path):
    env = installed(tmp_path, "double")
    assert shosa("double", 21, env=env).stdout == "42\n"
    assert "Twice a number." in shosa("--help", env=env).stdout
    refused = shosa("double", "--", -1, env=env)
    assert (refused.returncode, refused.stderr) == (2, "Give a positive number.\n")


def test_a_plugin_cannot_take_the_place_of_a_built_in_command(tmp_path):
    env = installed(tmp_path, "verify")
    assert "signatures" in shosa("verify", "--help", env=env).stdout
    listing = shosa("--help", env=env)
    assert (listing.returncode, listing.stderr) == (
        2,
        "Plugin 'acme' adds the command 'verify', which Shosa has already.\n",
    )
