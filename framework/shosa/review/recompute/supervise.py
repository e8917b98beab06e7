"""Starting the process that recomputes, and holding it to the limits."""

import contextlib
import json
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import asdict
from pathlib import Path

import psutil

from shosa.base.addresses import without_passwords
from shosa.base.errors import ShosaError
from shosa.checks import ProjectResult
from shosa.report.limits import Limits
from shosa.report.reading import printable
from shosa.review.recomputation import Recomputation
from shosa.signing.keys import PASSPHRASE_VARIABLE
from shosa.signing.token_address import PIN_VARIABLE

REPORT, REQUEST, OUTCOME, RESULT, LOG = "report.pdf", "request.json", "outcome.json", "result.json", "log.txt"

_POLL_SECONDS = 0.05
# Where the libraries keep their caches and temporary files.
_FOLDER_VARIABLES = ("TMPDIR", "TEMP", "TMP", "XDG_CACHE_HOME", "MPLCONFIGDIR", "NUMBA_CACHE_DIR", "SHOSA_CACHE_DIR")


def recompute_report(
    content: bytes, limits: Limits, templates: Path | None, jobs: int, *, with_pages: bool = True
) -> Recomputation:
    """Rerun the report `content` in a confined process, and compare. Reaching a limit leaves it unconfirmed."""
    options = {"templates": templates and str(templates.resolve()), "jobs": jobs, "with_pages": with_pages}
    request = {"limits": asdict(limits), "options": options}
    try:
        with tempfile.TemporaryDirectory(prefix="shosa-", ignore_cleanup_errors=True) as name:
            scratch = Path(name)
            (scratch / REPORT).write_bytes(content)
            (scratch / REQUEST).write_text(json.dumps(request), encoding="utf-8")
            if stopped := _run(scratch, limits):
                return stopped
            result = ProjectResult.from_json((scratch / RESULT).read_bytes()) if (scratch / RESULT).exists() else None
            return Recomputation.model_validate_json((scratch / OUTCOME).read_bytes()).model_copy(
                update={"result": result}
            )
    except OSError as error:
        raise ShosaError(f"Cannot recompute in a scratch folder: {error.strerror}.") from error


def _run(scratch: Path, limits: Limits) -> Recomputation | None:
    """The outcome if the process did not finish."""
    with (scratch / LOG).open("wb") as log:
        process = psutil.Popen(
            # -P keeps the scratch folder off the import path.
            [sys.executable, "-P", "-m", "shosa.review.recompute"],
            cwd=scratch,
            env=_environment(scratch),
            stdin=subprocess.DEVNULL,
            stdout=log,
            stderr=log,
        )
    deadline = time.monotonic() + limits.seconds
    try:
        while process.poll() is None:
            if time.monotonic() > deadline:
                return _stopped(f"stopped at the limit of {limits.seconds:g} s. --max-time raises the limit.")
            if _memory(process) > limits.memory_megabytes * 2**20:
                memory = f"{limits.memory_megabytes} MB of memory"
                return _stopped(f"stopped at the limit of {memory}. --max-memory raises the limit.")
            time.sleep(_POLL_SECONDS)
    finally:
        for member in _family(process):
            with contextlib.suppress(psutil.Error):
                member.kill()
        process.wait()
    if process.returncode == 0 and (scratch / OUTCOME).exists():
        return None
    last_words = (scratch / LOG).read_bytes()[-1000:].decode(errors="replace").strip().splitlines()[-1:]
    cause = printable(without_passwords("".join(last_words))) or f"status {process.returncode}"
    return _stopped(f"the recomputation broke off ({cause}).").model_copy(update={"broke_off": True})


def _stopped(why: str) -> Recomputation:
    return Recomputation.stopped((f"The results and pages: {why}",))


def _environment(scratch: Path) -> dict[str, str]:
    environment = {name: value for name, value in os.environ.items() if name not in (PASSPHRASE_VARIABLE, PIN_VARIABLE)}
    if search_path := environment.get("PYTHONPATH"):
        environment["PYTHONPATH"] = os.pathsep.join(str(Path(part).resolve()) for part in search_path.split(os.pathsep))
    return environment | dict.fromkeys(_FOLDER_VARIABLES, str(scratch)) | {"PYTHONDONTWRITEBYTECODE": "1"}


def _family(process: psutil.Process) -> list[psutil.Process]:
    try:
        return [process, *process.children(recursive=True)]
    except psutil.Error:
        return []


def _memory(process: psutil.Process) -> int:
    """Watched from outside, because only Linux has a limit that the system enforces."""
    total = 0
    for member in _family(process):
        with contextlib.suppress(psutil.Error):
            total += member.memory_info().rss
    return total
