"""Writing Word's XML. All text passes through `escaped`."""

import html
import re

from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from lxml.etree import _Element

from shosa.report.typeset import printable

_NOT_IN_XML = re.compile("[\ufffe\uffff]")
_TWIPS_PER_MM = 1440 / 25.4


def storable(text: str) -> str:
    """`text` with a visible mark for each character that cannot be printed, or that XML cannot hold."""
    return _NOT_IN_XML.sub("\ufffd", printable(text))


def escaped(text: str) -> str:
    """`text` as XML that can only be text."""
    return html.escape(storable(text))


def element(tag: str, /, *content: str, **attributes: object) -> str:
    """An element around `content`, which is XML already. The attributes take the prefix of the tag."""
    prefix = tag.partition(":")[0]
    written = "".join(f' {prefix}:{name}="{escaped(str(value))}"' for name, value in attributes.items())
    return f"<{tag}{written}>{''.join(content)}</{tag}>"


def setting(tag: str, value: object) -> str:
    """An element that holds one value, or nothing where there is no value."""
    return element(tag, val=int(value) if value is True else value) if value else ""


def literal(tag: str, text: str) -> str:
    """An element of text whose spaces are kept."""
    return f'<{tag} xml:space="preserve">{escaped(text)}</{tag}>'


def parsed(xml: str) -> list[_Element]:
    """The elements of `xml`."""
    return list(parse_xml(f"<w:body {nsdecls('w', 'm', 'r', 'wp', 'a', 'pic')}>{xml}</w:body>"))


def field_start(instruction: str) -> str:
    """Opens a field that Word works out. What follows, up to `FIELD_END`, is shown until it has."""
    parts = (_field_mark("begin"), literal("w:instrText", instruction), _field_mark("separate"))
    return "".join(element("w:r", part) for part in parts)


def _field_mark(kind: str) -> str:
    return element("w:fldChar", fldCharType=kind)


FIELD_END = element("w:r", _field_mark("end"))


def twips(millimetres: float) -> int:
    """Word's unit of length, a twentieth of a point."""
    return round(millimetres * _TWIPS_PER_MM)
