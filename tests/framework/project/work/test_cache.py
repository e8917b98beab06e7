import errno
import os
from functools import cache, partial

import numpy as np
import pytest

from shosa import Registry, RunOptions
from shosa.base import atomic
from shosa.project.work import open_work, versions
from shosa.project.work.cache import Cache, cache_folder
from shosa.project.work.pickling import pack

NO_PLUGINS = Registry(only=())


@pytest.fixture(autouse=True, scope="module")
def _shosa_is_hashed_once():
    """Only the firm's code changes here."""
    source = versions.CodeVersions._source
    shared = versions.CodeVersions()
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(
            versions.CodeVersions, "_source", lambda own, name: source(shared if name == "shosa" else own, name)
        )
        patch.setattr(versions, "_library", cache(versions._library))
        yield


def sums(firm, seeds=range(4), function=None, **options):
    function = function or partial(firm.load().draw, str(firm.log))
    with open_work(RunOptions(jobs=1, **options), NO_PLUGINS) as work:
        return np.array([outcome["sums"] for outcome in work.map(function, seeds, label="Drawing")])


def computed(firm):
    return [seed for seed, _ in firm.runs()]


def test_a_rerun_computes_only_what_is_new(firm):
    first = sums(firm)
    assert np.array_equal(sums(firm, range(6))[:4], first)
    assert computed(firm) == [0, 1, 2, 3, 4, 5]


def test_other_bound_arguments_are_other_work(firm, tmp_path):
    sums(firm)
    sums(firm, function=partial(firm.load().draw, str(tmp_path)))
    assert len(list(tmp_path.glob("ran-*"))) == 4


def test_editing_a_library_of_the_plugin_outdates_the_cache(firm):
    before = sums(firm)
    firm.install(firm.code, factor=1024)
    assert np.array_equal(sums(firm), 1024 * before)


def test_installing_anything_outdates_the_cache(firm, tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(tmp_path / "site")
    sums(firm, [0])
    (tmp_path / "site/solver-2.0.dist-info").mkdir(parents=True)
    sums(firm, [0])
    assert computed(firm) == [0, 0]


def test_code_edited_after_it_was_imported_is_not_cached_as_the_new_code(firm, monkeypatch):
    old = partial(firm.load().draw, str(firm.log))
    firm.install(firm.code, factor=1024)
    with monkeypatch.context() as session:
        session.setattr(versions, "_LOADED_AT", (firm.code / "firm_constants.py").stat().st_mtime - 1)
        stale = sums(firm, function=old)
    assert np.array_equal(sums(firm), 1024 * stale)


@pytest.mark.parametrize(
    "damage",
    [lambda own, other: b"", lambda own, other: own[:-8], lambda own, other: own[:-1] + b"?", lambda own, other: other],
    ids=["emptied", "cut short", "one byte changed", "another entry"],
)
def test_a_damaged_entry_is_recomputed_and_mended(firm, damage):
    first = sums(firm)
    entry, other, *_ = cache_folder().iterdir()
    entry.write_bytes(damage(entry.read_bytes(), other.read_bytes()))
    for _ in range(2):
        assert np.array_equal(sums(firm), first)
        assert len(computed(firm)) == 5


def test_without_the_cache_nothing_is_read_or_written(firm):
    sums(firm, cache=False)
    assert not firm.cache.exists()
    sums(firm)
    before = {path: path.stat().st_mtime_ns for path in cache_folder().iterdir()}
    sums(firm, cache=False)
    assert len(computed(firm)) == 12
    assert {path: path.stat().st_mtime_ns for path in cache_folder().iterdir()} == before


def test_a_read_only_cache_is_still_read(firm, monkeypatch):
    first = sums(firm)

    def refuse(*arguments, **options):
        raise OSError(errno.EROFS, "Read-only file system")

    # Permissions would not stop a test that runs as root.
    monkeypatch.setattr(atomic, "open", refuse, raising=False)
    monkeypatch.setattr(os, "utime", refuse)
    assert np.array_equal(sums(firm, range(5))[:4], first)
    assert computed(firm) == [0, 1, 2, 3, 4]
    assert len(list(cache_folder().iterdir())) == 4


def test_a_cache_folder_that_cannot_be_made_is_harmless(firm):
    firm.cache.write_text("a file")
    assert sums(firm).shape == (4, 150)


def test_the_least_recently_used_entries_go_and_other_files_stay(tmp_path):
    (tmp_path / "notes.txt").write_bytes(bytes(10**6))
    cache, keys = Cache(tmp_path, limit=10**6), [f"{number:064x}" for number in range(30)]
    for number, key in enumerate(keys):
        cache.write(key, bytes(99_000))
        os.utime(tmp_path / f"{key}.task", (number, number))
        cache.read(keys[0])
        assert len(list(tmp_path.glob("*.task"))) <= 11
    cache.close()
    assert [key for key in keys if cache.read(key)] == [keys[0], *keys[21:]]
    assert (tmp_path / "notes.txt").exists()


def test_equal_arguments_have_one_name_and_unequal_ones_do_not():
    part = [1.5, "a"]
    assert pack((part, part)).digest == pack(([1.5, "a"], [1.5, "a"])).digest
    assert list({0, 8}) != list({8, 0})
    assert pack({0, 8}).digest == pack({8, 0}).digest
    large = np.zeros(100_000)
    nudged = large.copy()
    nudged[50_000] = 5e-324
    different = [1, 1.0, True, "1", (1,), [1], {1}, 0.0, -0.0, large, nudged, large.reshape(2, -1), large.view(int)]
    assert len({pack(item).digest for item in different}) == len(different)


def test_a_numba_kernel_is_sent_by_name(firm):
    (firm.code / "firm_kernels.py").write_text("import numba\n@numba.njit\ndef twice(x):\n    return 2 * x\n")
    from firm_kernels import twice

    packed_task = pack(twice)
    assert b"firm_kernels:twice" in packed_task.content
    assert "firm_kernels" in packed_task.packages
