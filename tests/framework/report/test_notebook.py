"""Results as a notebook shows them."""

from types import SimpleNamespace

import lxml.html
import pytest

from shosa import ProjectResult
from support import project_text, run_text
from support.plugins import make_check, registry_of

TYPED = '"></iframe><b>&amp;'


def calculate(inputs, sheet):
    sheet.note(TYPED)
    sheet.require_at_most("Length", sheet.formula("Twice", "D", 2 * sheet.input("span")), 3)


@pytest.fixture(scope="module")
def result():
    text = project_text("test.probe", span=2, title=TYPED).replace("[project]", '[project]\nlanguage = "ja"')
    return ProjectResult.from_json(run_text(text, registry=registry_of(make_check(calculate))).to_json())


def framed(shown):
    """The page inside the frame, once it is clear that nothing of it stands in the notebook's own page."""
    outer = lxml.html.fromstring(shown._repr_html_())
    assert [node.tag for node in outer.iter()] == ["div", "iframe"] and not outer.text_content()
    assert outer[0].get("sandbox") == ""
    return lxml.html.fromstring(outer[0].get("srcdoc"))


def test_a_check_shows_its_own_sheet(result):
    page = framed(result["a"])
    assert [heading.text for heading in page.iter("h1")] == [f"1\u2002{TYPED}"]
    assert "D\xa0= 2 ·\xa0L" in page.body.text_content()
    assert {verdict.text for verdict in page.find_class("verdict")} == {"FAIL"}


def test_a_project_shows_its_report_in_its_language_and_its_links_stay_in_the_frame(result):
    page = framed(result)
    assert [heading.get("id") for heading in page.iter("h1")] == ["summary", None, "check-1", "provenance"]
    assert {verdict.text for verdict in page.find_class("verdict")} == {"不適合"}
    assert page.xpath("//base/@href") == ["about:srcdoc"]


def test_the_plain_text_that_a_notebook_stores_is_short(result):
    printed = []
    for shown in (result, result["a"]):
        shown._repr_pretty_(SimpleNamespace(text=printed.append), False)
    assert printed == ["<ProjectResult 'Test': fail>", "<CheckResult 'a': fail>"]
