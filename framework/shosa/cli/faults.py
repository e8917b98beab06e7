"""Ending a command so that no fault is taken for a failed design, which is what exit status 1 means."""

import contextlib
import io
import os
import sys
import traceback
import warnings
from collections.abc import Callable
from typing import Any, TextIO

from shosa.base.addresses import without_passwords
from shosa.base.errors import ShosaError, ShosaWarning

CAN_BE_PUT_RIGHT = 2
NO_ANSWER = 3
INTERRUPTED = 130


class _Unwritable(BaseException):
    """Typer and Rich turn a broken pipe into status 1, so it passes them as something else than an `OSError`."""


class _Guarded:
    """A standard stream whose failures are `_Unwritable`."""

    def __init__(self, stream: TextIO, name: str) -> None:
        self._stream, self._name = stream, name

    def write(self, text: str) -> Any:
        return self._attempt(self._stream.write, text)

    def flush(self) -> None:
        self._attempt(self._stream.flush)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def _attempt(self, action: Callable[..., Any], *arguments: str) -> Any:
        try:
            return action(*arguments)
        except OSError as error:
            # Python flushes once more as it ends, and would replace the exit status.
            with contextlib.suppress(OSError):
                os.dup2(os.open(os.devnull, os.O_WRONLY), self._stream.fileno())
            raise _Unwritable(f"Cannot write to {self._name}: {error.strerror}.") from None


def run_guarded(command: Callable[[], object]) -> None:
    """Run `command`, and exit with its status, or with that of the fault which stopped it."""
    streams = sys.stdout, sys.stderr
    sys.stdout, sys.stderr = map(_prepared, streams, ("standard output", "standard error"))
    try:
        with warnings.catch_warnings():
            _print_own_warnings_plainly()
            try:
                command()
            finally:
                if sys.stdout:
                    sys.stdout.flush()
    except (ShosaError, _Unwritable) as error:
        _end(CAN_BE_PUT_RIGHT, str(error))
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)
    except MemoryError:
        _end(NO_ANSWER, "The machine ran out of memory. This says nothing about the design.")
    except OSError as error:
        _end(CAN_BE_PUT_RIGHT, f"The system refused: {error}. This says nothing about the design.")
    except Exception:
        _end(NO_ANSWER, f"{traceback.format_exc()}The program failed. This says nothing about the design.")
    finally:
        sys.stdout, sys.stderr = streams


def _prepared(stream: Any, name: str) -> Any:
    if not isinstance(stream, io.TextIOWrapper):
        return stream
    # JSON and Japanese must survive a pipe, whatever the locale.
    stream.reconfigure(encoding=stream.encoding if stream.isatty() else "utf-8", errors="backslashreplace")
    return _Guarded(stream, name)


def _print_own_warnings_plainly() -> None:
    usual = warnings.showwarning

    def show(message: Any, category: type[Warning], *place: Any, **more: Any) -> None:
        if issubclass(category, ShosaWarning):
            print(f"Warning: {message}", file=sys.stderr)
        else:
            usual(message, category, *place, **more)

    warnings.showwarning = show
    warnings.simplefilter("always", ShosaWarning)


def _end(status: int, message: str) -> None:
    with contextlib.suppress(_Unwritable):
        print(without_passwords(message), file=sys.stderr, flush=True)
    sys.exit(status)
