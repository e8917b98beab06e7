"""A PDF's title, author and other properties. Programs that sign also note their own name and the time there."""

from collections import defaultdict
from typing import Any

from defusedxml import ElementTree
from pyhanko.pdf_utils import generic

from shosa.signing.snapshot import Snapshot, same

_BOOKKEEPING = ("/Producer", "/ModDate")
_DUBLIN_CORE = "{http://purl.org/dc/elements/1.1/}"
_DESCRIPTIVE = (_DUBLIN_CORE, "{http://ns.adobe.com/pdf/1.3/}Keywords", "{http://www.aiim.org/pdf")
_NOT_DESCRIPTIVE = (f"{_DUBLIN_CORE}format", f"{_DUBLIN_CORE}date")


def properties_kept(before: Snapshot, after: Snapshot) -> bool:
    """Whether the document says nothing new about itself. Its XMP may lose entries, as some programs write it anew."""
    old, new = (_information(side) for side in (before, after))
    if not same(old, new, but=_BOOKKEEPING):
        return False
    earlier, later = (side.entry(side.catalogue, "/Metadata") for side in (before, after))
    if same(earlier, later):
        return True
    try:
        known, stated = _described(earlier), _described(later)
    except (ValueError, ElementTree.ParseError):
        return False
    told = {str(value) for value in old.values()}
    return all(words <= (known.get(name) or told) for name, words in stated.items())


def _information(snapshot: Snapshot) -> dict[str, Any]:
    information = snapshot.entry(snapshot.trailer, "/Info")
    return {key: snapshot.entry(information, key) for key in information} if isinstance(information, dict) else {}


def _described(metadata: Any) -> dict[str, set[str]]:
    found: dict[str, set[str]] = defaultdict(set)
    if isinstance(metadata, generic.StreamObject):
        for element in ElementTree.fromstring(metadata.data).iter():
            for name, words in [(element.tag, element.itertext()), *((key, [text]) for key, text in element.items())]:
                if name.startswith(_DESCRIPTIVE) and name not in _NOT_DESCRIPTIVE:
                    found[name] |= {text.strip() for text in words} - {""}
    return found
