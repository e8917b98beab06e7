import errno
import os

import pytest

from shosa import ShosaError
from shosa.base.atomic import write_atomically


def test_a_full_disk_leaves_the_old_file_and_no_litter(tmp_path, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    path = tmp_path / "report.pdf"
    path.write_bytes(b"old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(ShosaError, match="No space left"):
        write_atomically(path, b"new")
    assert [(file.name, file.read_bytes()) for file in tmp_path.iterdir()] == [("report.pdf", b"old")]


def test_a_file_is_kept_when_overwriting_is_not_allowed(tmp_path):
    path = tmp_path / "key"
    write_atomically(path, b"first", overwrite=False, private=True)
    with pytest.raises(ShosaError, match="already exists"):
        write_atomically(path, b"second", overwrite=False)
    assert path.read_bytes() == b"first"
    assert os.name == "nt" or path.stat().st_mode & 0o077 == 0
