"""Those rules of PDF/A-3b (ISO 19005-3) and of tagged PDF (ISO 32000-1, 14.7 and 14.8) that a report could break.

They are recalled, and held against the file with pypdf, which has no part in writing it. This is no full validator.
"""

import io

from fontTools.ttLib import TTFont
from pypdf import PdfReader
from pypdf.generic import ContentStream, IndirectObject

_PAINTING = {b"f", b"f*", b"S", b"s", b"B", b"B*", b"b", b"b*", b"TJ", b"Tj", b"sh"}
_FONT_FILES = {"/FontFile", "/FontFile2", "/FontFile3"}


def dictionaries(reader):
    """Every dictionary that the catalogue leads to."""
    pending, seen = [reader.trailer], set()
    while pending:
        item = pending.pop()
        if isinstance(item, IndirectObject):
            if item.idnum not in seen:
                seen.add(item.idnum)
                pending.append(item.get_object())
        elif isinstance(item, dict):
            yield item
            pending += dict.values(item)
        elif isinstance(item, list):
            pending += item


def archival_faults(content):
    reader = PdfReader(io.BytesIO(content), strict=True)
    root = reader.trailer["/Root"]
    intent = root["/OutputIntents"][0]
    metadata = root["/Metadata"].get_data()
    rules = {
        "header": content.startswith(b"%PDF-1.7\n%") and min(content[10:14]) > 127,
        "identifier": "/ID" in reader.trailer and not reader.is_encrypted,
        "declaration": b'part="3"' in metadata and b'conformance="B"' in metadata,
        "output intent": intent["/S"] == "/GTS_PDFA1" and intent["/DestOutputProfile"]["/N"] == 3,
    }
    faults = {name for name, met in rules.items() if not met}
    for item in dictionaries(reader):
        kind = item.get("/Type")
        broken = {
            "interpolated image": item.get("/Interpolate") == True,  # noqa: E712 (pypdf's own class)
            "CMYK": "/DeviceCMYK" in str(item.get("/ColorSpace")),
            "font not embedded": kind == "/FontDescriptor" and not _FONT_FILES & item.keys(),
            "glyph that its code does not find": "/FontFile3" in item and not _found_by_code(item["/FontFile3"]),
            "annotation not printed": kind == "/Annot" and item.get("/F", 0) & 0b100111 != 4,
            "box with no appearance": item.get("/Subtype") == "/Widget" and "/N" not in item.get("/AP", {}),
            "script": bool({"/JS", "/JavaScript", "/AA", "/XFA"} & item.keys()),
            "attachment": kind == "/Filespec"
            and not (
                {"/F", "/UF", "/AFRelationship"} <= item.keys()
                and "/Subtype" in item["/EF"]["/F"]
                and item.indirect_reference in root["/AF"]
            ),
        }
        faults |= {name for name, found in broken.items() if found}
    return faults


def _found_by_code(program):
    """ISO 32000-1, 9.7.4.2: the code is looked up among the identifiers of a CID-keyed font."""
    font = TTFont(io.BytesIO(program.get_data()))
    return all(name == f"cid{code:05}" for code, name in enumerate(font.getGlyphOrder()) if name.startswith("cid"))


def elements(holder):
    """The elements below `holder`, in the order of reading."""
    for child in holder["/K"]:
        if isinstance(child := child.get_object(), dict) and "/S" in child:
            assert child["/P"].indirect_reference == holder.indirect_reference
            yield child
            yield from elements(child)


def tagging_faults(content):
    reader = PdfReader(io.BytesIO(content), strict=True)
    root = reader.trailer["/Root"]
    assert root["/MarkInfo"]["/Marked"] and root["/Lang"] and root["/ViewerPreferences"]["/DisplayDocTitle"]
    numbers = root["/StructTreeRoot"]["/ParentTree"]["/Nums"]
    owners = dict(zip(numbers[::2], numbers[1::2], strict=True))
    held, faults = {}, set()
    for element in elements(root["/StructTreeRoot"]):
        for child in element["/K"]:
            if isinstance(child, int):
                held[element.raw_get("/Pg").idnum, child] = element.indirect_reference
        if element["/S"] == "/Figure" and not element.get("/Alt"):
            faults.add("figure with no description")
        if element["/S"] == "/TH" and "/Scope" not in element.get("/A", {}):
            faults.add("head with no scope")
    for page in reader.pages:
        for number in _marked(page.get_contents(), page["/Resources"], reader, faults):
            if held.pop((page.indirect_reference.idnum, number), None) != owners[page["/StructParents"]][number]:
                faults.add("content with no element")
        for note in page.get("/Annots", ()):
            listed = owners[note["/StructParent"]]["/K"]
            if note not in [child.raw_get("/Obj") for child in listed if isinstance(child, dict)]:
                faults.add("annotation with no element")
    return faults | ({"element with no content"} if held else set())


def _marked(commands, resources, reader, faults):
    depth = 0
    for operands, operator in commands.operations:
        if operator in (b"BMC", b"BDC"):
            depth += 1
            if operands[0] != "/Artifact":
                yield operands[1]["/MCID"]
        depth -= operator == b"EMC"
        if not depth and operator == b"Do" and (form := resources["/XObject"][operands[0]])["/Subtype"] == "/Form":
            yield from _marked(ContentStream(form, reader), form["/Resources"], reader, faults)
        elif not depth and operator in {b"Do", *_PAINTING}:
            faults.add("content neither tagged nor decoration")
