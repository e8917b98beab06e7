"""Pages changed before signing, in ways that may leave their text as it was."""

import pytest
from pyhanko.pdf_utils import generic
from weasyprint.pdf import fonts as weasyprint_fonts

from shosa.report.fonts import font_faces
from shosa.report.limits import Limits
from shosa.review.recompute.pages import compare_pages
from support.authority import holder
from support.other_programs import signed_elsewhere
from support.reports import BOXES, add_annotation, pdf_of, redraw_one_as_nine, set_entry, signed, updated

STYLE = f"<style>{font_faces('')} body {{ font-family: 'Shosa Sans' }} p {{ font-family: 'Shosa Math' }}</style>"
PAGES = STYLE + BOXES + '<h1 style="break-before: page">Wall</h1><p>F = 1.10 of 19</p><hr style="width: 50mm">'


@pytest.fixture(scope="module")
def expected():
    return pdf_of(PAGES)


def differences(received, expected):
    return " ".join(compare_pages(received, expected, Limits())[1])


def test_signing_rounding_and_font_packing_make_no_difference(expected, tmp_path, monkeypatch):
    monkeypatch.setattr(weasyprint_fonts, "harfbuzz_subset", None)
    received = signed(pdf_of(PAGES.replace("50mm", "50.0001mm")), holder(tmp_path, "A"), roles=["checked"])
    assert compare_pages(received, expected, Limits()) == (2, [])


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("1.10", "1.90", "Page 2 reads 'Wall F = 1.90 of 19', but rendering it again gives 'Wall F = 1.10 of 19'."),
        ("50mm", "51mm", "drawing, fonts or annotations are not, on page 2."),
        ("1.10", '<span style="color: white">1.10</span>', "on page 2."),
        ("<hr", '<p style="break-before: page"><hr', "The report has 3 pages"),
        ('<h1 style="', "<h1 style=\"bookmark-label: 'Passed';", "bookmarks"),
    ],
)
def test_other_pages(expected, old, new, message):
    assert message in differences(pdf_of(PAGES.replace(old, new)), expected)


def fake_stamp(writer):
    drawing = writer.add_object(generic.StreamObject(stream_data=b"0 0 9 9 re f"))
    set_entry(writer, writer.root["/AcroForm"]["/Fields"][2].get_object()["/AP"], "/N", drawing)


def move_box(writer):
    set_entry(writer, writer.root["/AcroForm"]["/Fields"][0].get_object(), "/Rect", "[0 0 595 842]")


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (add_annotation, "on page 2."),
        (redraw_one_as_nine, "on page 2."),
        (fake_stamp, "on page 1."),
        (lambda writer: set_entry(writer, writer.trailer["/Info"], "/Title", "(Other)"), "title or author"),
        (move_box, "on page 1."),
        (lambda writer: set_entry(writer, writer.root["/Pages"], "/CropBox", "[0 0 99 99]"), "entry /Pages"),
        (lambda writer: set_entry(writer, writer.root, "/OpenAction", "<< /S /JavaScript >>"), "entry /OpenAction"),
        (lambda writer: set_entry(writer, writer.root["/AcroForm"], "/XFA", "[]"), "entry /AcroForm"),
    ],
)
def test_changes_that_leave_the_text_alone(expected, change, message):
    assert message in differences(updated(expected, change), expected)


def test_what_another_program_writes_into_a_box_is_allowed_only_once_that_is_signed(expected, tmp_path):
    def dated(writer):
        set_entry(writer, writer.root["/AcroForm"]["/Fields"][0].get_object(), "/M", "(D:20260101)")

    assert differences(updated(signed(expected, holder(tmp_path, "A")), dated), expected) == ""
    assert "on page 1." in differences(updated(expected, dated), expected)


def test_a_draft_may_first_be_signed_in_a_new_field_if_that_is_invisible(expected, tmp_path):
    client = holder(tmp_path, "Example client")
    assert differences(signed_elsewhere(expected, client, "Client"), expected) == ""
    over = signed_elsewhere(expected, client, "Client", where=(1, (50, 700, 200, 800)))
    assert "on page 2." in differences(over, expected)
