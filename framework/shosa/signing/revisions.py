"""What an update appended to a PDF has changed.

pyHanko's own analysis allows more than a report can, such as a new signature field laid over a result, and it
takes seconds a page where pages share their fonts. The rule here is narrower, and its cost is linear.
"""

from collections import Counter, defaultdict
from typing import Any

from pyhanko.pdf_utils import generic
from pyhanko.pdf_utils.reader import PdfFileReader

from shosa.signing.blank_paper import is_blank
from shosa.signing.properties import properties_kept
from shosa.signing.snapshot import Snapshot, same, unresolved

# Printed, and perhaps locked. Other flags can hide a stamp, or let it outgrow its box.
FIELD_FLAGS = (4, 132)
# Invisible, hidden, printed, upright, not shown and locked: none lets a field outgrow its rectangle.
_HARMLESS_FLAGS = 1 | 2 | 4 | 16 | 32 | 128

# What signing may write. None of it shows outside the field's own rectangle, or does anything.
_CATALOGUE_KEYS = ("/DSS", "/Extensions", "/Metadata", "/Version")
_FORM_KEYS = ("/SigFlags", "/DA", "/DR", "/Fields")
_STAMP_KEYS = ("/V", "/AP", "/AS", "/M", "/F", "/DA", "/DR", "/MK", "/Ff", "/Lock")
_FURTHER_KEYS = {*_STAMP_KEYS, "/Type", "/Subtype", "/FT", "/T", "/TU", "/Rect", "/P", "/H", "/Q", "/Border"}
_FORM_DEFAULTS = ("/DA", "/DR")

OTHER_CHANGES = "the next signature came with other changes"
COVERING = "the next signature shows a stamp that is not on blank paper of the cover, and so may hide something"


class History:
    """Judges the updates after the revision `signed`. Ask about each of them, in order."""

    def __init__(self, reader: PdfFileReader, signed: int) -> None:
        self._reader = reader
        self._latest = Snapshot(reader, signed)
        self._visited: set[generic.Reference] = set()
        # The objects that the document is made of. To define one that it only mentions is also a change.
        self._fixed: set[int] = set()
        self._mentions = Counter[int]()
        self._uses: dict[int, set[str]] = defaultdict(set)
        bundles = (item for number in range(signed + 1) for item in reader.xrefs.object_streams_used_in(number))
        self._pending: list[tuple[str | None, Any]] = [("/Root", unresolved(self._latest.trailer, "/Root"))]
        self._pending += ((None, item) for item in bundles)

    def next_update(
        self, field: generic.Reference | None, *, further: bool = False, may_show: bool = False
    ) -> str | None:
        """What the next update does besides signing `field`, or with None, besides adding validation data.

        Only a `further` field, which is none of the boxes, may be new. It must be invisible unless it `may_show`.
        """
        self._fix_pending()
        before = self._latest
        after = self._latest = Snapshot(self._reader, before.revision + 1)
        xrefs = self._reader.xrefs
        self._release_stamp(before, field)
        rewritten = [item for item in xrefs.explicit_refs_in_revision(after.revision) if item.idnum in self._fixed]
        self._visited.difference_update(rewritten)
        self._pending = [(None, item) for item in (*rewritten, *xrefs.object_streams_used_in(after.revision))]

        added = field if field is not None and field.idnum not in self._fixed else None
        update = _Update(before, after, field, added, self._uses)
        if field is not None and (may_show or not further):
            # A signer's program may write an object again. With no signer to answer for it that is a change, since
            # a viewer may read the new spelling otherwise than we do.
            rewritten = [item for item in rewritten if not update.repeats(item)]
        if (
            (added is not None and not further)
            or not self._fixed.isdisjoint(xrefs.get_xref_data(after.revision).freed)
            or not update.keeps_the_frame()
            or not all(map(update.may_rewrite, rewritten))
        ):
            return OTHER_CHANGES
        if field is None:
            return None if update.adds_validation_data() else OTHER_CHANGES
        return update.fault_of_further_field(may_show=may_show) if further else None

    def _release_stamp(self, before: Snapshot, field: generic.Reference | None) -> None:
        """A signer may replace the empty box's own stamp, unless something else shows it too."""
        appearance = unresolved(before.resolve(field), "/AP")
        stamp = unresolved(appearance, "/N")
        if isinstance(stamp, generic.IndirectObject) and self._mentions[stamp.idnum] == 1:
            self._fixed.discard(stamp.idnum)
            self._visited.discard(stamp.reference)

    def _fix_pending(self) -> None:
        root = unresolved(self._latest.trailer, "/Root").reference
        while self._pending:
            key, item = self._pending.pop()
            if isinstance(item, generic.IndirectObject):
                item = item.reference
            if isinstance(item, dict):
                self._pending += item.items()
            elif isinstance(item, list):
                self._pending += ((key, member) for member in item)
            elif isinstance(item, generic.Reference):
                self._mentions[item.idnum] += 1
                self._uses[item.idnum].update(() if key is None else (key,))
                if item in self._visited:
                    continue
                self._visited.add(item)
                self._fixed.add(item.idnum)
                found = self._latest.resolve(item)
                if item == root:
                    found = {name: value for name, value in found.items() if name not in _CATALOGUE_KEYS}
                self._pending.append(("a reference" if isinstance(found, generic.IndirectObject) else key, found))


