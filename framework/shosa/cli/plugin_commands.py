"""The commands that plugins add."""

from typing import Any

import typer
from typer.core import TyperGroup
from typer.main import get_group

from shosa.base.addresses import without_passwords
from shosa.base.errors import InputError, PluginError, ShosaError


class ExtensibleGroup(TyperGroup):
    """Loads the plugins only for a name that is not built in, or to list the commands."""

    _extended = False
    _added: frozenset[str] = frozenset()

    def get_command(self, ctx: Any, cmd_name: str) -> Any:
        if cmd_name not in self.commands:
            self._extend()
        return super().get_command(ctx, cmd_name)

    def invoke(self, ctx: Any) -> Any:
        """Typer would give each of these the status 1, which means that a design fails."""
        try:
            return super().invoke(ctx)
        except EOFError:
            raise InputError("The input ended before the question was answered.") from None
        except BrokenPipeError as error:
            raise ShosaError(f"A connection broke: {error.strerror}.") from error
        except SystemExit as stop:
            if ctx.invoked_subcommand in self._added:
                raise
            raise RuntimeError(f"A plugin or library ended the program with {stop.code!r}.") from stop
        except Exception as error:
            # Typer's own complaints, whose class it does not export, repeat the argument.
            if isinstance(message := getattr(error, "message", None), str) and hasattr(error, "format_message"):
                vars(error)["message"] = without_passwords(message)
            raise

    def list_commands(self, ctx: Any) -> list[str]:
        from importlib.metadata import entry_points

        # Shosa's own plugins add no command, and loading them would slow `--help`.
        if any(point.dist is None or point.dist.name != "shosa" for point in entry_points(group="shosa")):
            self._extend()
        return super().list_commands(ctx)

    def _extend(self) -> None:
        from shosa.checks import Registry

        if self._extended:
            return
        owners = dict.fromkeys(self.commands, "Shosa")
        for plugin, application in Registry().offered("shosa_commands", typer.Typer):
            for name, command in get_group(application).commands.items():
                if name in owners:
                    raise PluginError(f"Plugin '{plugin}' adds the command '{name}', which {owners[name]} has already.")
                owners[name] = f"plugin '{plugin}'"
                self.add_command(command, name)
                self._added |= {name}
        self._extended = True
