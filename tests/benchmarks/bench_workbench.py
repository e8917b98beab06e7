"""From an edit of a slope in the browser to its new sheet, against `shosa report -o page.html`.

Give the `shosa` command of another version as an argument to compare with that one.
"""

import statistics
import sys
import tempfile
from pathlib import Path

from shosa import starter_project

sys.path.insert(0, str(Path(__file__).parents[1]))
from support.timing import AS_INSTALLED, SHOSA, median_seconds
from support.workbench import chromium, served

TARGET = 0.1
ROUNDS = 7
# Timed in the page, from the key Enter to the frame's load event.
EDIT = """(value) => new Promise((resolve) => {
  const box = document.getElementById("box:section.ground[3][1]"), start = performance.now();
  document.getElementById("sheet").addEventListener("load", () => resolve(performance.now() - start), { once: true });
  box.value = value;
  box.dispatchEvent(new InputEvent("input", { bubbles: true }));
  box.dispatchEvent(new KeyboardEvent("keydown", { key: "Enter", bubbles: true }));
})"""


def compare(command, folder, name, text):
    (folder / "project.toml").write_text(text, encoding="utf-8")
    (report,) = median_seconds([(*command, "report", "project.toml", "--no-cache", "-o", "page.html")], folder, 3)
    (folder / "page.html").unlink()
    with served(folder, "--no-cache", env=AS_INSTALLED) as bench, chromium() as browser:
        page = browser.new_page()
        page.goto(bench.address)
        page.locator("#sheet:not([data-loading])").wait_for(timeout=300_000)
        page.wait_for_timeout(2000)  # For the helper that draws figures to start.
        edits = []
        for number in range(ROUNDS):
            page.wait_for_timeout(1000)
            edits.append(page.evaluate(EDIT, f"{32 + number / 4}") / 1000)
    edit = statistics.median(edits)
    print(f"{name}: edit {edit:.2f} s, shosa report {report:.2f} s, ratio {edit / report:.3f} (target {TARGET:g})")
    return edit / report <= TARGET


if __name__ == "__main__":
    example = starter_project("slope.stability")
    plain = "\n".join(line for line in example.split("\n") if not line.startswith(("reliability", "target_")))
    with tempfile.TemporaryDirectory() as scratch:
        command = sys.argv[1:] or SHOSA
        cases = {"A Bishop search": plain, "With 20,000 samples": example}
        met = [compare(command, Path(scratch), name, text) for name, text in cases.items()]
    sys.exit(0 if all(met) else 1)
