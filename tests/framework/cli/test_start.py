"""What a quick command leaves unloaded."""

import subprocess
import sys

from shosa import starter_project

PROGRAM = """
import atexit, sys
from shosa.cli import main
atexit.register(lambda: print(*sys.modules, file=sys.stderr))
main()
"""
HEAVY = {"pint", "scipy.special", "scipy.optimize", "scipy.linalg", "numba", "matplotlib", "shosa.sitedata.delivery"}


def test_a_base_failure_is_checked_with_no_heavy_library(tmp_path):
    (project := tmp_path / "project.toml").write_text(starter_project("embankment.base_failure"), encoding="utf-8")
    done = subprocess.run([sys.executable, "-c", PROGRAM, "check", project], capture_output=True, encoding="utf-8")
    loaded = set(done.stderr.split())
    assert "Project verdict" in done.stdout
    assert "numpy" in loaded
    assert not loaded & HEAVY
