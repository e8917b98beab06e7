"""A report of a version with a known fault, verified and reviewed once the fault is mended."""

import sys
from dataclasses import replace
from importlib.metadata import version
from types import SimpleNamespace

import pytest
from packaging.version import Version
from typer.testing import CliRunner

from shosa import Limits, Registry, review_reports, verify_report, write_report
from shosa.checks import Advisory, CheckResult
from shosa.cli import app
from shosa.review.recompute.examine import examine
from support import HEADER

# Version 1.0 leaves out the uplift.
PLUGIN = """
from shosa.checks import *

class Inputs(InputModel):
    weight: Ratio = entry("Weight")
    uplift: Ratio | None = entry("Uplift", default=None)
    required: Ratio | None = entry("Required", default=None)

@check("dam.sliding", title="Sliding", citation=Citation(authors="Tests", title="Invented"), validity=["None."])
def sliding(inputs: Inputs, sheet: Sheet) -> None:
    weight = inputs.weight - ((inputs.uplift or 0) if MENDED else 0)
    factor = sheet.value("F", "F", weight, name="safety_factor", source="Invented")
    if inputs.required:
        sheet.require_at_least("Sliding", factor, inputs.required)

@hookimpl
def shosa_checks():
    return [sliding]

@hookimpl
def shosa_advisories():
    wording = {"fault": "Uplift was left out.", "inputs": "Dams with uplift."}
    affects = lambda result: "uplift" in result.input_values
    return [Advisory(id="dam.uplift", checks=("dam.sliding",), fixed_in="1.1", affects=affects, **wording)] * MENDED
"""
CHECKS = {
    "dry": "weight = 2\nrequired = 1.2",
    "ample": "weight = 2\nuplift = 0.1\nrequired = 1.2",
    "unsafe": "weight = 2\nuplift = 0.9\nrequired = 1.2",
    "unjudged": "weight = 2\nuplift = 0.9",
    "source": "weight = 2\nuplift = 0.5\nrequired = 1.2",
    "follower": 'weight = { result = "source.safety_factor" }\nrequired = 1.8',
}


@pytest.fixture(scope="module")
def reports(tmp_path_factory):
    folder = tmp_path_factory.mktemp("dam")
    about = folder / "dam.dist-info"
    about.mkdir()
    (about / "entry_points.txt").write_text("[shosa]\ndam = dam_for_tests\n")
    (folder / "bare").mkdir()
    (folder / "bare" / "report.html").write_text("<title>Dam</title><p>{{ result.verdict }}")
    tables = (f'[[checks]]\nid = "{id}"\ncheck = "dam.sliding"\n{keys}\n' for id, keys in CHECKS.items())
    (folder / "dam.toml").write_text(HEADER + "".join(tables))
    (folder / "policy.toml").write_text('format = 1\n[[rules]]\nrule = "safety_factor"\nat_least = 1.2')
    with pytest.MonkeyPatch.context() as patch:
        patch.syspath_prepend(folder)
        patch.setenv("PYTHONPATH", str(folder))
        patch.setattr(sys, "dont_write_bytecode", True)
        for number in ("1.0", "1.1"):
            (about / "METADATA").write_text(f"Name: dam\nVersion: {number}\n")
            (folder / "dam_for_tests.py").write_text(PLUGIN.replace("MENDED", str(number == "1.1")))
            sys.modules.pop("dam_for_tests", None)
            write_report(folder / "dam.toml", folder / f"{number}.pdf", templates=folder / "bare")
        yield SimpleNamespace(old=folder / "1.0.pdf", new=folder / "1.1.pdf", policy=folder / "policy.toml")


def test_verify_names_an_advisory_for_the_affected_inputs_of_the_faulty_version_alone(reports):
    assert [notice.check for notice in verify_report(reports.old).advisories] == [
        "ample",
        "unsafe",
        "unjudged",
        "source",
    ]
    assert verify_report(reports.new).advisories == ()
    printed = CliRunner().invoke(app, ["verify", str(reports.old)]).stdout
    assert "Advisory dam.uplift applies to check 'unsafe': Uplift was left out. Affected: Dams with uplift." in printed


def test_review_clears_an_advisory_only_where_the_verdict_stands_today(reports):
    review = review_reports(reports.old, policy=reports.policy)
    (report,) = review.reports
    assert [finding.check for finding in report.cleared_advisories] == ["ample"]
    remarks = {finding.check: str(finding.remark) for finding in report.breaches}
    assert (list(remarks), review.passed, report.recomputed) == (["unsafe", "unjudged", "source"], False, False)
    assert remarks["unsafe"].endswith("This one is 'fail'.")
    assert remarks["unjudged"].endswith("safety_factor is 1.1, against ≥ 1.2.")
    assert "one that depends on it" in remarks["source"]


def test_an_advisory_that_cannot_be_recomputed_is_a_breach(reports):
    review = review_reports(reports.old, policy=reports.policy, limits=Limits(seconds=0.01))
    assert [finding.check for finding in review.reports[0].breaches] == ["ample", "unsafe", "unjudged", "source"]
    assert "could not be recomputed today. The results and pages: stopped" in str(review.reports[0].breaches[0].remark)


def test_an_honest_older_report_is_not_said_to_differ(reports):
    outcome = examine(reports.old.read_bytes(), Limits(), with_pages=False)
    assert (outcome.status, outcome.standing) == ("unconfirmed", ("dry", "ample", "unjudged"))


ADVISORY = Advisory(id="a.b", checks=("dam.sliding",), since="1.2", fixed_in="1.10", fault="Wrong.", inputs="All.")
RESULT = CheckResult(id="a", check="dam.sliding", verdict="pass")


@pytest.mark.parametrize(
    ("number", "applies"),
    [("1.1", False), ("1.2", True), ("1.9", True), ("1.10rc1", True), ("1.10", False), ("", True), ("new", True)],
)
def test_the_versions_of_an_advisory(number, applies):
    assert ADVISORY.applies_to(RESULT, number) is applies


def test_an_advisory_keeps_to_its_checks_and_applies_when_it_cannot_tell():
    assert not replace(ADVISORY, checks=("dam.other",)).applies_to(RESULT, "1.2")
    assert replace(ADVISORY, affects=lambda result: result.values["absent"]).applies_to(RESULT, "1.2")


def test_every_built_in_advisory_names_real_checks_and_a_version_that_exists():
    registry = Registry()
    declared = [item for plugin, item in registry.offered("shosa_advisories", Advisory) if plugin != "dam"]
    assert declared
    for advisory in declared:
        assert set(advisory.checks) <= set(registry.check_ids)
        assert Version(advisory.fixed_in) <= Version(version("shosa"))
