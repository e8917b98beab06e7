"""Laying out a long report in parts, so that memory does not grow with its length.

WeasyPrint keeps the boxes of every page until the end: some 10 to 30 MB a check. So the checks are laid out a few at
a time and kept as finished PDF. The report itself is then laid out with a blank page for each of theirs, which gets
the running header, page number, bookmarks and place in the contents as usual, and the finished page is put on it.
"""

import gc
import io
from collections.abc import Iterator
from dataclasses import dataclass
from html import escape

import weasyprint
from pypdf import PageObject, PdfReader, PdfWriter
from pypdf.generic import ArrayObject, DecodedStreamObject, DictionaryObject, NameObject

# report.html puts this before each check and after the last, between children of <body>.
BOUNDARY = "<!-- part -->"
# Characters of HTML; about 25 pages.
PART_SIZE = 300_000

_MARGIN_BOXES = [
    *(f"{edge}-{place}" for edge in ("top", "bottom") for place in ("left", "center", "right")),
    *(f"{edge}-{place}" for edge in ("left", "right") for place in ("top", "middle", "bottom")),
]
_NO_MARGINS = (
    f"<style>@page {{ {' '.join(f'@{box} {{ content: none !important }}' for box in _MARGIN_BOXES)} }}</style>"
)


@dataclass(frozen=True)
class Parts:
    """`frame` is the HTML with blank pages in place of the checks, and `finished` the PDFs that fill them."""

    frame: str
    finished: tuple[bytes, ...]

    FIRST_BLANK = "first-blank-page"

    def fill(self, frame_pdf: bytes, first_blank: int) -> bytes:
        writer = PdfWriter(clone_from=io.BytesIO(frame_pdf))
        writer.pdf_header = frame_pdf[:8].decode()
        readers = [PdfReader(io.BytesIO(part)) for part in self.finished]
        pages = (page for reader in readers for page in reader.pages)
        for number, page in enumerate(pages, start=first_blank):
            _put_on(writer, writer.pages[number], page)
        # Every table of resources brings its own copy of the colour profile.
        writer.compress_identical_objects()
        output = io.BytesIO()
        writer.write(output)
        return output.getvalue()


def lay_out_parts(html: str, fetcher: weasyprint.urls.URLFetcher) -> Parts | None:
    """None if the page is short enough to lay out whole."""
    front, *sections = html.split(BOUNDARY)
    groups = list(_grouped(sections[:-1]))
    if len(groups) < 2:
        return None
    head = front[: front.index("</head>")] + _NO_MARGINS + "</head><body>"
    finished, blanks = [], [f'<div id="{Parts.FIRST_BLANK}" style="break-before: page; height: 0.1px"></div>']
    for group in groups:
        document = weasyprint.HTML(string=head + group, url_fetcher=fetcher).render(pdf_variant="pdf/a-3b")
        for page in document.pages:
            blanks.append(_blank(page, first=len(blanks) == 1))
        finished.append(document.write_pdf(pdf_variant="pdf/a-3b"))
        del document, page
        gc.collect()
    return Parts(front + "".join(blanks) + sections[-1], tuple(finished))


def _grouped(sections: list[str]) -> Iterator[str]:
    group = ""
    for section in sections:
        if group and len(group) + len(section) > PART_SIZE:
            yield group
            group = ""
        group += section
    if group:
        yield group


def _blank(page: weasyprint.Page, *, first: bool) -> str:
    """A page with nothing visible, but with the headings and link targets of `page`."""
    hidden = "visibility: hidden; height: 0; margin: 0; padding: 0; border: 0; break-after: auto"
    marks = [f'<h{level} style="{hidden}">{escape(label)}</h{level}>' for level, label, *_ in page.bookmarks]
    marks += [f'<div id="{escape(name)}"></div>' for name in page.anchors]
    return f'<section style="break-before: {"auto" if first else "page"}; height: 1mm">{"".join(marks)}</section>'


def _put_on(writer: PdfWriter, blank: PageObject, page: PageObject) -> None:
    """As a form, which keeps the two pages' names for fonts and images apart."""
    drawing = page.raw_get("/Contents").clone(writer)
    form = drawing.get_object()
    form.update(
        {
            NameObject("/Type"): NameObject("/XObject"),
            NameObject("/Subtype"): NameObject("/Form"),
            NameObject("/BBox"): ArrayObject(page.mediabox),
            NameObject("/Resources"): page.raw_get("/Resources").clone(writer),
        }
    )
    # The frame's pages share one table of resources, so each gets a copy.
    resources = DictionaryObject(blank["/Resources"].get_object())  # type: ignore[call-overload]
    forms = DictionaryObject(resources.get("/XObject", DictionaryObject()).get_object())
    forms[NameObject("/Body")] = drawing
    resources[NameObject("/XObject")] = forms
    blank[NameObject("/Resources")] = resources
    content = DecodedStreamObject()
    content.set_data(b"q\n" + _drawing(blank) + b"\nQ\n/Body Do\n")
    blank.replace_contents(content.flate_encode())


def _drawing(page: PageObject) -> bytes:
    contents = page.get_contents()
    return b"" if contents is None else contents.get_data()
