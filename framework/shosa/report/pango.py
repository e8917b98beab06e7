"""Saying plainly that Pango is missing. It is the one dependency that pip cannot install."""

import io
from contextlib import redirect_stdout
from importlib import import_module

from shosa.base.errors import ShosaError


def require_pango() -> None:
    try:
        # WeasyPrint prints its own advice before it raises.
        with redirect_stdout(io.StringIO()):
            import_module("weasyprint")
    except OSError as error:
        raise ShosaError(
            "A PDF needs the Pango library, which could not be loaded. An .html report does not.\n"
            "  Debian, Ubuntu: sudo apt-get install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0\n"
            "  macOS: brew install pango\n"
            "  Windows: install Pango with MSYS2, and set WEASYPRINT_DLL_DIRECTORIES to its bin folder"
        ) from error
