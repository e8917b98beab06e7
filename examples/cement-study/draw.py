"""Draws the study's curves, and prints its figures as a table.

shosa check study.toml --json > study.json
python draw.py study.json FOLDER
"""

import io
import json
import math
import sys
from pathlib import Path
from statistics import NormalDist

from matplotlib.figure import Figure

from shosa.base.atomic import write_atomically

PRANDTL = 2 + math.pi
COVS = (0.2, 0.4, 0.6, 0.8, 1.0)
LENGTHS = (0, 0.25, 0.5, 1, 2, 4)
BOUNDS = ("lower", "upper")
MARKERS = "xo^sDv"
NORMAL = NormalDist()


def read(path):
    """The values of each case, by (θ/B, COV)."""
    checks = {check["id"]: check["values"] for check in json.loads(Path(path).read_bytes())["checks"]}
    return {
        (length, cov): {
            name: entry["value"] for name, entry in checks[f"theta{100 * length:.0f}-cov{100 * cov:.0f}"].items()
        }
        for length in LENGTHS
        for cov in COVS
    }


def required_factor(case, target):
    """Equation 4 solved for F_o, by the bound that needs the larger one."""
    logs = (case[f"nc_{bound}_log_mean"] + NORMAL.inv_cdf(target) * case[f"nc_{bound}_log_sd"] for bound in BOUNDS)
    return PRANDTL / math.exp(min(logs))


def allowable_percent(case, cov, target):
    spread = math.sqrt(math.log1p(cov**2))
    return 100 * NORMAL.cdf(spread / 2 - math.log(required_factor(case, target)) / spread)


def against_cov(axes, value, title, label):
    for length, marker in zip(LENGTHS, MARKERS, strict=True):
        name = f"θ/B = {length}" if length else "Uncorrelated"
        axes.plot(COVS, [value(length, cov) for cov in COVS], marker=marker, markersize=4, label=name)
    axes.set(title=title, xlabel="COV of the strength", ylabel=label, xticks=COVS)


def against_length(axes, value, title, label):
    for cov, marker in zip(COVS, MARKERS, strict=False):
        axes.plot(LENGTHS, [value(length, cov) for length in LENGTHS], marker=marker, markersize=4, label=f"COV {cov}")
    axes.set(title=title, xlabel="θ/B (0 is uncorrelated)", ylabel=label)


def save(figure, path):
    for axes in figure.axes:
        axes.grid(alpha=0.3)
    figure.axes[0].legend(fontsize=8)
    content = io.BytesIO()
    figure.savefig(content, format="png", dpi=90)
    write_atomically(path, content.getvalue())


def panels(rows, columns, *, sharey=True):
    figure = Figure(figsize=(9, 3.4 * rows), layout="constrained")
    return figure, figure.subplots(rows, columns, sharey=sharey, squeeze=False).ravel()


def draw(cases, folder):
    def ratio(name):
        return lambda length, cov: cases[length, cov][name] / PRANDTL

    statistics = {"mean": "Mean", "99": "99 % lower limit"}
    figure, grid = panels(2, 2)
    for axes, (statistic, bound) in zip(grid, ((s, b) for s in statistics for b in BOUNDS), strict=True):
        against_cov(
            axes, ratio(f"nc_{bound}_{statistic}"), f"{statistics[statistic]}, {bound} bound", "$N_c$ / (2 + π)"
        )
        if statistic == "99":
            axes.plot(COVS, [1 - cov for cov in COVS], "k--", label="Mean − 1 SD")
            axes.legend(handles=axes.lines[-1:], fontsize=8)
    save(figure, folder / "cement-capacity.png")

    figure, grid = panels(1, 2)
    for axes, (statistic, title) in zip(grid, statistics.items(), strict=True):
        against_length(axes, ratio(f"nc_lower_{statistic}"), f"{title}, lower bound", "$N_c$ / (2 + π)")
    save(figure, folder / "cement-correlation.png")

    figure, grid = panels(1, 2)
    for axes, target in zip(grid, (0.01, 0.001), strict=True):
        against_cov(axes, lambda *key, p=target: required_factor(cases[key], p), f"$P_F$ = {target}", "Required $F_o$")
    save(figure, folder / "cement-overdesign.png")

    figure, grid = panels(1, 3)
    for axes, target in zip(grid, (0.1, 0.01, 0.001), strict=True):
        against_length(
            axes,
            lambda length, cov, p=target: allowable_percent(cases[length, cov], cov, p),
            f"$P_F$ = {target}",
            "Allowable percent defective (%)",
        )
    save(figure, folder / "cement-defective.png")


def tabulate(cases):
    print("θ/B   COV   mean/(2+π)   99 %/(2+π)   F_o 0.01, 0.001   % defective 0.1, 0.01, 0.001   deep, at boundary")
    for (length, cov), case in cases.items():
        ratios = [case[f"nc_{bound}_{statistic}"] / PRANDTL for statistic in ("mean", "99") for bound in BOUNDS]
        factors = [required_factor(case, target) for target in (0.01, 0.001)]
        percents = [allowable_percent(case, cov, target) for target in (0.1, 0.01, 0.001)]
        numbers = " ".join(f"{number:6.2f}" for number in (*ratios, *factors, *percents))
        print(f"{length:<5} {cov:<4} {numbers} {case['deep_mechanisms']:4} {case['mechanisms_at_boundary']:4}")


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    study = read(sys.argv[1])
    tabulate(study)
    draw(study, Path(sys.argv[2]))
