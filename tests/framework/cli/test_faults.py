"""Status 1 means that a design fails, so nothing else may end with it."""

import os
import subprocess
import sys
import warnings
from pathlib import Path

import pytest

from shosa import starter_project
from shosa.base.errors import ShosaWarning
from shosa.cli import main
from shosa.project import run


@pytest.fixture
def project(tmp_path):
    (tmp_path / "p.toml").write_text(starter_project("embankment.base_failure"), encoding="utf-8")
    return str(tmp_path / "p.toml")


def status_of(monkeypatch, *words):
    monkeypatch.setattr(sys, "argv", ["shosa", *words])
    with pytest.raises(SystemExit) as stop:
        main()
    return stop.value.code


@pytest.fixture(params=["full disk", "closed pipe"])
def unwritable(request):
    if request.param == "closed pipe":
        reading, descriptor = os.pipe()
        os.close(reading)
    elif Path("/dev/full").exists():
        descriptor = os.open("/dev/full", os.O_WRONLY)
    else:
        pytest.skip("This system has no /dev/full")
    with os.fdopen(descriptor, "w", encoding="utf-8") as stream:
        yield stream


@pytest.mark.parametrize("flags", [(), ("--json",)])
def test_output_that_cannot_be_written(project, unwritable, flags, capsys, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", unwritable)
        assert status_of(patch, "check", project, *flags) == 2
    assert capsys.readouterr().err.startswith("Cannot write to standard output: ")


def test_the_status_survives_when_neither_stream_can_be_written(unwritable):
    command = [sys.executable, "-m", "shosa", "--version"]
    assert subprocess.run(command, stdout=unwritable, stderr=unwritable, check=False).returncode == 2


@pytest.mark.parametrize(
    ("fault", "status", "words"),
    [
        (MemoryError(), 3, "ran out of memory"),
        (OSError(24, "Too many open files"), 2, "Too many open files"),
        (BrokenPipeError(32, "Broken pipe"), 2, "Broken pipe"),
        (ImportError("numpy is broken"), 3, "numpy is broken"),
        (RecursionError(), 3, "The program failed"),
        (SystemExit(1), 3, "ended the program with 1"),
        (SystemExit(0), 3, "ended the program with 0"),
        (EOFError(), 2, "input ended"),
    ],
)
def test_faults_of_the_machine_or_the_program(project, monkeypatch, capsys, fault, status, words):
    def fail(*_, **__):
        raise fault

    monkeypatch.setattr(run, "check_project", fail)
    assert status_of(monkeypatch, "check", project) == status
    assert words in capsys.readouterr().err


def test_a_warning_is_one_plain_line(project, monkeypatch, capsys):
    honest = run.check_project

    def warning(*given, **named):
        warnings.warn("Look.", ShosaWarning, stacklevel=1)
        return honest(*given, **named)

    monkeypatch.setattr(run, "check_project", warning)
    assert (status_of(monkeypatch, "check", project), capsys.readouterr().err) == (0, "Warning: Look.\n")


def test_a_library_that_cannot_be_imported_at_the_start(tmp_path):
    (tmp_path / "typer.py").write_text("raise ImportError('Typer is broken')")
    command = [sys.executable, "-m", "shosa", "--version"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert done.returncode == 3 and "Typer is broken" in done.stderr
