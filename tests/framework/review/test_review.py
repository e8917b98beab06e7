"""Reviews of real, signed PDFs."""

import csv
import hashlib
import json
import shutil
from types import SimpleNamespace

import pytest
from typer.testing import CliRunner

from shosa import InputError, ProjectResult
from shosa.base.files import DiskFiles
from shosa.cli import app
from shosa.project.run import check_files
from shosa.report.compose import compose_pdf
from shosa.report.html import Renderer
from shosa.review import Review, diff, review_reports
from shosa.review.recompute.examine import examine
from shosa.review.verify import verify_report
from shosa.signing.keys import generate_key
from shosa.signing.sign import sign_report
from shosa.signing.write import write_report
from support import ROOT

FACTOR = 'rule = "safety_factor"\nat_least = 1.3'
ROLES = ("prepared", "checked", "approved")


@pytest.fixture(scope="module")
def office(tmp_path_factory, fill_text, registry):
    folder = tmp_path_factory.mktemp("office")
    (folder / "trust").mkdir()
    # Pages are slow to lay out, and a review does not read them.
    (folder / "bare").mkdir()
    (folder / "bare/report.html").write_text(
        '{% extends "base.html" %}{% import "parts.html" as parts %}'
        "{% block body %}{{ parts.signature_boxes() }}{% endblock %}"
    )
    for role in ROLES:
        shutil.move(generate_key(f"Example {role}", folder / f"{role}.p12", passphrase=""), folder / "trust")
    (folder / "sound.toml").write_text(fill_text(undrained_strength={"mean": 20, "cov": 0.2}))
    write_report(folder / "sound.toml", folder / "draft.pdf", templates=folder / "bare", registry=registry)
    shutil.copy(folder / "draft.pdf", folder / "sound.pdf")

    def sign(path, roles=ROLES):
        for role in roles:
            sign_report(path, key=folder / f"{role}.p12", role=role, passphrase="")
        return path

    def forge(path, text, edit=str):
        """A report whose attached result has been through `edit`."""
        (folder / "other.toml").write_text(text, encoding="utf-8")
        files = DiskFiles(folder)
        result = ProjectResult.from_json(edit(check_files(files, "other.toml", registry=registry).to_json()))
        path.write_bytes(compose_pdf(result, files, Renderer(registry, "en", folder / "bare")))
        return path

    return SimpleNamespace(
        folder=folder,
        sound=sign(folder / "sound.pdf"),
        draft=folder / "draft.pdf",
        trust=folder / "trust",
        sign=sign,
        forge=forge,
    )


@pytest.fixture(autouse=True)
def _recompute_in_this_process(monkeypatch):
    """The recomputation's own process costs seconds to start, and has its own tests."""
    monkeypatch.setattr(
        "shosa.review.recompute.recompute_report",
        lambda content, limits, templates, jobs, **more: examine(
            content, limits, templates=templates, jobs=jobs, **more
        ),
    )


def breached(review):
    return [[finding.rule for finding in report.breaches] for report in review.reports]


def test_a_sound_report_meets_the_example_policy_and_is_recomputed(office):
    options = (
        "--policy",
        ROOT / "examples/policy.toml",
        "--trust",
        office.trust,
        "--templates",
        office.folder / "bare",
    )
    run = CliRunner().invoke(app, ["review", *map(str, (office.sound, *options)), "--json"])
    review = Review.model_validate_json(run.stdout)
    assert (review.reports[0].breaches, review.notes, run.exit_code) == ((), (), 0)
    (report,) = review.reports
    assert report.recomputed
    assert report.sha256 == hashlib.sha256(office.sound.read_bytes()).hexdigest()
    assert [signer.role for signer in report.signers] == list(ROLES)


def test_only_a_recomputation_catches_a_result_edited_before_signing(office, fill_text, policy_file, tmp_path):
    def edit(text):
        result = json.loads(text)
        result["checks"][0]["values"]["safety_factor"]["value"] = 1.5
        return json.dumps(result)

    forged = office.forge(tmp_path / "forged.pdf", fill_text(fill_height=4, required_safety_factor=None), edit)
    options = {"policy": policy_file(FACTOR), "trust": office.trust, "templates": office.folder / "bare"}
    believed = review_reports(office.sign(forged, ["prepared"]), **options)
    assert believed.passed
    assert not believed.reports[0].recomputed
    assert "Not recomputed" in str(believed.notes[0])
    (breach,) = review_reports(forged, recompute=True, **options).reports[0].breaches
    assert (breach.rule, str(breach.value)) == ("recompute", "differs from the report")
    assert "safety_factor" in breach.remark


