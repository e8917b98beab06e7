"""Pango, the one dependency that pip cannot install."""

import io
from contextlib import redirect_stdout
from importlib import import_module

from shosa.base.errors import ShosaError


def require_pango() -> None:
    """Says plainly how to install it, if it is missing."""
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


def pango_version() -> str:
    """As Pango numbers it, such as 15012. Only WeasyPrint knows which copy it loaded, and does not say so publicly."""
    try:
        return str(import_module("weasyprint.text.ffi").pango.pango_version())
    except (ImportError, AttributeError):
        return "unknown"