class _Update:
    """One update, which signs `field` if any. `added` is that field again, if it is new.

    `uses` holds the keys under which the document mentions each object.
    """

    def __init__(
        self,
        before: Snapshot,
        after: Snapshot,
        field: generic.Reference | None,
        added: generic.Reference | None,
        uses: dict[int, set[str]],
    ) -> None:
        self._before, self._after, self._field, self._uses = before, after, field, uses
        self._added = [] if added is None else [generic.IndirectObject(added.idnum, added.generation, added.pdf)]
        self._pages_gaining: list[Any] = []

    def keeps_the_frame(self) -> bool:
        """The trailer, the properties and the list of fields."""
        before, after = self._before, self._after
        old, new = (side.entry(side.catalogue, "/AcroForm") for side in (before, after))
        return (
            same(before.trailer, after.trailer, but=("/Size", "/Prev", "/ID", "/Info"))
            and self._used_only_as(unresolved(before.trailer, "/Root"), "/Root", "/Data")
            and properties_kept(before, after)
            and same(old, new, but=_FORM_KEYS)
            and (all(same(unresolved(old, key), unresolved(new, key)) for key in _FORM_DEFAULTS) or _is_plain(before))
            and same([*before.array(old, "/Fields"), *self._added], after.array(new, "/Fields"))
        )

    def repeats(self, reference: generic.Reference) -> bool:
        old = self._before.resolve(reference)
        return old is not None and same(old, self._after.resolve(reference))

    def may_rewrite(self, reference: generic.Reference) -> bool:
        before = self._before
        old, new = before.resolve(reference), self._after.resolve(reference)
        if old is None or isinstance(old, generic.StreamObject):
            return False
        if reference == self._field:
            empty_box = "/V" not in old and self._used_only_as(reference, "/Fields", "/Annots", "/Obj")
            return empty_box and unresolved(new, "/F") in FIELD_FLAGS and same(old, new, but=_STAMP_KEYS)
        if _leads_to(before.trailer, "/Root", reference):
            return same(old, new, but=(*_CATALOGUE_KEYS, "/AcroForm"))
        if _leads_to(before.catalogue, "/AcroForm", reference):
            return self._used_only_as(reference, "/AcroForm") and same(old, new, but=_FORM_KEYS)
        if _leads_to(before.entry(before.catalogue, "/AcroForm"), "/Fields", reference):
            return self._used_only_as(reference, "/Fields") and same([*old, *self._added], new)
        for kid in before.array(before.catalogue, "/Pages", "/Kids"):
            if kid.reference == reference:
                self._pages_gaining.append(kid)
                notes = [*before.array(old, "/Annots"), *self._added]
                return same(old, new, but=("/Annots",)) and same(notes, self._after.array(new, "/Annots"))
            if isinstance(old, list) and _leads_to(before.resolve(kid), "/Annots", reference):
                self._pages_gaining += self._pages_sharing(reference)
                return self._used_only_as(reference, "/Annots") and same([*old, *self._added], new)
        return False

    def adds_validation_data(self) -> bool:
        old, new = (
            [side.array(side.catalogue, "/DSS", key) for key in ("/Certs", "/CRLs", "/OCSPs")]
            + [side.entry(side.catalogue, "/DSS", "/VRI")]
            for side in (self._before, self._after)
        )
        return any(new) and not same(old, new)

    def fault_of_further_field(self, *, may_show: bool) -> str | None:
        before, after = self._before, self._after
        field = after.resolve(self._field)
        if not _is_bare_field(after, field):
            return OTHER_CHANGES
        rectangle = after.array(field, "/Rect")
        if _is_point(rectangle or [0] * 4):
            return None if shows_nothing(after, field) else COVERING
        cover = before.array(before.catalogue, "/Pages", "/Kids")[0]
        bottom, top = sorted(map(float, rectangle[1::2]))
        on_cover = same(self._pages_gaining, [cover]) and same(unresolved(field, "/P") or cover, cover)
        return None if may_show and on_cover and is_blank(before, before.resolve(cover), bottom, top) else COVERING

    def _used_only_as(self, reference: generic.Reference, *keys: str) -> bool:
        """A part that may change must not double as another, such as a page's table of drawings."""
        return self._uses[reference.idnum] <= set(keys)

    def _pages_sharing(self, notes: generic.Reference) -> list[Any]:
        kids = self._before.array(self._before.catalogue, "/Pages", "/Kids")
        return [kid for kid in kids if _leads_to(self._before.resolve(kid), "/Annots", notes)]


