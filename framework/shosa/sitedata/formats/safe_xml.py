"""Parsing XML with no DTD and no entities."""

import re
from typing import Any
from xml.etree.ElementTree import Element, ParseError, fromstring

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import DefusedXMLParser

from shosa.base.errors import InputError
from shosa.sitedata import limits

_DECLARATION = re.compile(r"\s*<\?xml[^>]*\?>", re.IGNORECASE)


class _RootFound(Exception):
    pass


class XmlFile:
    """defusedxml reads as far as the root element. Only what follows goes to the fast parser, which so sees no DTD."""

    def __init__(self, text: str, name: str) -> None:
        self._name = name
        declaration = _DECLARATION.match(text)
        # The declaration goes, since the encoding it names is often wrong. Its line ends stay, for the messages.
        skipped = declaration.end() if declaration else 0
        self._content = ("\n" * text.count("\n", 0, skipped) + text[skipped:]).encode(errors="replace")
        self.root_name, self._root_start = "", 0
        self._prolog: Any = DefusedXMLParser(target=self)
        try:
            self._prolog.feed(self._content)
            self._prolog.close()
        except _RootFound:
            pass
        except DefusedXmlException:
            raise InputError(f"{name}: it declares XML entities, which Shosa does not expand. Remove them.") from None
        except ParseError as error:
            raise self._damaged(error, 0) from None
        finally:
            del self._prolog

    def start(self, tag: str, attributes: object) -> None:
        """The parser calls this at the first element."""
        self.root_name, self._root_start = tag, self._prolog.parser.CurrentByteIndex
        raise _RootFound

    def root(self) -> Element:
        """The whole tree, within the limits on size and nesting."""
        limits.check_limit(self._name, len(self._content), limits.XML_BYTES, "bytes")
        limits.check_limit(self._name, self._content.count(b"<"), limits.XML_TAGS, "tags")
        try:
            root = fromstring(self._content[self._root_start :])
        except ParseError as error:
            raise self._damaged(error, self._content.count(b"\n", 0, self._root_start)) from None
        level, depth = [root], 1
        while level := [child for parent in level for child in parent if len(child)]:
            depth += 1
            limits.check_limit(self._name, depth + 1, limits.XML_DEPTH, "levels of nesting")
        return root

    def _damaged(self, error: ParseError, lines_before: int) -> InputError:
        cause = str(error).partition(":")[0]
        return InputError(f"{self._name}, line {error.position[0] + lines_before}: the XML is damaged: {cause}.")
