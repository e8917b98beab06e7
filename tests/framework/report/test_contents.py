import hashlib
import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from shosa import InputError, ProjectResult
from shosa.report.contents import Inconsistent, NotAReport, read_report
from shosa.report.limits import Limits
from shosa.report.manifest import attachment_names
from shosa.report.pdf import Attachment
from support.reports import form, pdf_of, set_entry, updated

KEY, CONTENT = "../site/a.toml", b"format = 1"
RECORD = {"name": KEY, "sha256": hashlib.sha256(CONTENT).hexdigest(), "size": len(CONTENT)}
PROVENANCE = {"shosa": "1", "python": "3", "libraries": {}, "plugins": [], "files": [RECORD]}
RESULT = {"verdict": "info", "project": {"title": "T"}, "checks": [], "provenance": PROVENANCE}
MANIFEST = {"format": 1, "language": "en", "templates": "", "layout": {}, "files": {"a.toml": KEY}}


def carrying(changes=()):
    files = {"a.toml": CONTENT, "result.json": RESULT, "shosa-manifest.json": MANIFEST} | dict(changes)
    encoded = {name: json.dumps(item).encode() if isinstance(item, dict) else item for name, item in files.items()}
    return pdf_of("", [Attachment(name, content) for name, content in encoded.items() if content is not None])


def test_inputs_come_back_under_the_projects_own_names():
    contents = read_report(carrying())
    assert (contents.project_file, contents.files) == (KEY, {KEY: CONTENT})
    assert contents.result == ProjectResult.model_validate(RESULT)


@pytest.mark.parametrize(
    ("changes", "kind", "message"),
    [
        ({"a.toml": b"format = 2"}, Inconsistent, "not the file that the result records"),
        ({"a.toml": None}, Inconsistent, "'a.toml' is missing"),
        ({"run.bat": b"echo"}, Inconsistent, "'run.bat' is no part"),
        ({"shosa-manifest.json": MANIFEST | {"files": {"a.toml": "b.toml"}}}, Inconsistent, "not those"),
        ({"shosa-manifest.json": b"{"}, Inconsistent, "damaged"),
        ({"shosa-manifest.json": MANIFEST | {"format": 2}}, InputError, "newer Shosa"),
        ({"result.json": b"[" * 5000}, InputError, "Not a Shosa result"),
    ],
)
def test_attachments_must_agree(changes, kind, message):
    with pytest.raises(kind, match=message):
        read_report(carrying(changes))


def test_a_viewer_cannot_be_offered_another_file_under_the_same_name():
    def add_twin(writer):
        first, second = (entry.get_object() for entry in list(writer.root["/AF"])[:2])
        set_entry(writer, first["/EF"], "/UF", second["/EF"].raw_get("/F"))

    with pytest.raises(Inconsistent, match="contradict"):
        read_report(updated(carrying(), add_twin))


def test_another_pdf_is_not_a_report():
    with pytest.raises(NotAReport):
        read_report(form())


def test_the_limit_bounds_all_that_is_unpacked():
    small = carrying({f"{number}.bin": bytes(600_000) for number in range(2)})
    assert len(small) < 50_000
    with pytest.raises(InputError, match="limit of 1 MB"):
        read_report(small, limits=Limits(megabytes=1))


def test_attachment_names_are_readable_and_safe():
    keys = ["../../a/柱状図 1.XML", "b/柱状図 1.xml", "Result.json", "NUL.csv", "c:/x/a:b?.csv", "..", "a\u202eb.csv"]
    names = ["柱状図 1.XML", "柱状図 1-2.xml", "Result-2.json", "_NUL.csv", "a_b_.csv", "file", "a_b.csv"]
    assert attachment_names(keys) == dict(zip(names, keys, strict=True))


@given(st.lists(st.text("aA./\\-2 ", max_size=5), unique=True))
def test_every_file_gets_a_name_of_its_own(keys):
    names = attachment_names(keys)
    assert list(names.values()) == keys and len({name.lower() for name in names}) == len(keys)
    assert not any("/" in name or "\\" in name or name.startswith(".") for name in names)
