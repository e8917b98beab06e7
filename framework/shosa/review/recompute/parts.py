"""The parts of a PDF around its pages' content, as both ways of comparing pages need them."""

from collections.abc import Collection, Iterator
from typing import Any

from pyhanko.pdf_utils.reader import PdfFileReader

from shosa.report.reading import printable
from shosa.report.roles import ROLES
from shosa.review.recompute.drawing import DrawingComparison
from shosa.signing.revisions import FIELD_FLAGS, shows_nothing
from shosa.signing.snapshot import Snapshot

# Attachments are checked on reading, and signing adds the other entries.
_EXEMPT = {"/AF", "/Extensions", "/Metadata", "/Version", "/DSS", "/Perms"}
_EXEMPT_WITHIN = {
    "/Pages": ("/Kids", "/Count"),
    "/Names": ("/EmbeddedFiles", "/Dests"),
    "/AcroForm": ("/Fields", "/SigFlags", "/DA", "/DR"),
}
# What another program may write into a box as it signs.
_OF_A_SIGNED_BOX = ("/V", "/AS", "/M", "/DA", "/DR", "/MK", "/Ff", "/Lock")
# These follow from the layout, or were not always written. None changes what a page shows.
_OF_THE_LAYOUT = {"/Outlines", "/StructTreeRoot", "/MarkInfo", "/OutputIntents"}
_BOOKMARK_ENTRIES = {"/Title", "/Dest", "/Count", "/Parent", "/Prev", "/Next", "/First", "/Last"}


def pages_of(reader: PdfFileReader) -> list[Any]:
    """A rendered report lists its pages in one flat array. Anything else in there will not match a page."""
    return [kid.get_object() for kid in reader.root["/Pages"]["/Kids"]]


def annotations(page: Any) -> list[Any]:
    """Its links, signature boxes and whatever else lies on it, but for an invisible signature or time stamp."""
    return [item.get_object() for item in _references(page) if not _is_unseen_seal(item)]


def _is_unseen_seal(item: Any) -> bool:
    note = item.get_object()
    if note.get("/FT") != "/Sig" or "/V" not in note or note.get("/T") in ROLES:
        return False
    reader = item.get_pdf_handler()
    return shows_nothing(Snapshot(reader, reader.total_revisions - 1), note)


def same_box(
    theirs: Any, ours: Any, blanks: list[Any], comparison: DrawingComparison, *, but: Collection[str] = ()
) -> bool:
    """A signed box shows its signer's stamp. An empty one must show one of `blanks`, and not anybody's."""
    stamped = "/V" in theirs or any(comparison.same(theirs.get("/AP"), blank) for blank in blanks)
    exempt = ("/AP", "/F", *(_OF_A_SIGNED_BOX if "/V" in theirs else ()))
    printed = theirs.get("/F") in FIELD_FLAGS
    return stamped and printed and comparison.same(theirs, ours, but=(*exempt, *but))


def outer_differences(
    theirs: PdfFileReader, ours: PdfFileReader, comparison: DrawingComparison, *, laid_out_alike: bool
) -> Iterator[str]:
    """What lies outside the pages, yet can change what a viewer shows or does: scripts, layers, bookmarks."""
    for part in _unlike_parts(theirs, ours, comparison, laid_out_alike):
        yield f"The PDF's {part} is not as rendered."


def _unlike_parts(
    theirs: PdfFileReader, ours: PdfFileReader, comparison: DrawingComparison, laid_out_alike: bool
) -> Iterator[str]:
    keys = {*theirs.root, *ours.root} - _EXEMPT
    if not laid_out_alike:
        keys -= _OF_THE_LAYOUT | ({"/ViewerPreferences"} - theirs.root.keys())
        our_titles = _bookmarks(ours, most=None)
        if _bookmarks(theirs, most=len(our_titles) + 1) != our_titles:
            yield "list of bookmarks"
        if _colour_profiles(theirs) != _colour_profiles(ours):
            yield "colour profile"
    for key in sorted(keys):
        missing: Any = {} if key in _EXEMPT_WITHIN else None
        sides = (reader.root.get(key, missing) for reader in (theirs, ours))
        if not comparison.same(*sides, but=_EXEMPT_WITHIN.get(key, ())):
            yield {"/Outlines": "list of bookmarks", "/StructTreeRoot": "tree of tags"}.get(
                key, f"entry {printable(key)}"
            )
    their_facts, our_facts = (reader.trailer_view.get("/Info") for reader in (theirs, ours))
    if not comparison.same(their_facts, our_facts, but=("/Producer", "/ModDate")):
        yield "title or author"
    if any(page.get("/Parent") != theirs.root.raw_get("/Pages") for page in pages_of(theirs)):
        yield "tree of pages"
    if "/AcroForm" in theirs.root:
        shown = {item for page in pages_of(theirs) for item in _references(page)}
        if not set(theirs.root["/AcroForm"]["/Fields"]) <= shown:
            yield "list of signature boxes"


def _references(page: Any) -> list[Any]:
    return list(page["/Annots"]) if "/Annots" in page else []


def _colour_profiles(reader: PdfFileReader) -> list[bytes]:
    intents = reader.root["/OutputIntents"] if "/OutputIntents" in reader.root else ()  # noqa: SIM401 (get does not resolve)
    return [intent.get_object()["/DestOutputProfile"].data for intent in intents]


def _bookmarks(reader: PdfFileReader, most: int | None) -> list[str | None]:
    """Their titles, with None for one that does more than lead to a page."""
    top = reader.root["/Outlines"] if "/Outlines" in reader.root else {}  # noqa: SIM401 (get does not resolve)
    titles: list[str | None] = []
    pending = [top["/First"]] if "/First" in top else []
    while pending and len(titles) != most:
        item = pending.pop()
        titles.append("".join(item["/Title"].split()) if item.keys() <= _BOOKMARK_ENTRIES else None)
        pending += [item[key] for key in ("/Next", "/First") if key in item]
    return titles
