"""Telling clay, sand, gravel and rock apart by a layer's Japanese or English name."""

import re
from collections.abc import Mapping
from fnmatch import fnmatchcase
from functools import lru_cache

from shosa.sitedata.model import SoilClass
from shosa.sitedata.spelling import folded, plain

_JAPANESE = re.compile(
    "(?P<rock>岩(?![片塊屑砕])|チャート|土丹|ホルンフェルス|石炭)"
    "|(?P<gravel>礫|れき|レキ|玉石|転石|砕石|砂利|岩[塊屑砕])"
    "|(?P<clay>粘土|粘性土|シルト|ローム|腐[植食]|泥炭|ピート|有機質土|黒ボク|ヘドロ|細粒土)"
    "|(?P<sand>砂|[まマ][さサ]|しらす|シラス)"
)
# 混じり ("with some") ends a qualifier, as does 質 ("-y") unless the name is 砂質土 or the like.
_JAPANESE_QUALIFIER = re.compile(r".*(?:混じ?り|混入|まじり|交じ?り|入り|質(?!土|$))")
_JAPANESE_PARTS = re.compile(r"[・/、,~〜()\[\]]|と|及び|および")
_ENGLISH = re.compile(
    r"\b(?:(?P<clay>clay|silt|peat|loam|mud)|(?P<sand>sand)|(?P<gravel>gravel|cobble|boulder(?! clay))"
    r"|(?P<rock>(?:bed)?rock|(?:sand|silt|mud|clay|lime|iron|dolo|grit)stone|chalk|shale|slate|coal|granite|basalt"
    r"|dolerite|dolomite|gabbro|gneiss|schist|tuff|andesite|rhyolite|diorite|quartzite|conglomerate|breccia"
    r"|greywacke|marble|chert|seatearth))s?\b",
    re.IGNORECASE,
)
_ENGLISH_ASIDE = re.compile(r"\.(?:\s|$)|\b(?:with|of|including|containing)\b", re.IGNORECASE)
# "Clay, some sand" and "clay, sand lenses" are clays.
_ENGLISH_MINOR = re.compile(
    r"\b(?:some|much|trace|little|few|occasional|rare)\b[^,;)]*+"
    r"|\b\w++ (?:lens(?:es)?|seams?|partings?|pockets?|bands)\b",
    re.IGNORECASE,
)
_ENGLISH_PARTS = re.compile(r"\b(?:and|over)\b|[/&()]", re.IGNORECASE)
_MADE = re.compile(r"made ground|\bfill\b|topsoil|concrete|tarmac|asphalt", re.IGNORECASE)
_GROUP_SYMBOL = re.compile(r"(?:(?P<clay>[CMO][LH]|P[Tt])|(?P<sand>S[WPMC])|(?P<gravel>G[WPMC]))(?:-\w{1,2})?")
_CLASSES: Mapping[str | None, SoilClass] = {"clay": "clay", "sand": "sand", "gravel": "gravel", "rock": "rock"}


@lru_cache(maxsize=4096)
def classify(name: str) -> SoilClass:
    """The class of the principal soil. Silt and peat count as clay.

    Sand and gravel together count as sand, the weaker. Any other two classes together are unknown.
    """
    text = plain(name)[:500]
    if symbol := _GROUP_SYMBOL.fullmatch(text):
        return _CLASSES[symbol.lastgroup]
    found = _japanese(text) or _english(text)
    if found == {"sand", "gravel"}:
        return "sand"
    return _CLASSES[found.pop()] if len(found) == 1 else "unknown"


def chosen_class(name: str, overrides: Mapping[str, SoilClass]) -> str | None:
    """The key of `overrides` that applies: the whole name, or else the longest `*part*` pattern that fits it."""
    whole = folded(name)
    exact = [key for key in overrides if folded(key) == whole]
    patterns = [key for key in overrides if "*" in key and fnmatchcase(whole, folded(key).replace("[", "[[]"))]
    return max(exact or patterns, key=len, default=None)


def _japanese(text: str) -> set[str | None]:
    """In a Japanese name the principal soil comes last: 砂質粘土 is a clay, 砂礫 a gravel and 砂岩 a rock."""
    found: set[str | None] = set()
    for part in _JAPANESE_PARTS.split(text):
        words = list(_JAPANESE.finditer(_JAPANESE_QUALIFIER.sub("", part, count=1)))
        # In an alternation, 互層, no soil is the principal one.
        found.update(word.lastgroup for word in (words if "互層" in part and "岩" not in part else words[-1:]))
    return found


def _english(text: str) -> set[str | None]:
    """The principal soil is in capitals, by BS 5930. Failing that it is the last one named before any aside."""
    if capitals := [word for word in _ENGLISH.finditer(text) if word[0].isupper() and not text.isupper()]:
        first = capitals[0]
        joined = [word for word in capitals[1:2] if text[first.end() : word.start()].lstrip().startswith(("and", "/"))]
        return {word.lastgroup for word in (first, *joined)}
    clause = _ENGLISH_MINOR.sub("", _ENGLISH_ASIDE.split(text, maxsplit=1)[0])
    parts = [list(_ENGLISH.finditer(part)) for part in _ENGLISH_PARTS.split(clause)]
    found = {words[-1].lastgroup for words in parts if words}
    # Rock named in made ground is rubble.
    return found - {"rock"} if _MADE.search(text) else found
