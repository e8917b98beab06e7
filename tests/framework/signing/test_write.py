import io

import pypdf
import pytest

from shosa import InputError, ShosaError
from shosa.report.contents import read_report
from shosa.review.verify import verify_report
from shosa.signing import write
from shosa.signing.keys import generate_key
from shosa.signing.write import write_report
from support.authority import holder, loopback
from support.reports import PROJECT, THRUSTS, form, install_walls, pdf_of, signed, write_project


@pytest.fixture
def project(tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(install_walls(tmp_path / "plugin"))
    monkeypatch.chdir(tmp_path)
    return write_project(tmp_path)


def test_a_signed_pdf_carries_its_inputs_and_result(project, tmp_path):
    person = holder(tmp_path, "Example designer")
    result = write_report(project, "報告 書.PDF", language="ja", key=person.key, role="prepared")
    contents = read_report("報告 書.PDF")
    assert (contents.result, contents.manifest.language) == (result, "ja")
    assert contents.files == {"wall.toml": project.read_bytes(), "data/荷重.txt": THRUSTS}
    assert verify_report("報告 書.PDF", trust=[person.pem]).passed

    other_reader = pypdf.PdfReader("報告 書.PDF")
    root = other_reader.root_object
    files = {entry["/UF"]: entry for entry in (item.get_object() for item in root["/AF"])}
    assert list(files) == ["result.json", "shosa-manifest.json", "wall.toml", "荷重.txt"] and len(root["/AF"]) == 4
    assert files["荷重.txt"]["/AFRelationship"] == "/Source" and files["荷重.txt"]["/EF"]["/F"].get_data() == THRUSTS
    assert other_reader.xmp_metadata.pdfaid_part == "3" and root["/OutputIntents"]
    assert [note.get_object()["/T"] for note in other_reader.pages[0]["/Annots"]] == ["prepared", "checked", "approved"]


def test_html_follows_the_projects_language(project, tmp_path):
    write_project(tmp_path, PROJECT.replace("[[checks]]", 'language = "ja"\n[[checks]]'))
    write_report(project, "a.html")
    assert 'lang="ja"' in (tmp_path / "a.html").read_text(encoding="utf-8")


def test_mistakes_are_refused_before_anything_runs(project, tmp_path, monkeypatch):
    monkeypatch.setattr(write, "check_files", lambda *_, **__: pytest.fail("the checks ran"))
    generate_key("A", "a.p12", passphrase="right")
    key = holder(tmp_path, "B").key
    (tmp_path / "folder.pdf").mkdir()
    (tmp_path / "a.pdf").write_text("old")
    for output, arguments, message in [
        ("a.odt", {}, r"\.pdf, \.docx or \.html"),
        ("absent/a.pdf", {}, "no folder"),
        ("folder.pdf", {}, "is a folder"),
        ("a.pdf", {"language": "jp"}, "'jp'"),
        ("a.pdf", {"templates": "absent"}, "templates"),
        ("a.pdf", {"key": key}, "both --key and --role"),
        ("a.pdf", {"role": "prepared"}, "both --key and --role"),
        ("a.html", {"key": key, "role": "prepared"}, "only a PDF"),
        ("a.pdf", {"key": key, "role": "author"}, "no role"),
        ("a.pdf", {"key": "a.p12", "role": "prepared", "passphrase": "wrong"}, "passphrase is wrong"),
    ]:
        with pytest.raises(InputError, match=message):
            write_report(project, output, **arguments)
    with loopback(lambda _: None) as (address, _), pytest.raises(ShosaError, match="No time stamp"):
        write_report(project, "a.pdf", key=key, role="prepared", timestamp_url=address)
    assert (tmp_path / "a.pdf").read_text() == "old"


def test_a_checked_report_is_never_overwritten_but_the_designers_own_is(project, tmp_path):
    person, report = holder(tmp_path, "A"), tmp_path / "a.pdf"
    report.write_bytes(approved := signed(form(), person, person, person))
    for arguments in ({}, {"key": person.key, "role": "prepared"}):
        with pytest.raises(InputError, match="signed as checked and approved, so it was kept"):
            write_report(project, report, **arguments)
    assert report.read_bytes() == approved
    report.write_bytes(signed(form(), person))
    assert write_report(project, report) == read_report(report).result


def test_rendering_opens_no_address_and_no_file(tmp_path):
    (tmp_path / "private.css").write_text("p::after { content: 'leaked' }")
    with loopback(lambda _: b"") as (address, requests):
        file = (tmp_path / "private.css").as_uri()
        links = f'<link rel="stylesheet" href="{file}"><link rel="attachment" href="{file}">'
        reader = pypdf.PdfReader(io.BytesIO(pdf_of(f'{links}<img src="{address}a.png"><p>Text</p>')))
    assert (requests, list(reader.attachments), reader.pages[0].extract_text()) == ([], [], "Text")
