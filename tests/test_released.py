"""What users stored with a release opens whole in every later one. The files are never rewritten."""

import pytest

from shosa import ProjectResult, Registry, check_project, read_report, review_reports, verify_report
from shosa.checks import InputContext
from shosa.project.document import read_document
from shosa.project.execute import ValidInputs, validate
from shosa.project.files import MemoryFiles
from support import ROOT, values

pytestmark = pytest.mark.parametrize("folder", sorted((ROOT / "tests/released").iterdir()), ids=lambda path: path.name)


def test_the_inputs_of_every_check_are_still_accepted(folder):
    registry = Registry()
    document = read_document((folder / "every-check.toml").read_bytes(), "every-check.toml", registry)
    assert (document.problems, len(document.entries) >= 18) == ((), True)
    for entry in document.entries:
        outcome = validate(entry, entry.typed, InputContext(files=MemoryFiles({}), registry=registry))
        assert isinstance(outcome, ValidInputs), outcome


def test_a_result_opens_and_its_project_still_gives_its_values(folder):
    stored = ProjectResult.from_json((folder / "result.json").read_bytes())
    now = values(check_project(folder / "project.toml").checks[0])
    assert {name: now[name] for name in stored.checks[0].values} == pytest.approx(values(stored.checks[0]), rel=1e-6)


def test_a_signed_report_opens_and_verifies(folder):
    contents = read_report(folder / "report.pdf")
    assert contents.result == ProjectResult.from_json((folder / "result.json").read_bytes())
    assert contents.files == {name: (folder / name).read_bytes() for name in ("project.toml", "clay-strengths.csv")}
    verification = verify_report(folder / "report.pdf", trust=[folder / "signers.crt"])
    assert (verification.status, len(verification.signatures)) == ("trusted", 3)


def test_a_policy_still_passes_its_report(folder):
    review = review_reports(folder / "report.pdf", policy=folder / "policy.toml", trust=folder / "signers.crt")
    assert review.passed, review.to_json()
