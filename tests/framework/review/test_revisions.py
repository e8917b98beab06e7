import json
from typing import Annotated, Any

import pytest
from pydantic import AfterValidator
from typer.testing import CliRunner

from shosa import InputError
from shosa.checks import Column, InputContext, InputModel
from shosa.cli import app
from shosa.review import diff
from support import HEADER, project_text
from support.plugins import make_check, registry_of


@pytest.fixture
def revisions(tmp_path):
    def write(old, new):
        for name, text in (("old", old), ("new", new)):
            (tmp_path / name).mkdir(exist_ok=True)
            (tmp_path / name / "project.toml").write_text(text, encoding="utf-8")
        return tmp_path / "old/project.toml", tmp_path / "new/project.toml"

    return write


def listed(found, *kinds):
    return {(item.check, item.key): (item.old, item.new) for item in found.changes if item.kind in kinds}


def test_inputs_results_and_verdicts(revisions, fill_text):
    found = diff(*revisions(fill_text(), fill_text(fill_height=4, crest_width=5)))
    assert listed(found, "input") == {("a", "fill_height"): (3, 4), ("a", "crest_width"): (None, 5)}
    assert listed(found, "value")["a", "safety_factor"] == pytest.approx((1.47, 1.11), abs=0.005)
    assert listed(found, "criterion") == {("a", "Base failure: safety factor"): ("met", "missed")}
    assert listed(found, "verdict") == {("a", "verdict"): ("pass", "fail"), (None, "verdict"): ("pass", "fail")}
    assert [key.startswith("The crest is 5 m") for _, key in listed(found, "warning")] == [True]


def test_another_way_of_typing_the_same_is_no_change(revisions, fill_text):
    strength = {"mean": 1.55 * 9.80665, "sd": 0.377 * 1.55 * 9.80665}
    retyped = "# Checked again\n" + fill_text(fill_height="300 cm", undrained_strength={"use": "clay"})
    retyped += f"[define.clay]\nmean = {strength['mean']}\nsd = {strength['sd']}\n"
    assert diff(*revisions(fill_text(), retyped)).changes == ()


def test_a_relaxed_criterion_and_a_smaller_scatter(revisions, fill_text):
    changed = fill_text(required_safety_factor=1.1, undrained_strength={"mean": "1.55 tf/m2", "cov": 0.2})
    found = diff(*revisions(fill_text(), changed.replace("[project]", '[project]\nrevision = "B"')))
    assert listed(found, "project", "input", "criterion") == {
        (None, "revision"): (None, "B"),
        ("a", "undrained_strength.cov"): pytest.approx((0.377, 0.2)),
        ("a", "required_safety_factor"): (1.3, 1.1),
        ("a", "Base failure: safety factor (limit)"): (1.3, 1.1),
    }


def test_one_changed_test_among_many(revisions, fill_text):
    tests = [30.0 + n % 7 for n in range(300)]
    texts = [fill_text(undrained_strength=None, unconfined_strengths=qu) for qu in (tests, [*tests[:-1], 90])]
    assert listed(diff(*revisions(*texts)), "input") == {("a", "unconfined_strengths[300]"): (35, 90)}


def test_checks_added_and_removed(revisions, fill_text):
    kept = fill_text(id="kept").removeprefix(HEADER)
    found = diff(*revisions(fill_text(id="failing", fill_height=4) + kept, HEADER + kept + kept.replace("kept", "b")))
    assert [(item.check, item.old, item.new) for item in found.changes] == [
        ("b", None, "embankment.base_failure"),
        ("b", None, "pass"),
        ("failing", "embankment.base_failure", None),
        ("failing", "fail", None),
        (None, "fail", "pass"),
    ]


class Log:
    def __init__(self, typed, info):
        self.depth = float(InputContext.of(info).files.read(typed["files"][0]))

    def describe(self):
        return "one borehole"


class LogInputs(InputModel):
    log: Annotated[Any, AfterValidator(lambda typed, info: Log(typed, info))]


def test_data_files_their_selection_and_tables(revisions):
    registry = registry_of(
        make_check(
            lambda inputs, sheet: sheet.table("Depths", [Column(heading="z")], [[0], [inputs.log.depth]]), LogInputs
        )
    )
    old, new = revisions(*(project_text("test.probe", log={"files": ["z.txt"], "hole": hole}) for hole in "AB"))
    old.with_name("z.txt").write_text("5")
    new.with_name("z.txt").write_text("6")
    found = diff(old, new, registry=registry)
    assert [(item.kind, item.key) for item in found.changes] == [
        ("file", "z.txt"),
        ("input", "log.hole (as typed)"),
        ("table", "Depths"),
    ]
    assert found.changes[2].new == "2 rows, 1 changed"


def test_a_mistake_says_which_revision_it_is_in(revisions, fill_text, tmp_path):
    old, new = revisions(fill_text(), fill_text(fill_height=-1))
    with pytest.raises(InputError, match=r"new.project\.toml: check 'a': fill_height"):
        diff(old, new)
    new.write_bytes(b"\x81\x00\xff\x81 ")
    with pytest.raises(InputError) as caught:
        diff(old, new)
    assert str(caught.value).startswith(str(new)) and str(caught.value).count("project.toml") == 1
    (tmp_path / "a.pdf").write_text("x")
    for other, message in [("a.pdf", r"a\.pdf: .*not a PDF"), ("a.html", "give a PDF report"), ("b.toml", "no such")]:
        with pytest.raises(InputError, match=message):
            diff(old, tmp_path / other)


def test_the_command(revisions, fill_text):
    old, new = map(str, revisions(fill_text(), fill_text(fill_height=3.00001)))
    run = CliRunner().invoke(app, ["diff", old, new])
    assert run.exit_code == 0
    assert "input fill_height 3 m 3.00001 m" in " ".join(run.stdout.split())
    run = CliRunner().invoke(app, ["diff", old, new, "--json", "--exit-code"])
    assert (run.exit_code, json.loads(run.stdout)["changes"][0]["key"]) == (1, "fill_height")
    run = CliRunner().invoke(app, ["diff", old, old, "--exit-code"])
    assert (run.exit_code, run.stdout.splitlines()[-1]) == (0, "No changes.")
