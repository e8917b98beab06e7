"""What a column's heading says: its name and its unit."""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from shosa.sitedata.spelling import plain

# Each column also answers to its own name. Case, spaces and punctuation do not count.
_ALIASES = {
    "unconfined_strength": "qu|ucs|unconfined compressive strength|unconfined compression strength|core strength"
    "|compressive strength|一軸圧縮強さ|一軸圧縮強度|一軸強度|コア強度|圧縮強さ|圧縮強度",
    "undrained_strength": "cu|su|undrained shear strength|非排水せん断強さ|非排水せん断強度|非排水強度",
    "n_value": "n|spt|spt n|spt n value|n値|実測n値|平均n値",
    "blows": "blow count|total blows|打撃回数|合計打撃回数",
    "penetration": "貫入量|合計貫入量",
    "depth": "z|test depth|sample depth|深度|深さ|試験深度|採取深度|開始深度",
    "top": "from|depth from|top depth|depth top|上端|上端深度",
    "bottom": "base|to|depth to|base depth|bottom depth|depth base|depth bottom|下端|下端深度",
    "thickness": "layer thickness|層厚|厚さ",
    "soil": "soil type|soil name|soil class|description|lithology|土質|土質名|土質区分|地質|地質名|地層名",
    "borehole": "hole|location id|loc id|hole no|hole name|bh id|bh no|boring id|point id|exploratory hole"
    "|bh|boring|borehole id|borehole no|borehole name|hole id|loca id|boring no|孔名|孔番|孔番号"
    "|bh ref|borehole ref|hole ref|borehole number|hole number|boring number|孔no|ボーリング孔名|ボーリング孔番号"
    "|ボーリング|ボーリング名|ボーリング番号|ボーリングno|ボーリング孔|地点名",
    "chainage": "station|distance|距離|追加距離|距離程",
    "offset": "離れ|オフセット",
    "x": "easting|east|distance|x座標|水平距離|距離",
    "y": "northing|north|z|elevation|level|y座標|標高|地盤高|高さ",
    "easting": "x|east|x座標",
    "northing": "y|north|y座標",
    "latitude": "lat|緯度",
    "longitude": "lon|lng|long|経度",
    "elevation": "level|標高",
    "ground_level": "gl|ground elevation|collar elevation|孔口標高|地盤高|地盤標高",
    "water_depth": "water level|groundwater depth|孔内水位|地下水位",
    "load": "p|head load|applied load|test load|force|荷重|載荷荷重|杭頭荷重",
    "settlement": "s|displacement|head settlement|沈下|沈下量|変位|変位量|杭頭沈下量|杭頭変位|杭頭変位量",
    "axial_force": "軸力",
    "cohesion": "c|粘着力",
    "friction_angle": "φ|phi|内部摩擦角|せん断抵抗角",
    "unit_weight": "γ|γt|gamma|単位体積重量|湿潤単位体積重量",
    "saturation": "sr|degree of saturation|飽和度",
    "vane_strength": "vane|vane shear strength|field vane|hand vane|su vane|cu vane|ベーンせん断強さ",
    "effective_cohesion": "c eff|drained cohesion|有効粘着力|粘着力 有効応力",
    "effective_friction_angle": "phi eff|drained friction angle|有効せん断抵抗角|有効内部摩擦角|せん断抵抗角 有効応力",
    "bulk_density": "ρt|wet density|density|湿潤密度",
    "dry_density": "ρd|乾燥密度",
    "particle_density": "ρs|gs|specific gravity|土粒子密度|土粒子の密度",
    "water_content": "w|wn|mc|nmc|moisture content|natural water content|natural moisture content|含水比|自然含水比",
    "void_ratio": "e|e0|voids ratio|initial void ratio|間隙比|間げき比|初期間隙比",
    "gravel_content": "gravel fraction|礫分",
    "sand_content": "sand fraction|砂分",
    "fines_content": "fc|fines|percent fines|細粒分含有率|細粒分",
    "d50": "mean grain size|median grain size|50%粒径|平均粒径",
    "d10": "effective grain size|10%粒径|有効径",
    "liquid_limit": "ll|wl|液性限界",
    "plastic_limit": "pl|wp|塑性限界",
    "plasticity_index": "pi|ip|塑性指数",
    "compression_index": "cc|圧縮指数",
    "yield_stress": "pc|σp|preconsolidation pressure|preconsolidation stress|consolidation yield stress|圧密降伏応力",
    "consolidation_coefficient": "cv|coefficient of consolidation|圧密係数",
    "angle": "β|角度",
    "remark": "remarks|note|notes|備考",
    "date": "observation date|datetime|timestamp|time|day|datum|yyyymmdd|年月日|日付|日時|観測日",
    "year": "yyyy|年",
    "month": "mm|月",
    "day": "dd|日",
    "rainfall": "rain|precipitation|precip|prcp|amount|daily rainfall|daily precipitation|rainfall amount"
    "|total precip|total precipitation|precip amount|precipitation sum|prcp amt|niederschlag|neerslag"
    "|降水量|日降水量|雨量|日雨量|降雨量|降水量の合計",
    "station": "station id|地点|観測所|観測地点",
}
_SYMBOLS = frozenset(key for aliases in _ALIASES.values() for key in aliases.split("|"))
_UNIT = (
    r"(?:[kM]?N|[kM]?Pa|tf?|kgf?|g|Mg|[kcm]?m|ft|feet|in|inch(?:es)?|p[sc]f|psi|[kt]sf|kips?|bar|deg(?:rees?)?|°|度|%)"
    r"(?:[/_](?:[cm]?m|s|sec|hr?)\^?[23]?)?"
)
_IS_UNIT = re.compile(_UNIT, re.IGNORECASE)
_UNIT_AT_END = re.compile(rf"(.*?[^\s_,/:])(?:\s+in\s+|[\s_,/:]+|(?<=[^\x00-\u2fff]))({_UNIT})", re.IGNORECASE)
_BRACKET = re.compile(r"[(\[〔【<]([^()\[\]〔〕【】<>]*)[)\]〕】>]")
# What people write beside a unit to say where it is measured from, or that a number is a count.
_NOT_A_UNIT = re.compile(
    r"(?i)(?:G\.?L|[TOAD]\.?P|[ED]\.?L)\.?\s*[-+±,]?\s*(?=c?m$|$)|(?<=m)\s*(?:bgl|a?od|asl)$|(?<!2)/(?:day|d|日)$"
    r"|^(?:-|回|blows?)(?:/\s*(?:30\s*cm|300\s*mm|ft))?$"
)
_WORD_AND_SYMBOL = re.compile(r"([^\x00-\u2fff]{2,}|n値)([a-zα-ω]{1,3})")


