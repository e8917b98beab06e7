"""A PDF's objects as they stood after one of its updates."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from pyhanko.pdf_utils import generic
from pyhanko.pdf_utils.reader import PdfFileReader


@dataclass(frozen=True)
class Snapshot:
    """pyHanko follows a reference to the object's latest state, so every step here is taken by `resolve`."""

    reader: PdfFileReader
    revision: int

    @cached_property
    def trailer(self) -> Any:
        return self.reader.trailer.flatten(self.revision)

    @cached_property
    def catalogue(self) -> Any:
        return self.entry(self.trailer, "/Root")

    def resolve(self, item: Any) -> Any:
        """What a reference leads to, or None. Anything else is returned as it is."""
        if isinstance(item, generic.IndirectObject):
            item = item.reference
        if not isinstance(item, generic.Reference):
            return item
        defined = self.reader.xrefs.get_historical_ref(item, self.revision) is not None
        return self.reader.get_object(item, self.revision) if defined else None

    def entry(self, dictionary: Any, *keys: str) -> Any:
        """The value at the end of a path of keys, or None."""
        for key in keys:
            dictionary = self.resolve(unresolved(dictionary, key))
        return dictionary

    def array(self, dictionary: Any, *keys: str) -> list[Any]:
        """The unresolved items of the array at the end of a path. Empty, if there is no array."""
        found = self.entry(dictionary, *keys)
        return list(found) if isinstance(found, list) else []


def unresolved(dictionary: Any, key: str) -> Any:
    """An entry as it is written, or None."""
    return dict.get(dictionary, key) if isinstance(dictionary, dict) else None


def same(old: Any, new: Any, *, but: Collection[str] = ()) -> bool:
    """Whether two objects mean the same, apart from the keys `but`. References are compared, not followed."""
    if isinstance(old, generic.StreamObject) or isinstance(new, generic.StreamObject):
        both = isinstance(old, generic.StreamObject) and isinstance(new, generic.StreamObject)
        if not both or old.encoded_data != new.encoded_data:
            return False
    if isinstance(old, dict) and isinstance(new, dict):
        return all(same(unresolved(old, key), unresolved(new, key)) for key in {*old, *new} if key not in but)
    if isinstance(old, list) and isinstance(new, list):
        return len(old) == len(new) and all(map(same, old, new))
    # A viewer that wants a whole number ignores 1.0.
    if isinstance(old, generic.FloatObject):
        return isinstance(new, generic.NumberObject | generic.FloatObject) and float(old) == float(new)
    return type(old) is type(new) and bool(old == new)