def shows_nothing(document: Snapshot, field: Any) -> bool:
    """Whether it is an invisible field, such as that of a time stamp."""
    drawing = document.entry(field, "/AP", "/N")
    # No viewer is left to guess how to fit a drawing into no room.
    empty = isinstance(drawing, generic.StreamObject) and not drawing.data.strip()
    draws = drawing is not None and not (empty or _is_point(document.array(drawing, "/BBox")))
    no_room = _is_point(document.array(field, "/Rect") or [0] * 4)
    return _is_bare_field(document, field) and no_room and not draws and not document.entry(field, "/MK")


def _is_bare_field(document: Snapshot, field: Any) -> bool:
    """Whether it stays within its rectangle. A note, say, would show an icon whatever its size."""
    return (
        set(field) <= _FURTHER_KEYS
        and document.entry(field, "/Subtype") in ("/Widget", None)
        and not (document.entry(field, "/F") or 0) & ~_HARMLESS_FLAGS
        and not any(document.array(field, "/Border")[2:])
    )


def _is_plain(document: Snapshot) -> bool:
    """Whether its pages bear only links and signatures. A field of text, say, is drawn with the form's defaults."""
    pages = [*map(document.resolve, document.array(document.catalogue, "/Pages", "/Kids"))]
    notes = (document.resolve(note) for page in pages for note in document.array(page, "/Annots"))
    kinds = {(str(document.entry(note, "/Subtype")), str(document.entry(note, "/FT") or "")) for note in notes}
    return kinds <= {("/Link", ""), ("/Widget", "/Sig")} and not any("/Kids" in page for page in pages)


def _leads_to(dictionary: Any, key: str, reference: generic.Reference) -> bool:
    entry = unresolved(dictionary, key)
    return isinstance(entry, generic.IndirectObject) and entry.reference == reference


def _is_point(rectangle: list[Any]) -> bool:
    return len(rectangle) == 4 and [*map(float, rectangle[:2])] == [*map(float, rectangle[2:])]
