import pytest

from shosa import Registry
from shosa.review import ReviewedReport
from shosa.review.judging import Judge
from shosa.review.policy import read_policy
from shosa.review.verification import Verification
from support import project_text, run_text

# Matsuo & Kuroda's case study, whose safety factor is 1.47 at 3 m and 1.11 at 4 m.
FILL = {
    "fill_height": 3,
    "side_slope": 1.8,
    "clay_thickness": 12,
    "fill_unit_weight": {"mean": "1.95 tf/m3", "cov": 0.0806},
    "undrained_strength": {"mean": "1.55 tf/m2", "cov": 0.377},
    "required_safety_factor": 1.3,
}


@pytest.fixture(scope="session")
def registry():
    return Registry()


@pytest.fixture(scope="session")
def fill_text():
    return lambda **changes: project_text("embankment.base_failure", **(FILL | changes))


@pytest.fixture(scope="session")
def fill(fill_text, registry):
    return lambda **changes: run_text(fill_text(**changes), registry=registry)


@pytest.fixture
def policy_file(tmp_path):
    def write(*rules, head="format = 1\n"):
        path = tmp_path / "policy.toml"
        path.write_text(head + "".join(f"[[rules]]\n{rule}\n" for rule in rules), encoding="utf-8")
        return path

    return write


class Judged:
    def __init__(self, findings, unmatched):
        self.findings, self.unmatched = findings, unmatched
        self.breaches = [(str(item.subject), *map(str, item.printed)) for item in findings if not item.met]
        self.remarks = " ".join(str(item.remark) for item in findings if item.remark and not item.met)
        self.complies = bool(findings) and not self.breaches and not unmatched


@pytest.fixture
def judge(policy_file, registry):
    """Applies one rule to results, with no PDF in between."""

    def apply(rule, *results, signatures=(), registry=registry):
        judge = Judge(read_policy(policy_file(rule), registry), registry)
        verification = Verification(sha256=None, status="trusted", signatures=signatures)
        reports = [ReviewedReport(checks=r.checks, result=r, verification=verification, files={}) for r in results]
        return Judged([finding for report in reports for finding in judge.findings(report)], list(judge.unmatched()))

    return apply
