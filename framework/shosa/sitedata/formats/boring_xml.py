"""Japanese borehole exchange data (ボーリング交換用データ) and laboratory summaries (土質試験結果一覧表)."""

import math
import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import PurePosixPath
from xml.etree.ElementTree import Element

from shosa.base.errors import InputError
from shosa.checks import Text
from shosa.sitedata.formats.safe_xml import XmlFile
from shosa.sitedata.model import Borehole, LabStrength, Layer, SptTest, WaterLevel
from shosa.sitedata.notes import Notes
from shosa.sitedata.reading import Reading
from shosa.sitedata.spelling import field_number, is_blank, plain

# By major version: the layer element, its base, its name, and how many units of penetration make a metre.
_VERSIONS = {
    1: ("地質区分", "深度", "地質名称1", 100),
    2: ("土質岩種区分", "下端深度", "土質岩種区分1", 100),
    3: ("岩石土区分", "下端深度", "岩石土名", 100),
    4: ("工学的地質区分名現場土質名", "下端深度", "工学的地質区分名現場土質名", 1000),
    5: ("工学的地質区分名現場土質名", "下端深度", "工学的地質区分名現場土質名", 1000),
}
_DATUMS = {0: 4301, 1: 4612, 2: 6668}
_NO_WATER = (99.99, 999.99, 9999.99, 9999.0)
_NO_LEVEL = (-99.99, -999.99, -9999.99, -9999.0, 9999.99, 9999.0)
_NEARLY_VERTICAL = 5
_STANDARD_NAME = re.compile(r"(?:BED|STB)\d+|STLIST", re.IGNORECASE)


def read_xml(text: str, name: str) -> Reading | None:
    """None for the other XML files of a delivery."""
    file = XmlFile(text, name)
    if file.root_name == "ボーリング情報":
        return _Document(file.root(), name).borehole()
    if file.root_name == "SOILTESTLIST":
        return _Document(file.root(), name).laboratory_summary()
    if _STANDARD_NAME.fullmatch(PurePosixPath(name).stem) or file.root_name.endswith("}ボーリング情報"):
        raise InputError(f"{name}: its root element is '{file.root_name[:60]}', not ボーリング情報 or SOILTESTLIST.")
    return None


def _text(parent: Element, tag: str) -> str:
    return plain(parent.findtext(tag) or "")


def _first(parent: Element, *tags: str) -> Element:
    """The first element below `parent` with one of these names, or an empty one."""
    return next((found for tag in tags for found in parent.iter(tag)), Element(""))


