"""Fifty years of ten layers with drains against the staged example, and 200 such sections against 20. In CPU time."""

import tempfile
import time
from pathlib import Path

from shosa import RunOptions, check_project

STAGED = Path(__file__).resolve().parents[2] / "examples/staged-filling.toml"
HEAD = """format = 1
[project]
title = "Cross-sections"
[define.fill]
side_slope = 2
crest_width = 20
fill_unit_weight = 19
make_up_fill = true
drained = "both"
preload = { height = 1, filling_time = 20, waiting_time = 300 }
residual_period = [700, "50 years"]
allowable_residual_settlement = 1
[define.fill.drains]
spacing = 1.5
diameter = 0.05
pattern = "square"
depth = 15
smear_diameter = 0.15
smear_permeability_ratio = 2
discharge_capacity = 0.3
"""
LAYER = """[[define.fill.layers]]
name = "clay {number}"
thickness = 2
unit_weight = 15
void_ratio = 1.9
compression_index = {index}
preoverburden = 15
secondary_compression_index = 0.015
elastic_modulus = 5000
consolidation_coefficient = {rate}
"""
SECTION = """[[checks]]
id = "section-{number}"
check = "embankment.settlement"
use = "fill"
stages = [{{ height = 2, filling_time = 40, waiting_time = 120 }}, {{ height = {height}, filling_time = 60 }}]
"""


def seconds(project, repeats=1):
    times = []
    for _ in range(repeats):
        start = time.process_time()
        result = check_project(project, options=RunOptions(jobs=1, cache=False))
        times.append(time.process_time() - start)
        assert result.verdict == "pass"
    return min(times)


def sections(folder, count):
    layers = (LAYER.format(number=n, index=0.4 + 0.1 * (n % 4), rate=0.004 * (1 + n % 3) ** 2) for n in range(10))
    checks = (SECTION.format(number=n, height=4 + n / count) for n in range(count))
    project = folder / f"{count}.toml"
    project.write_text(HEAD + "".join(layers) + "".join(checks))
    return project


with tempfile.TemporaryDirectory() as scratch:
    staged, one = seconds(STAGED, 2), seconds(sections(Path(scratch), 1), 3)
    few, many = (seconds(sections(Path(scratch), count)) for count in (20, 200))
print(f"Ten layers for 50 years: {one:.3f} s. The staged example: {staged:.2f} s.")
print(f"Ratio {one / staged:.3f} (target: at most 1)")
print(f"20 sections: {few:.1f} s. 200 sections: {many:.1f} s. Ratio {many / few:.1f} (target: at most 12)")
