import io
import zipfile

import pytest

from shosa import InputError, Registry
from shosa.base.files import MemoryFiles
from shosa.checks import InputContext
from shosa.sitedata import SiteInput, inspect_site_data, limits
from support.site_files import boring_xml, laboratory_xml, reader_of, workbook

read_site = reader_of(SiteInput)


def zipped(files, method=zipfile.ZIP_DEFLATED):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", method) as archive:
        for name, text in files.items():
            archive.writestr(name, text)
    return content.getvalue()


def read_zip(content, **keys):
    return read_site({"files": "d.zip", **keys}, {"d.zip": content})


DELIVERY = {"DATA/BED0001.XML": boring_xml(), "TEST/STB0001.XML": laboratory_xml()}


def test_a_named_zip_is_read_like_a_folder():
    others = {"PIC/1.JPG": b"\xff\0", "__MACOSX/DATA/._BED0001.XML": b"\0", "DATA/": b"", "old.zip": zipped(DELIVERY)}
    site, said = read_zip(zipped(DELIVERY | others))
    (hole,) = site.data.boreholes
    assert (hole.source, len(hole.lab_strengths)) == ("d.zip/DATA/BED0001.XML", 2)
    assert said.endswith("Name a zip to read it: d.zip/old.zip.")


def test_names_from_japanese_windows_are_decoded():
    content = zipped({"ABCD/b.xml": boring_xml()}).replace(b"ABCD", "地質".encode("cp932"))
    assert read_zip(content)[0].data.boreholes[0].source == "d.zip/地質/b.xml"


def test_a_damaged_file_in_a_zip_can_be_skipped():
    content = zipped(DELIVERY | {"DATA/BED0002.XML": "<"})
    with pytest.raises(InputError, match=r'skip = \["d.zip/DATA/BED0002.XML"\]'):
        read_zip(content)
    assert len(read_zip(content, skip="BED0002.XML")[0].data.boreholes) == 1


def link():
    member = zipfile.ZipInfo("b.xml")
    member.external_attr = 0o120777 << 16
    return member


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (zipped({"../b.xml": boring_xml()}), "points outside the archive"),
        (zipped({"a\\..\\..\\b.xml": boring_xml()}), "points outside the archive"),
        (zipped({"/b.xml": boring_xml()}), "points outside the archive"),
        (zipped({"b.xml": boring_xml(), "./b.xml": boring_xml()}), "twice"),
        (zipped({link(): "c.xml"}), "it is a link"),
        (zipped(DELIVERY, zipfile.ZIP_BZIP2), "unusual compression"),
        (zipped(DELIVERY)[:-30], "damaged"),
        (zipped(DELIVERY, zipfile.ZIP_STORED).replace(b"B-1", b"B-2"), "damaged"),
    ],
    ids=range(8),
)
def test_an_unsound_zip_is_refused(content, message):
    with pytest.raises(InputError, match=message):
        read_zip(content)


@pytest.mark.parametrize(
    ("limit", "amount", "files"),
    [
        ("ARCHIVE_FILES", 1, DELIVERY),
        ("ARCHIVE_EXPANDED_BYTES", 1500, DELIVERY),
        ("ARCHIVE_EXPANDED_BYTES", 8000, {"t.xlsx": workbook(a=[["depth", "N"], [1, 2]])}),
    ],
    ids=["files", "bytes", "workbook"],
)
def test_a_zip_is_read_within_limits(limit, amount, files, monkeypatch):
    assert read_zip(zipped(files))[0].data.boreholes
    monkeypatch.setattr(limits, limit, amount)
    with pytest.raises(InputError, match=f"limit of {amount:,}"):
        read_zip(zipped(files))


def test_the_files_that_were_read_give_the_same_site_and_warnings_again():
    def run(contents):
        context = InputContext(files=MemoryFiles(contents), registry=Registry(only=()))
        site = SiteInput.model_validate({"files": ["d", "e.zip"]}, context=context)
        return site.data, context.warnings, list(context.files.digests)

    other = boring_xml("B-2", seconds=(1, 0)).encode()
    contents = {"d/b.xml": other, "d/old.zip": zipped(DELIVERY), "d/1.jpg": b"", "e.zip": zipped(DELIVERY)}
    site, warnings, attached = first = run(contents)
    assert (len(site.boreholes), sorted(attached)) == (2, ["d/b.xml", "d/old.zip", "e.zip"])
    assert "d/old.zip" in str(warnings[0])
    assert "attached to the report" in str(warnings[1])
    assert run({name: contents[name] for name in attached}) == first


def test_inspect_names_what_it_did_not_open(tmp_path):
    for name in ("old.zip", "1.jpg", "2.JPG"):
        (tmp_path / name).write_bytes(zipped(DELIVERY))
    with pytest.raises(InputError, match=r"(?s)Name a zip to read it: .*old\.zip.*\*\.jpg \(2\)"):
        inspect_site_data(tmp_path)
