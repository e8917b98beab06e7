"""Next year's reviewer: other libraries, a later Shosa, and what a policy accepts of them."""

import json
import sys
from importlib.metadata import version

import pytest
from packaging.requirements import Requirement

from shosa import InputError, ProjectResult, Registry, review_reports, write_requirements
from shosa.base.files import MemoryFiles
from shosa.cli import main
from shosa.cli.recomputation import recomputation_lines
from shosa.report import compose
from shosa.report.html import Renderer
from shosa.report.limits import Limits
from shosa.review.recompute import supervise
from shosa.review.recompute.examine import examine
from shosa.review.recompute.moved import what_holds
from support import run_text
from support.authority import holder
from support.reports import PROJECT, THRUSTS, install_walls, signed

FILES = {"project.toml": PROJECT.encode(), "data/荷重.txt": THRUSTS}
TEMPLATE = """<html lang="en"><style>{{ fonts }} body { font-family: "Shosa Sans" }</style>
<div id="signature-prepared" style="height: 2cm"></div>
<p>{{ result.checks[0].verdict.value }}: F = {{ result.checks[0].values.safety_factor.value }}</p>"""
RULE = '[[rules]]\nrule = "safety_factor"\nat_least = 1.2\n'


@pytest.fixture(autouse=True)
def office(tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(install_walls(tmp_path / "plugin"))
    monkeypatch.chdir(tmp_path)
    (tmp_path / "templates").mkdir()
    (tmp_path / "templates" / "report.html").write_text(TEMPLATE.replace(".values.", '["values"].'))
    monkeypatch.setattr("shosa.review.recompute.recompute_report", lambda content, *_, **__: examined(content))


def examined(content):
    return examine(content, Limits(), templates="templates")


def today():
    return run_text(PROJECT, FILES)


def earlier(factor=1.5, verdict="pass", edit=lambda check: None):
    """The result of an earlier version of the plugin. Today's factor is 1.5."""
    data = json.loads(today().to_json())
    [check], plugins = data["checks"], data["provenance"]["plugins"]
    next(plugin for plugin in plugins if plugin["name"] == "walls")["version"] = "0.9"
    check["values"]["safety_factor"]["value"] = check["criteria"][0]["demand"] = factor
    check["validity"], check["verdict"], data["verdict"] = ["Worded otherwise."], verdict, verdict
    edit(check)
    return ProjectResult.from_json(json.dumps(data))


def report(result):
    return compose.compose_pdf(result, MemoryFiles(FILES), Renderer(Registry(), "en", "templates"))


def by_other_libraries(monkeypatch, change):
    honest = Renderer.render
    with monkeypatch.context() as patch:
        patch.setattr(compose, "layout_versions", lambda: {"weasyprint": "1.0"})
        patch.setattr(Renderer, "render", lambda *given, **named: change(honest(*given, **named)))
        return report(today())


def reviewed(tmp_path, content, settings, rule=RULE, **options):
    (tmp_path / "a.pdf").write_bytes(content)
    (tmp_path / "policy.toml").write_text(f"format = 1\n[policy]\n{settings}\n{rule}")
    return review_reports("a.pdf", policy="policy.toml", **options).reports[0]


def subjects(found):
    return [str(finding.subject) for finding in found.breaches]


def test_other_libraries_pass_unless_the_policy_wants_identical_pages(tmp_path, monkeypatch):
    content = by_other_libraries(monkeypatch, lambda html: html.replace("<p>", '<p style="margin-top: 30px">'))
    found = reviewed(tmp_path, content, "recompute = true")
    assert (found.passed, found.recomputed) == (True, True)
    assert (found.recomputation.numbers.status, found.recomputation.pages.status) == ("confirmed", "equivalent")
    assert "made with weasyprint 1.0" in found.recomputation.notes[0]
    assert subjects(reviewed(tmp_path, content, 'pages = "identical"')) == ["Recomputation: pages"]


def test_a_patch_is_a_breach_whatever_the_libraries_and_the_policy(tmp_path, monkeypatch):
    patch = '<span style="position: absolute; background: white">9.9</span>'
    content = by_other_libraries(monkeypatch, lambda html: html.replace("F = ", "F = " + patch))
    found = reviewed(tmp_path, content, 'numbers = "verdicts_stand"\npages = "unconfirmed"')
    assert (subjects(found), found.recomputation.status) == (["Recomputation: pages"], "differs")
    assert found.recomputation.numbers.status == "confirmed" and "painted over" in found.breaches[0].remark


@pytest.mark.parametrize(
    ("change", "status"),
    [
        ({}, "values_agree"),
        ({"factor": 1.501}, "values_agree"),
        ({"factor": 1.6}, "verdicts_stand"),
        ({"edit": lambda check: check["criteria"][0].update(limit=1.0)}, "verdicts_stand"),
        ({"edit": lambda check: check["values"].update(gone={"value": 1.0})}, "verdicts_stand"),
        ({"verdict": "fail"}, "unconfirmed"),
        ({"edit": lambda check: check["inputs"][0].update(typed="200")}, "unconfirmed"),
        ({"edit": lambda check: check.update(check="walls.other")}, "unconfirmed"),
        ({"edit": lambda check: check.update(title="Another wall")}, "unconfirmed"),
    ],
)
def test_what_holds_of_another_versions_result(change, status):
    assert what_holds(earlier(**change), today()) == status


def test_verify_says_which_verdicts_stand_and_which_values_moved():
    lines = recomputation_lines(examined(report(earlier(1.1, "fail"))))
    assert lines[1:4] == [
        "Numbers: not confirmed.",
        "  Check 'wall': the verdict 'fail' does NOT stand, and is 'pass' today. Moved: safety_factor 1.1 → 1.5.",
        "Pages: identical.",
    ]


def test_the_policy_chooses_what_is_enough_and_todays_figures_must_meet_it_too(tmp_path):
    content = report(earlier(1.6))
    assert subjects(reviewed(tmp_path, content, 'numbers = "values_agree"')) == ["Recomputation: numbers"]
    found = reviewed(tmp_path, content, 'numbers = "verdicts_stand"', output="review.html", language="ja")
    assert (found.passed, found.recomputed) == (True, False)
    assert "safety_factor 1.6 → 1.5" in (tmp_path / "review.html").read_text(encoding="utf-8")
    rule = '[[rules]]\nrule = "value"\nkey = "safety_factor"\nat_least = 1.55\n'
    [breach] = reviewed(tmp_path, content, 'numbers = "verdicts_stand"', rule).breaches
    assert (breach.value, str(breach.remark)[:18]) == (1.5, "By today's figures")


def test_the_authors_environment_as_a_requirements_file(tmp_path):
    write_requirements(report(today()), "wanted.txt")
    lines = (tmp_path / "wanted.txt").read_text().splitlines()
    pins = {need.name: str(need.specifier) for need in (Requirement(line) for line in lines if line[0] != "#")}
    # Direct needs, those of WeasyPrint, and the plugin. Not the tools that happen to be installed.
    assert {name: pins[name] for name in ("shosa", "weasyprint", "matplotlib", "tinycss2", "walls-for-tests")} == {
        name: f"=={version(name)}" for name in ("shosa", "weasyprint", "matplotlib", "tinycss2", "walls-for-tests")
    }
    assert "pytest" not in pins and f"Python {sys.version.split()[0]}" in lines[1]
    with pytest.raises(InputError, match=r"must end in \.txt"):
        write_requirements(b"", "report.pdf")


def test_a_report_cannot_give_pip_orders(tmp_path, monkeypatch):
    hostile = {"--pre": "1", "a": "1\n--pre", "b": "1 --hash=x", "c @ file:x": "1", "d": "1.whl", "e\\": "\\"}
    monkeypatch.setattr(compose, "installed_environment", lambda _: hostile)
    write_requirements(report(today()), "wanted.txt")
    lines = (tmp_path / "wanted.txt").read_text().splitlines()
    assert sum("Left out" in line for line in lines) == len(hostile)
    assert all(line.endswith(".") if line[0] == "#" else Requirement(line).url is None for line in lines)


@pytest.mark.parametrize("words", ["verify a.pdf --requirements wanted.txt", "review a.pdf --policy policy.toml"])
def test_a_recomputation_that_breaks_off_does_not_exit_1(tmp_path, monkeypatch, words):
    person = holder(tmp_path, "A")
    reviewed(tmp_path, signed(report(today()), person), "")
    monkeypatch.setattr("shosa.review.recompute.recompute_report", supervise.recompute_report)
    monkeypatch.setenv("PYTHONHOME", str(tmp_path))
    monkeypatch.setattr(sys, "argv", ["shosa", *words.split(), "--recompute", "--trust", str(person.pem)])
    with pytest.raises(SystemExit, match="3"):
        main()
    assert (tmp_path / "wanted.txt").exists() == words.startswith("verify")
