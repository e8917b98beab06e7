"""A project of 200 cross-sections against one of 20, PDF included. Half are fills and half are searched slopes."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

HEAD = 'format = 1\n[project]\ntitle = "Cross-sections"\n'
EMBANKMENT = """
[[checks]]
id = "section-{number}"
check = "embankment.base_failure"
fill_height = {height}
side_slope = 1.8
clay_thickness = 10
fill_unit_weight = {{ mean = 18, cov = 0.04 }}
undrained_strength = {{ mean = 25, cov = 0.2 }}
required_safety_factor = 1.3
"""
SLOPE = """
[[checks]]
id = "section-{number}"
check = "slope.stability"
method = "bishop"
search = "circular"
section.ground = [[0, 0], [10, 0], [18, {height}], [35, {height}]]
section.base = -6
section.layers = [{{ name = "soil", unit_weight = 19, cohesion = 8, friction_angle = 25 }}]
required_safety_factor = 1.3
"""


def measure(folder, count):
    """Seconds and peak megabytes of the whole command."""
    sections = ((SLOPE if n % 2 else EMBANKMENT).format(number=n, height=3 + n / count) for n in range(count))
    project = folder / f"{count}.toml"
    project.write_text(HEAD + "".join(sections))
    start = time.perf_counter()
    words = [sys.executable, "-m", "shosa", "report", project, "-o", project.with_suffix(".pdf"), "--no-cache"]
    _, status, usage = os.wait4(subprocess.Popen(words, stdout=subprocess.DEVNULL).pid, 0)
    if status:
        sys.exit(f"The report of {count} sections failed.")
    return time.perf_counter() - start, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


with tempfile.TemporaryDirectory() as scratch:
    measure(Path(scratch), 2)  # Compiles the kernels.
    figures = {count: measure(Path(scratch), count) for count in (20, 200)}
for count, (seconds, megabytes) in figures.items():
    print(f"{count:4} sections: {seconds:6.1f} s, {megabytes:5.0f} MB")
print(f"Ratio {figures[200][0] / figures[20][0]:.1f} (target: at most 12, in under 2,000 MB)")
