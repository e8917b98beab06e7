"""What else a viewer shows besides a page's content: its edges, links and signature boxes."""

from typing import Any

from shosa.review.recompute.drawing import DrawingComparison
from shosa.review.recompute.likeness.marks import Box, Sheet, Unlike, require
from shosa.review.recompute.parts import annotations, same_box

_EDGES = ("/MediaBox", "/CropBox", "/TrimBox", "/BleedBox", "/ArtBox")
_PAGE_ENTRIES = {"/Type", "/Parent", "/Contents", "/Resources", "/Annots", "/Tabs", "/StructParents", *_EDGES}
_LINK_ENTRIES = {"/Type", "/Subtype", "/Rect", "/BS", "/Dest", "/F", "/StructParent", "/Contents"}
_BOX_SLACK = 2.0


def check_surround(theirs: list[Any], ours: list[Any], sheets: list[Sheet]) -> None:
    """Raises `Unlike` if anything could show on their pages that the content does not put there."""
    papers = [_box(page["/MediaBox"]) for page in ours]
    our_notes = [(number, note) for number, page in enumerate(ours, start=1) for note in annotations(page)]
    boxes = {(number, note["/T"]): note for number, note in our_notes if "/FT" in note}
    blanks, comparison = [note["/AP"] for note in boxes.values()], DrawingComparison()
    addresses = [note["/A"] for _, note in our_notes if "/A" in note]
    for sheet, page in zip(sheets, theirs, strict=True):
        require(page.keys() <= _PAGE_ENTRIES and page["/Type"] == "/Page", "a kind of page")
        edges = [_box(page[key]) for key in _EDGES if key in page]
        if not any(all(edge.near(paper, 0.1) for edge in edges) for paper in papers):
            raise Unlike(f"Page {sheet.number} has another size.")
        for note in annotations(page):
            if twin := boxes.pop((sheet.number, note.get("/T")), None):
                place = _box(note["/Rect"])
                covering = any(letter.box.meets(place) for letter in sheet.letters)
                alike = same_box(note, twin, blanks, comparison, but=("/Rect", "/TU", "/StructParent"))
                sound = alike and place.near(_box(twin["/Rect"]), _BOX_SLACK) and not covering
            else:
                unseen = note["/Subtype"] == "/Link" and note.keys() - {"/A"} <= _LINK_ENTRIES and _has_no_border(note)
                sound = unseen and ("/A" not in note or any(comparison.same(note["/A"], item) for item in addresses))
            if not sound:
                raise Unlike(f"Page {sheet.number} has an annotation or a box that rendering it again does not give.")
    if boxes:
        raise Unlike("A signature box is missing.")


def _has_no_border(link: Any) -> bool:
    return "/BS" in link and link["/BS"] == {"/W": 0}


def _box(numbers: Any) -> Box:
    left, bottom, right, top = map(float, numbers)
    return Box.around([(left, bottom), (right, top)])
