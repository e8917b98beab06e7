"""The process that recomputes: its limits, and what it may reach."""

import tempfile
from urllib.parse import urlsplit

import psutil
import pytest

from shosa import InputError
from shosa.report.limits import Limits
from shosa.review.verify import verify_report
from shosa.signing.write import write_report
from support.authority import loopback
from support.reports import PROJECT, install_walls, write_project


@pytest.fixture
def recomputed(tmp_path, monkeypatch):
    """Recomputes a report whose checks run those errands, though only on the reader's machine."""
    plugin, templates, scratch = install_walls(tmp_path / "plugin"), tmp_path / "templates", tmp_path / "scratch"
    monkeypatch.syspath_prepend(plugin)
    monkeypatch.setenv("PYTHONPATH", str(plugin))
    templates.mkdir()
    (templates / "report.html").write_text("{{ result.verdict.value }}")
    scratch.mkdir()
    head, _, check = PROJECT.partition("[[checks]]")

    def recompute(*errands, **limits):
        checks = (f"[[checks]]{check}errand = '{errand}'\n".replace('"wall"', f'"{errand[:4]}"') for errand in errands)
        write_report(write_project(tmp_path, head + "".join(checks)), tmp_path / "a.pdf", templates=templates)
        before = set(tmp_path.rglob("*")), set(psutil.Process().children())
        with monkeypatch.context() as patch:
            patch.setattr(tempfile, "tempdir", str(scratch))
            outcome = verify_report(tmp_path / "a.pdf", recompute=True, templates=templates, limits=Limits(**limits))
        assert (set(tmp_path.rglob("*")), set(psutil.Process().children())) == before
        assert not outcome.passed
        return outcome.recomputation

    return recompute


def test_a_careless_plugin_reaches_nothing_outside(recomputed, tmp_path):
    (tmp_path / "private.txt").write_text("private")
    with loopback(lambda _: b"") as (address, requests):
        errands = f"read {tmp_path / 'private.txt'}", f"write {tmp_path / 'new.txt'}", f"call {urlsplit(address).port}"
        outcome = recomputed(*errands)
    assert requests == [] and outcome.status != "confirmed"
    asked = "\n".join(outcome.unconfirmed)
    assert "private.txt" in asked and "new.txt" in asked and "the network" in asked


@pytest.mark.parametrize(
    ("limit", "advice"), [({"seconds": 0.3}, "--max-time"), ({"memory_megabytes": 30}, "--max-memory")]
)
def test_limits_stop_the_work(recomputed, limit, advice):
    outcome = recomputed("wait", **limit)
    assert outcome.status == "unconfirmed" and advice in outcome.unconfirmed[0]


def test_a_limit_must_be_positive():
    with pytest.raises(InputError, match="greater than zero"):
        Limits(seconds=float("nan"))