def test_a_folder_goes_on_past_bad_reports_and_passes_none_of_them(office, fill_text, policy_file, tmp_path):
    folder = tmp_path / "提出 書類"
    (folder / "later").mkdir(parents=True)
    content = office.sound.read_bytes()
    (folder / "1.pdf").write_bytes(b"")
    (folder / "2.pdf").write_bytes(content[:5000])
    (folder / "3.PDF").write_bytes(content.replace(b"%PDF-1.7", b"%PDF-1.6", 1))
    office.sign(office.forge(folder / "4.pdf", fill_text(fill_height=4)), ["prepared"])
    (folder / "5.pdf").symlink_to(tmp_path / "gone.pdf")
    (folder / "later/6.pdf").write_bytes(content)
    (folder / "._1.pdf").write_bytes(b"left by macOS")
    review = review_reports([folder, folder / "later"], policy=policy_file(FACTOR))
    unread = ["readable"]
    assert breached(review) == [unread, unread, ["integrity"], ["verdict", "safety_factor"], unread, []]
    assert not review.passed


def test_once_trust_is_given_a_draft_or_a_stranger_is_a_breach(office, policy_file):
    policy, both = policy_file(FACTOR), [office.draft, office.sound]
    assert review_reports(both, policy=policy).passed
    assert breached(review_reports(both, policy=policy, trust=office.trust / "prepared.pem")) == [["integrity"]] * 2
    assert breached(review_reports(both, policy=policy_file('rule = "signatures"'))) == [["signatures"] * 3] * 2


def test_a_rule_that_matches_nothing_fails_the_review_but_not_the_report(office, policy_file):
    policy = policy_file(FACTOR, 'rule = "samples"\nat_least = 100')
    run = CliRunner().invoke(app, ["review", str(office.draft), "--policy", str(policy)])
    assert run.exit_code == 1
    assert "draft.pdf: complies" in run.stdout
    assert "Rule 'samples' matches nothing" in run.stdout


def test_a_report_cannot_plant_a_formula_or_control_the_terminal(office, fill_text, policy_file, tmp_path):
    title = ' =HYPERLINK("x");+1\n-2'
    text = fill_text(id="@盛土\x1b[2J", fill_height=4).replace('"Test"', json.dumps(title))
    report, register = office.forge(tmp_path / "a.pdf", text), tmp_path / "register.csv"
    run = CliRunner().invoke(app, ["review", str(report), "--policy", str(policy_file(FACTOR)), "-o", str(register)])
    assert run.exit_code == 1
    assert "\x1b" not in run.stdout
    assert "safety_factor @盛土 [2J safety_factor 1.111 ≥ 1.3" in " ".join(run.stdout.split())
    assert register.read_bytes().startswith(b"\xef\xbb\xbf")
    rows = list(csv.DictReader(register.read_text(encoding="utf-8-sig").splitlines()))
    (row,) = (row for row in rows if row["subject"] == "safety_factor")
    assert (row["project"], row["check"]) == ("' =HYPERLINK(\"x\");'+1 -2", "'@盛土 [2J")
    assert (float(row["value"]), row["limit"], row["met"]) == (pytest.approx(1.111, abs=5e-4), "1.3", "no")


def test_the_pdf_can_be_written_again_until_it_is_signed(office, policy_file, tmp_path):
    folder = tmp_path / "reports"
    folder.mkdir()
    shutil.copy(office.sound, folder)
    options = {"policy": policy_file(FACTOR), "output": folder / "review.pdf"}
    for language in ("en", "ja"):
        assert breached(review_reports(folder, language=language, **options)) == [[]]
    assert verify_report(office.sign(folder / "review.pdf", ["checked"]), trust=[office.trust]).passed
    for precious in ("review.pdf", "sound.pdf"):
        with pytest.raises(InputError, match="was kept"):
            review_reports(folder, **(options | {"output": folder / precious}))


def test_the_page_names_the_rule_check_value_and_limit(office, fill_text, policy_file, tmp_path):
    report = office.forge(tmp_path / "a.pdf", fill_text(id="<b>km 2", fill_height=4, required_safety_factor=1))
    policy = policy_file(FACTOR + '\nid = "clause 4.2"')
    review_reports(report, policy=policy, output=tmp_path / "review.html", language="ja")
    page = (tmp_path / "review.html").read_text(encoding="utf-8").partition("<body>")[2]
    for words in (
        "clause 4.2",
        "&lt;b&gt;km 2",
        "1.111",
        "≥ 1.3",
        "不適合",
        "再計算は行っていない",
        "審査基準より緩い",
    ):
        assert words in page


def test_bad_arguments(office, policy_file, tmp_path):
    for reports, options, message in [
        (tmp_path / "absent.pdf", {}, "no such file or folder"),
        (tmp_path, {}, "there is no PDF"),
        ([], {}, "at least one report"),
        (office.sound, {"output": tmp_path / "review.xlsx"}, "must end in"),
        (office.sound, {"output": tmp_path / "absent/review.csv"}, "folder that exists"),
        (office.sound, {"policy": tmp_path / "absent.toml"}, "no such file"),
    ]:
        with pytest.raises(InputError, match=message):
            review_reports(reports, **({"policy": policy_file(FACTOR)} | options))


def test_a_report_does_not_differ_from_its_project_file(office):
    assert diff(office.sound, office.folder / "sound.toml").changes == ()
