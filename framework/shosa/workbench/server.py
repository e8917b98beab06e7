"""Starting the workbench on the loopback address."""

import secrets
import socket
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

import uvicorn

from shosa.base.errors import InputError, ShosaError
from shosa.checks import Registry
from shosa.project.options import RunOptions
from shosa.report.html import Renderer
from shosa.workbench.guard import Guard
from shosa.workbench.routes import Routes
from shosa.workbench.running.session import Session

_USUAL_NAME = "project.toml"


@dataclass(frozen=True, kw_only=True)
class Settings:
    """`port` 0 takes any free one. `language` is the page's first, and otherwise the project's."""

    port: int = 0
    language: str | None = None
    templates: Path | None = None
    options: RunOptions = field(default_factory=RunOptions)


class _Server(uvicorn.Server):
    def __init__(self, config: uvicorn.Config, session: Session) -> None:
        super().__init__(config)
        self._session = session

    async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
        self._session.close()
        await super().shutdown(sockets)


def project_path(given: Path) -> Path:
    """The project file that a file or a folder stands for. It need not exist yet."""
    path = (given / _USUAL_NAME if given.is_dir() else given).absolute()
    if path.suffix.lower() != ".toml":
        raise InputError(f"{given} is neither a folder nor a project file, whose name ends in .toml.")
    if not path.parent.is_dir():
        raise InputError(f"There is no folder {path.parent}.")
    return path


def serve(path: Path, settings: Settings, announce: Callable[[str], None]) -> None:
    """Serve the project file `path` until interrupted. `announce` gets the page's address."""
    registry = Registry()
    # Refuses an unknown language or a missing folder of templates now, and not in the browser.
    Renderer(registry, settings.language or "en", settings.templates)
    try:
        listener = socket.create_server(("127.0.0.1", settings.port))
    except OSError as error:
        raise ShosaError(f"Cannot listen on port {settings.port}: {error.strerror}. Leave out --port.") from None
    with listener:
        token, port = secrets.token_urlsafe(24), listener.getsockname()[1]
        session = Session(path, settings.options, registry)
        app = Guard(Routes(session, settings.language, settings.templates).app(token), token=token, port=port)
        config = uvicorn.Config(app, log_level="warning", ws="none", lifespan="on", timeout_graceful_shutdown=2)
        announce(f"http://127.0.0.1:{port}/{token}/")
        _Server(config, session).run([listener])