class Heading(NamedTuple):
    """`unit` is what stands where a unit would, whether or not it is one."""

    name: str
    unit: str


def heading_key(text: str) -> str:
    """The heading without case, spaces or punctuation."""
    return re.sub(r"[\W_]+", "", plain(text).casefold())


def names_of(name: str, extra: Iterable[str] = ()) -> frozenset[str]:
    """The keys of all the headings that mean the column `name`."""
    spellings = (name, name + "s", *_ALIASES.get(name, "").split("|"), *extra)
    return frozenset(heading_key(spelling) for spelling in spellings if spelling)


def suggested_headings(name: str) -> str:
    """A few headings for the column `name`, to offer in a message."""
    aliases = [alias for alias in _ALIASES.get(name, "").split("|") if alias]
    japanese = [alias for alias in aliases if alias[0] > "\u3000"]
    return " or ".join(f"'{alias}'" for alias in dict.fromkeys((name, *aliases[:1], *japanese[:1])))


def unit_in(cell: str) -> str | None:
    """The unit, if that is all the cell holds, as in a row of units below the headings."""
    bracket = _BRACKET.fullmatch(cell)
    text = _NOT_A_UNIT.sub("", (bracket[1] if bracket else cell).strip()).strip()
    compact = text.replace(" ", "").replace("_", "/")
    return compact if _IS_UNIT.fullmatch(compact) else text if bracket else None


@lru_cache(maxsize=4096)
def parse_heading(cell: str) -> Heading:
    """The name and the unit of a heading such as "qu (kPa)" or "qu_kPa"."""
    text = " ".join(cell[:200].split())
    name = _BRACKET.sub(" ", text).strip()
    bracketed = [unit_in(bracket[0]) or "" for bracket in _BRACKET.finditer(text)]
    if known := [unit for unit in bracketed if _IS_UNIT.fullmatch(unit)]:
        return Heading(name, known[-1])
    # 深度 is not in degrees, nor γ_t in tonnes.
    if (ending := _UNIT_AT_END.fullmatch(name)) and ending[2] != "度" and not name.endswith(("γ_t", "γ t")):
        return Heading(ending[1], ending[2].replace("_", "/"))
    # In "Unconfined strength (qu)" the bracket holds a symbol.
    return Heading(name, next((unit for unit in reversed(bracketed) if heading_key(unit) not in _SYMBOLS), ""))


def answers_to(cell: str, names: frozenset[str]) -> bool:
    """Whether the heading is one of `names`, perhaps followed by its symbol, as in 一軸圧縮強さ qu."""
    name = parse_heading(cell).name
    key = heading_key(name)
    if key in names:
        return True
    if pair := _WORD_AND_SYMBOL.fullmatch(key):
        return pair[1] in names
    words, _, symbol = name.rpartition(" ")
    return heading_key(words) in names and heading_key(symbol) in names