class _Document:
    def __init__(self, root: Element, name: str) -> None:
        self._root, self._name, self._notes = root, name, Notes()
        self._version = plain(root.get("DTD_version", ""))

    def borehole(self) -> Reading:
        major = int(field_number(self._version) or 0)
        if major not in _VERSIONS:
            raise InputError(
                f"{self._name}: DTD_version is '{self._version}', so the unit of penetration is unknown. "
                "Shosa reads versions 1.10 to 5.00."
            )
        if major == 5:
            self._notes.add(
                Text("Read with the names and units of version 4.00, untested on real files"), self._version
            )
        title, core = _first(self._root, "標題情報"), _first(self._root, "コア情報")
        if not core.tag:
            raise InputError(f"{self._name}: it has no コア情報 element, which holds the log.")
        name = _text(_first(title, "調査基本情報"), "ボーリング名")
        if not name:
            name = PurePosixPath(self._name).stem
            self._notes.add(Text("A borehole with no name was named after its file"), name)
        basics = _first(title, "ボーリング基本情報")
        angle = self._number(basics, "掘進角度") or self._number(basics, "角度") or 0
        if abs(angle) > _NEARLY_VERTICAL:
            self._notes.add(Text("Depths along an inclined borehole were taken as vertical"), f"{name} ({angle:g}°)")
        level = self._number(basics, "孔口標高")
        hole = Borehole(
            name=name,
            ground_level=None if level in _NO_LEVEL else level,
            depth=self._number(basics, "総掘進長") or self._number(basics, "総削孔長") or 0.0,
            layers=tuple(self._layers(core, major)),
            spt_tests=tuple(self._test(test, _VERSIONS[major][3]) for test in core.findall("標準貫入試験")),
            water_levels=tuple(map(self._water, core.findall("孔内水位"))),
            lab_strengths=tuple(self._strengths_in_log(core)),
        )
        hole = self._located(hole, _first(title, "経度緯度情報"))
        return Reading(
            format=f"borehole XML {self._version}", boreholes=(hole,), warnings=self._notes.warnings(self._name)
        )

    def laboratory_summary(self) -> Reading:
        """Version 2.10 names the hole in each sample; later ones name it once, in the title."""
        title_place = _first(_first(self._root, "標題情報"), "位置情報")
        strengths: dict[str, list[LabStrength]] = {}
        places = {}
        for sample in self._root.iter("試験情報"):
            own_place = _first(sample, "位置情報")
            place = own_place if _text(own_place, "地点名") else title_place
            depth = self._depth(_first(sample, "試料情報", "位置情報"), "上端深度")
            found = [LabStrength(depth=depth, value=value) for value in self._values(sample.iter("一軸圧縮強さ"))]
            for shear in sample.iter("せん断"):
                if _text(shear, "せん断試験条件コード").endswith("0521") or "UU" in _text(shear, "せん断試験条件"):
                    values = self._values(shear.iter("せん断強さ_全応力"))
                    found += [LabStrength(depth=depth, value=value, kind="triaxial") for value in values]
            if found:
                name = _text(place, "地点名") or PurePosixPath(self._name).stem
                strengths.setdefault(name, []).extend(found)
                places[name] = place
        additions = tuple(
            self._located(Borehole(name=name, lab_strengths=tuple(found)), places[name])
            for name, found in strengths.items()
        )
        form = f"laboratory summary XML {self._version}"
        return Reading(format=form, additions=additions, warnings=self._notes.warnings(self._name))

    def _layers(self, core: Element, major: int) -> Iterator[Layer]:
        own, top = _VERSIONS[major], 0.0
        tag, base, name, _ = next(
            (names for names in (own, *_VERSIONS.values()) if core.find(names[0]) is not None), own
        )
        if tag != own[0]:
            decision = Text("The layers are named as in another version, so check the unit of penetration")
            self._notes.add(decision, f"{tag}, DTD_version {self._version}")
        for element in core.findall(tag):
            bottom = self._depth(element, f"{tag}_{base}")
            names = [_text(element, f"{tag}_{name}")]
            if name.endswith("1"):
                names.append(_text(element, f"{tag}_{name[:-1]}2"))
            yield Layer(top=top, bottom=bottom, name="・".join(filter(None, names)))
            top = bottom if bottom > top else top

    def _test(self, element: Element, per_metre: int) -> SptTest:
        penetration = self._number(element, "標準貫入試験_合計貫入量")
        return SptTest(
            depth=self._depth(element, "標準貫入試験_開始深度"),
            blows=self._number(element, "標準貫入試験_合計打撃回数"),
            penetration=None if penetration is None else penetration / per_metre,
            remark=_text(element, "標準貫入試験_備考"),
        )

    def _water(self, element: Element) -> WaterLevel:
        depth = self._depth(element, "孔内水位_孔内水位")
        return WaterLevel(
            depth=math.nan if abs(depth) in _NO_WATER else depth, date=_text(element, "孔内水位_測定年月日")
        )

    def _strengths_in_log(self, core: Element) -> Iterator[LabStrength]:
        """Version 1.10 keeps its laboratory results in the log."""
        for sample in core.findall("土質試験結果"):
            depth = self._depth(sample, "土質試験結果_上端深度")
            results = (child for child in sample if child.tag.startswith("土質試験結果_一軸圧縮強さ"))
            yield from (LabStrength(depth=depth, value=value) for value in self._values(results))

    def _located(self, hole: Borehole, place: Element) -> Borehole:
        latitude, longitude = self._degrees(place, "緯度", 90), self._degrees(place, "経度", 180)
        if latitude is None or longitude is None:
            return hole
        code = self._number(place, "測地系")
        if code not in _DATUMS:
            self._notes.add(Text("A position with no known datum was taken to be on JGD2000"), hole.name)
        return replace(hole, latitude=latitude, longitude=longitude, datum=_DATUMS[int(code) if code in _DATUMS else 1])

    def _degrees(self, place: Element, axis: str, largest: float) -> float | None:
        parent = place if place.find(axis) is None else _first(place, axis)
        degrees, minutes, seconds = (self._number(parent, f"{axis}_{part}") for part in "度分秒")
        if not degrees:
            return None
        if not (0 < degrees < largest and 0 <= (minutes or 0) <= 60 and 0 <= (seconds or 0) <= 60):
            self._notes.add(
                Text("Values that cannot be read were taken as blank"), f"{axis} {degrees} {minutes} {seconds}"
            )
            return None
        return degrees + (minutes or 0) / 60 + (seconds or 0) / 3600

    def _values(self, elements: Iterable[Element]) -> Iterator[float]:
        """A summary writes -1 where a test gave no result."""
        for element in elements:
            value = self._parsed(plain(element.text or ""), element.tag)
            if value is not None and value > 0:
                yield value
            elif value is not None:
                self._notes.add(Text("Strengths that are not above zero were left out"), f"{element.tag} {value:g}")

    def _depth(self, parent: Element, tag: str) -> float:
        depth = self._number(parent, tag)
        return math.nan if depth is None else depth

    def _number(self, parent: Element, tag: str) -> float | None:
        return self._parsed(_text(parent, tag), tag)

    def _parsed(self, text: str, tag: str) -> float | None:
        value = field_number(text)
        if value is None and not is_blank(text):
            self._notes.add(Text("Values that cannot be read were taken as blank"), f"{tag} '{text[:20]}'")
        return value
