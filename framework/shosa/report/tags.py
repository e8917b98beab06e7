"""The tags that give a screen reader a PDF's headings, tables, figures and order of reading.

WeasyPrint makes an element of every box, names table heads by their address in memory, and leaves the running
headers neither tagged nor marked as decoration. So its tree is taken out, and written again with fewer
elements, alike on every run. That also lets the pages of a long report's parts join one tree.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import pydyf

_WITHOUT_MEANING = ("/NonStruct", "/Span", "/Div")
# A box that WeasyPrint makes inside one of these repeats its tag.
_NEVER_NESTED = ("/P", "/Link", "/Caption", "/TD", "/TH", "/Figure", *(f"/H{level}" for level in range(1, 7)))
_MOST_RUNS = 3


@dataclass
class Element:
    """`children` holds elements, the numbers of marked content on the page, and annotations."""

    tag: str
    children: list["Element | int | pydyf.Dictionary"] = field(default_factory=list)
    description: str = ""
    table_attributes: dict[str, Any] = field(default_factory=dict)

    def contents(self) -> Iterator[int]:
        for child in self.children:
            if isinstance(child, Element):
                yield from child.contents()
            elif isinstance(child, int):
                yield child

    def without_annotations(self) -> "Element":
        kept = (child for child in self.children if isinstance(child, Element | int))
        return replace(self, children=[item if isinstance(item, int) else item.without_annotations() for item in kept])


class Tags:
    """The elements of each page of `pdf`, taken from WeasyPrint's tree. Change `pages` at will, then `write`."""

    def __init__(self, pdf: pydyf.PDF) -> None:
        self._pdf = pdf
        self._root = self._at(pdf.catalog["StructTreeRoot"])
        self._document = self._at(self._root["K"][0])
        self._spare: list[pydyf.Dictionary] = []
        numbers = {reference: number for number, reference in enumerate(pdf.page_references)}
        self.pages = [Element("/Document") for _ in numbers]
        for reference in self._document["K"]:
            top = self._at(reference)
            self._take(top, self.pages[numbers[top["Pg"]]])

    def mark_decoration(self) -> None:
        """Marked content that no element holds, such as a running header, is to be passed over."""
        for reference, page in zip(self._pdf.page_references, self.pages, strict=True):
            held, commands = set(page.contents()), self._at(self._at(reference)["Contents"]).stream
            for place, command in enumerate(commands):
                if isinstance(command, dict) and "MCID" in command and command["MCID"] not in held:
                    commands[place - 1 : place + 1] = "/Artifact", pydyf.Dictionary({"Type": "/Pagination"})

    def write(self) -> None:
        owners: list[Any] = []
        annotations: list[tuple[pydyf.Dictionary, bytes]] = []
        self._document["K"] = pydyf.Array()
        for reference, page in zip(self._pdf.page_references, self.pages, strict=True):
            holders: dict[int, bytes] = {}
            self._fill(self._document, page.children, reference, holders, annotations)
            self._at(reference)["StructParents"] = len(owners)
            owners.append(pydyf.Array(holders.get(number, "null") for number in range(max(holders, default=-1) + 1)))
        for annotation, holder in annotations:
            annotation["StructParent"] = len(owners)
            owners.append(holder)
        self._at(self._root["ParentTree"])["Nums"] = pydyf.Array(item for pair in enumerate(owners) for item in pair)
        self._root["ParentTreeNextKey"] = len(owners)

    def _at(self, reference: bytes) -> Any:
        return self._pdf.objects[int(reference.split()[0])]

    def _take(self, given: Any, parent: Element) -> None:
        if given["Type"] == "/OBJR":
            parent.children.append(self._at(given["Obj"]))
        else:
            tag, element = given["S"], parent
            if tag == "/NonStruct" and any(isinstance(child, int) for child in given["K"]):
                tag = "/Figure"  # As WeasyPrint before 70 leaves an SVG.
            if tag not in _WITHOUT_MEANING and not (tag == parent.tag and tag in _NEVER_NESTED):
                spans = {key: value for key, value in given.get("A", {}).items() if key in ("RowSpan", "ColSpan")}
                element = Element(tag, [], given["Alt"].string if "Alt" in given else "", spans)
                parent.children.append(element)
            # The dots that lead to a page number in the contents are a link of their own, with a run for each dot.
            leader = tag == parent.tag == "/Link" and sum(isinstance(child, int) for child in given["K"]) > _MOST_RUNS
            for child in given["K"]:
                if isinstance(child, int) and leader:
                    continue
                if isinstance(child, int):
                    element.children.append(child)
                else:
                    self._take(self._at(child), element)
            if tag == "/TR":
                _set_scope(element, "/Column" if parent.tag == "/THead" else "/Row")
        given.clear()
        self._spare.append(given)

    def _fill(
        self,
        holder: pydyf.Dictionary,
        children: Sequence[Element | int | pydyf.Dictionary],
        page: bytes,
        holders: dict[int, bytes],
        annotations: list[tuple[pydyf.Dictionary, bytes]],
    ) -> None:
        for child in children:
            if not isinstance(child, Element) and holder is self._document:
                child = Element("/P", [child])
            if isinstance(child, int):
                holders[child] = holder.reference
                holder["K"].append(child)
            elif isinstance(child, Element):
                written = self._new({"S": child.tag, "P": holder.reference, "Pg": page, "K": pydyf.Array()})
                if child.description:
                    written["Alt"] = pydyf.String(child.description)
                if child.table_attributes:
                    written["A"] = pydyf.Dictionary({"O": "/Table"} | child.table_attributes)
                holder["K"].append(written.reference)
                self._fill(written, child.children, page, holders, annotations)
            else:
                annotations.append((child, holder.reference))
                holder["K"].append(pydyf.Dictionary({"Type": "/OBJR", "Obj": child.reference, "Pg": page}))

    def _new(self, entries: dict[str, Any]) -> pydyf.Dictionary:
        if self._spare:
            item = self._spare.pop()
        else:
            self._pdf.add_object(item := pydyf.Dictionary())
        item.update(entries)
        return item


def _set_scope(row: Element, scope: str) -> None:
    for cell in row.children:
        if isinstance(cell, Element) and cell.tag == "/TH":
            cell.table_attributes["Scope"] = scope
