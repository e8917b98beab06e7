"""The whole `shosa report` command against a bare WeasyPrint process on the same finished HTML."""

import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import pypdf

TARGET = 3.0
ROUNDS = 3
# (language, checks). With one check, start-up counts for most.
CASES = (("en", 1), ("ja", 4))

CHECK = """
[[checks]]
id = "section-{number}"
check = "embankment.base_failure"
fill_height = {height}
side_slope = 1.8
clay_thickness = 12
fill_unit_weight = {{ mean = 19, cov = 0.05 }}
undrained_strength = {{ mean = 25, cov = 0.25 }}
required_safety_factor = 1.3
"""
BARE = "import weasyprint; weasyprint.HTML('report.html').write_pdf('bare.pdf')"


def seconds(folder, *words):
    start = time.perf_counter()
    subprocess.run([sys.executable, *words], cwd=folder, check=True, stdout=subprocess.DEVNULL)
    return time.perf_counter() - start


def compare(folder, language, checks):
    sections = "".join(CHECK.format(number=number + 1, height=3 + number / 4) for number in range(checks))
    (folder / "project.toml").write_text(f'format = 1\n[project]\ntitle = "Invented embankment"\n{sections}')
    report = ("-m", "shosa", "report", "project.toml", "--no-cache", "--language", language, "-o")
    seconds(folder, *report, "report.html")
    # In turn, so that a busy machine slows both alike.
    rounds = [(seconds(folder, *report, "report.pdf"), seconds(folder, "-c", BARE)) for _ in range(ROUNDS)]
    whole, bare = map(statistics.median, zip(*rounds, strict=True))
    pages = len(pypdf.PdfReader(folder / "report.pdf").pages)
    print(
        f"{checks} check(s), {language}, {pages} pages: shosa report {whole:.2f} s, bare WeasyPrint {bare:.2f} s, "
        f"ratio {whole / bare:.2f} (target: at most {TARGET:g})"
    )
    return whole / bare <= TARGET


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        met = [compare(Path(name), *case) for case in CASES]
    sys.exit(0 if all(met) else 1)
