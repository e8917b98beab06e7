import runpy

import numba

from shosa.mechanics.compiling import cached_kernel, where_supported

KERNEL = """
from pathlib import Path
from shosa.mechanics.compiling import cached_kernel

SOURCE = Path(__file__).with_name("lanes.txt")
WIDTH = int(SOURCE.read_text())

@cached_kernel(SOURCE)
def width():
    return WIDTH
"""


def test_the_cache_serves_only_while_the_dependency_is_unchanged(tmp_path):
    (tmp_path / "kernel.py").write_text(KERNEL)
    found = []
    for width in ("16", "16", "32"):
        (tmp_path / "lanes.txt").write_text(width)
        kernel = runpy.run_path(str(tmp_path / "kernel.py"), run_name=__name__)["width"]
        found.append((kernel(), bool(kernel.stats.cache_hits)))
    assert found == [(16, False), (16, True), (32, False)]


def test_only_a_run_that_compiles_says_so(tmp_path, caplog):
    (tmp_path / "kernel.py").write_text(KERNEL)
    (tmp_path / "lanes.txt").write_text("16")
    for said in (["Compiling for the first run, which takes up to a minute."], []):
        caplog.clear()
        # The module's name must be one that the cache can import.
        kernel = runpy.run_path(str(tmp_path / "kernel.py"), run_name="email.mime.text")["width"]
        assert (kernel(), caplog.messages) == (16, said)


def test_a_kernel_runs_where_no_folder_can_hold_the_cache(tmp_path, monkeypatch):
    def refuse(*_, **__):
        raise PermissionError

    (tmp_path / "lanes.txt").write_text("16")
    monkeypatch.setattr("numba.core.caching._CacheLocator.ensure_cache_path", refuse)
    kernel = cached_kernel(tmp_path / "lanes.txt")(lambda: 16)
    assert (kernel(), kernel.stats.cache_path) == (16, None)


def test_an_option_that_numba_does_not_know_is_left_out():
    assert where_supported(nogil=True, _withdrawn=False) == {"nogil": True}


def test_a_kernel_runs_on_a_numba_that_keeps_its_options_elsewhere(monkeypatch):
    with monkeypatch.context() as patch:
        patch.delattr("numba.core.cpu.CPUTargetOptions")
        options = where_supported(_nrt=False)
    assert options == {}
    assert numba.njit(**options)(lambda: 16)() == 16
