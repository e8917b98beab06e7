"""Poppler, which Okular signs with, reuses an object's number without freeing it first.

Viewers differ on which of the two objects an old reference then means, so pyHanko refuses such a file.
"""

from pyhanko.pdf_utils import generic
from pyhanko.pdf_utils.misc import PdfReadError
from pyhanko.pdf_utils.reader import PdfFileReader


def is_about_reuse(error: PdfReadError) -> bool:
    """Whether this is that refusal. It comes last but for that of the index's size, which is repeated here."""
    return "orphaned generation" in str(error)


def refuse_harmful_reuse(reader: PdfFileReader) -> None:
    """Only a number that meant nothing may be reused, or that of the old stamp of the box that is being signed."""
    xrefs = reader.xrefs
    sizes = [xrefs.get_xref_container_info(revision).size for revision in range(reader.total_revisions)]
    if sizes != sorted(sizes):
        raise PdfReadError("its index shrinks")
    generations: dict[int, int] = {}
    for revision in range(reader.total_revisions):
        section = xrefs.get_xref_data(revision)
        defined = dict.fromkeys(section.xrefs_in_objstm, 0) | {key: at[0] for key, at in section.standard_xrefs.items()}
        reused = {number for number, generation in defined.items() if generations.get(number, generation) != generation}
        if reused and not reused <= _stamps_replaced(reader, revision):
            raise PdfReadError(f"object {min(reused)} is defined anew without being freed")
        generations |= defined
        for number in section.freed:
            generations.pop(number, None)


def _stamps_replaced(reader: PdfFileReader, revision: int) -> set[int]:
    from pyhanko.sign.fields import enumerate_sig_fields

    before, after = map(reader.get_historical_resolver, (revision - 1, revision))
    signed = {name for name, _, _ in enumerate_sig_fields(after, filled_status=True)}
    boxes = [box.get_object() for name, _, box in enumerate_sig_fields(before, filled_status=False) if name in signed]
    stamps = [box["/AP"].raw_get("/N") for box in boxes if "/AP" in box]
    return {stamp.idnum for stamp in stamps if isinstance(stamp, generic.IndirectObject)}
