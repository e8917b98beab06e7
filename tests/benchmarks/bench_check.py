"""The whole `shosa check` command on a base failure, against importing NumPy and pydantic."""

import sys
import tempfile
from pathlib import Path

from shosa import starter_project

sys.path.insert(0, str(Path(__file__).parents[1]))
from support.timing import SHOSA, median_seconds

TARGET = 4.0
ROUNDS = 11

if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "project.toml").write_text(starter_project("embankment.base_failure"), encoding="utf-8")
        commands = [(*SHOSA, "check", "project.toml"), (sys.executable, "-c", "import numpy, pydantic")]
        whole, bare = median_seconds(commands, folder, ROUNDS)
    print(f"shosa check {whole:.2f} s, the imports {bare:.2f} s, ratio {whole / bare:.2f} (target: at most {TARGET:g})")
    sys.exit(0 if whole / bare <= TARGET else 1)
