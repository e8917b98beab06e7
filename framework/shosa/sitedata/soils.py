"""Telling clay, sand, gravel and rock apart by a layer's Japanese or English name."""

import re
from collections.abc import Mapping
from fnmatch import fnmatchcase
from functools import lru_cache

from shosa.sitedata.model import SoilClass
from shosa.sitedata.spelling import folded, plain

_JAPANESE = re.compile(
    "(?P<gravel>砂[礫れレ][きキ]?|礫|れき|レキ|玉石|転石|砕石|砂利|岩[塊屑砕]|岩(?:ずり|ズリ))"
    "|(?P<rock>岩(?!片)|チャート|土丹|ホルンフェルス|石炭)"
    "|(?P<clay>粘土|粘性土|シルト|ローム|腐[植食]|泥炭|ピート|有機質土|黒ボク|ヘドロ|細粒土)"
    "|(?P<sand>砂|[まマ][さサ]|しらす|シラス)"
)
# 混じり ("with some") ends a qualifier, as does 質 ("-y") unless the name is 砂質土 or the like.
_WITH_SOME = re.compile(r"混じ?り|混入|まじり|交じ?り|入り")
_QUALIFIER_END = re.compile(rf"{_WITH_SOME.pattern}|質(?!土|$)")
_JAPANESE_QUALIFIER = re.compile(rf".*(?:{_QUALIFIER_END.pattern})")
_JAPANESE_AND = ("・", "、", ",", "と", "及び", "および")
_JAPANESE_PARTS = re.compile(rf"([/~〜()\[\]]|{'|'.join(_JAPANESE_AND)})")
_JAPANESE_DECAYED = re.compile(r"風化|[状化]")
_JAPANESE_MINOR = re.compile(r"(?<=[(、,])[^(、,]*を(?:含|挟|はさ|伴)[^)、,]*")
_JAPANESE_NO_BEDROCK = re.compile(r"盛り?土|埋め?戻?し?土|空洞")
_JAPANESE_RESIDUAL = re.compile(r"岩.{0,3}(?:風化|残積)土")

_ROCKS = (
    r"(?:meta-?|micro-?|semi-?)?(?:(?:bed)?rock|(?:sand|silt|mud|clay|lime|iron|dolo|grit|marl|whin)stone|chalk|shale"
    r"|slate|coal|granite|basalt|dolerite|dolomite|gabbro|gneiss|schist|tuff(?:ite)?|andesite|rhyolite|(?:grano)?diorite"
    r"|quartzite|conglomerate|breccia|(?:gr[ae]y)?wacke|marble|chert|seatearth|psammite|pelite|phyllite|monzonite"
    r"|syenite|porphyry|trachyte|dacite|agglomerate|ignimbrite|argillite|mylonite|hornfels|amphibolite|serpentinite"
    r"|peridotite|pegmatite|aplite|felsite|diabase|anhydrite|gypsum|halite|(?:calc)?arenite|lava)"
)
# A rock's name before one of these says only what the pieces are made of.
_PIECES = r"(?:boulder|cobble|gravel|fragment|piece|clast|lithorelic|chipping|nodule|crystal|vein|rubble|fill)"
_ENGLISH = re.compile(
    r"\b(?:(?P<clay>clay|silt|peat|loam|mud)|(?P<sand>sand)|(?P<gravel>gravel|cobble|boulder(?![ -]+clay))"
    rf"|(?P<rock>{_ROCKS}(?!s? {_PIECES})))s?\b",
    re.IGNORECASE,
)
_ENGLISH_WITH = re.compile(r"\b(?:with|including|containing)\b", re.IGNORECASE)
_ENGLISH_ASIDE = re.compile(rf"\.(?:\s|$)|\bof\b|{_ENGLISH_WITH.pattern}", re.IGNORECASE)
# "Clay, some sand" and "clay, sand lenses" are clays.
_ENGLISH_MINOR = re.compile(
    r"\b(?:some|much|trace|little|few|occasional|rare)\b[^,;)]*+"
    r"|\b\w++ (?:lens(?:es)?|seams?|partings?|pockets?|bands)\b",
    re.IGNORECASE,
)
_ENGLISH_PARTS = re.compile(r"\b(?:and|over)\b|[/&(),;]", re.IGNORECASE)
_JOINED = re.compile(r"\s*(?:and\b|[/&])", re.IGNORECASE)
_IN_CLAY = re.compile(r"\b(?:in|within) (?:[\w,-]+ ){0,8}?(?:clay|silt)\b(?! (?:size|lens|pocket|band))", re.IGNORECASE)
_NO_ROCK_LEFT = re.compile(
    r"completely (?:\w+ \w+ )?(?:decomposed|weathered)|(?<!ly )\bdecomposed|residual soil|saprolit|\bgrade (?:VI?|Dm)\b"
    r"|\brotten\b|\bputty\b",
    re.IGNORECASE,
)
# Drilling breaks sound rock into gravel, but not into these.
_RECOVERED_AS_FINES = re.compile(
    r"recovered as (?:[\w,-]+ ){0,8}?(?:clay|silt|sand)\b(?! and gravel| size)", re.IGNORECASE
)
_INTERBEDDED = re.compile(r"\s*inter(?:bedded|laminated|layered) with ([^.;]*)", re.IGNORECASE)
_DECAYED = re.compile(
    rf"{_NO_ROCK_LEFT.pattern}|(?<!slightly )(?<!moderately )(?<!partially )\b(?:decomposed|weathered)"
    r"|destructured|structureless|extremely weak",
    re.IGNORECASE,
)
_AS_SOIL = re.compile(
    r"\(|\b(?:recovered|described|weathered|decomposed) (?:as|to|into)\b|\bcompos\w+ of|\bcompris", re.IGNORECASE
)
_THAT_IS = re.compile(r"\s*:| - ")
_MADE = re.compile(r"made ground|\bfill\b|topsoil|concrete|tarmac|asphalt", re.IGNORECASE)
_NO_GROUND = re.compile(r"no recovery|core loss|\bvoid|cavity", re.IGNORECASE)
_GROUP_SYMBOL = re.compile(r"(?:(?P<clay>[CMO][LH]|P[Tt])|(?P<sand>S[WPMC])|(?P<gravel>G[WPMC]))(?:-\w{1,2})?")
_CLASSES: Mapping[str | None, SoilClass] = {"clay": "clay", "sand": "sand", "gravel": "gravel", "rock": "rock"}

# The hundreds of the AGS dictionary's legend codes, and the stems of lettered ones such as SANDZ.
_LEGEND_CODE = re.compile(r"([2-8])\d\d|(CLAY|SILT|SAND|GRAV|PEAT|CBBL|BLDR)[CZSGKOB]{0,4}")
_LEGENDS = {
    "2": "CLAY", "3": "SILT", "4": "SAND", "5": "GRAVEL", "6": "PEAT", "7": "COBBLES", "8": "ROCK", "GRAV": "GRAVEL",
    "CBBL": "COBBLES", "BLDR": "BOULDERS",
}  # fmt: skip


@lru_cache(maxsize=4096)
def classify(name: str) -> SoilClass:
    """The class of the principal soil. Silt and peat count as clay.

    Sand and gravel together count as sand, the weaker. Any other two classes together are unknown.
    """
    text = plain(name)[:500]
    if symbol := _GROUP_SYMBOL.fullmatch(text):
        return _CLASSES[symbol.lastgroup]
    found = _japanese(text) or _english(text if text.isdigit() else legend_soil(text))
    if found == {"sand", "gravel"}:
        return "sand"
    return _CLASSES[found.pop()] if len(found) == 1 else "unknown"


def legend_soil(code: str) -> str:
    """The principal soil that an AGS legend code stands for, or else the code itself."""
    found = _LEGEND_CODE.fullmatch(code)
    return _LEGENDS.get(found[1] or found[2], found[2]) if found else code


def names_no_soil(name: str) -> bool:
    """Whether the words leave the ground open: they name no soil or rock, no fill and no gap in the core."""
    text = plain(name)[:500]
    patterns = (_JAPANESE, _ENGLISH, _MADE, _NO_GROUND, _NO_ROCK_LEFT)
    return classify(name) == "unknown" and not any(pattern.search(text) for pattern in patterns)


def chosen_class(name: str, overrides: Mapping[str, SoilClass]) -> str | None:
    """The key of `overrides` that applies: the whole name, or else the longest `*part*` pattern that fits it."""
    whole = folded(name)
    exact = [key for key in overrides if folded(key) == whole]
    patterns = [key for key in overrides if "*" in key and fnmatchcase(whole, folded(key).replace("[", "[[]"))]
    return max(exact or patterns, key=len, default=None)


def _japanese(text: str) -> set[str | None]:
    """In a Japanese name the principal soil comes last: 砂質粘土 is a clay, 砂礫 a gravel and 砂岩 a rock."""
    found: set[str | None] = set()
    for part in _japanese_parts(_JAPANESE_MINOR.sub("", text)):
        if "互層" in part and "岩" not in part:
            # In an alternation no soil is the principal one.
            words = [word for word in _JAPANESE.finditer(part) if not _QUALIFIER_END.match(part, word.end())]
        else:
            part = _JAPANESE_QUALIFIER.sub("", part, count=1)
            words = list(_JAPANESE.finditer(part))
            # まさ状花崗岩 and 粘土化した泥岩 are rocks that have become soil.
            words = [word for word in words if part[word.end() : word.end() + 1] in ("状", "化")][-1:] or words[-1:]
        found.update(word.lastgroup for word in words)
    if _JAPANESE_NO_BEDROCK.search(text) or ("互層" not in text and len(found) > 1 and _JAPANESE_DECAYED.search(text)):
        return found - {"rock"}
    return set() if found == {"rock"} and _JAPANESE_RESIDUAL.search(text) else found


def _japanese_parts(text: str) -> list[str]:
    """The soils that a name lists. In 砂利・礫混り粘土, 砂利 belongs to the qualifier, and there is one soil."""
    pieces = _JAPANESE_PARTS.split(text)
    parts = pieces[-1:]
    for part, mark in zip(pieces[-3::-2], pieces[-2::-2], strict=True):
        qualifier = _WITH_SOME.split(parts[-1])
        in_qualifier = len(qualifier) > 1 and mark in _JAPANESE_AND and "互層" not in text
        # So do 砂質 in 砂質・礫質粘土, and 礫 in 礫・砂質シルト.
        if (
            mark == "・"
            and "互層" not in text
            and (part.endswith("質") or part == "礫")
            and _QUALIFIER_END.search(parts[-1])
        ):
            continue
        if not in_qualifier or _QUALIFIER_END.search(part) or part in qualifier[0]:
            parts.append(part)
    return parts


def _english(text: str) -> set[str | None]:
    words = _principal_words(text)
    if words and (other := _INTERBEDDED.match(text, words[-1].end())):
        words += _principal_words(other[1])
    found = {word.lastgroup for word in words}
    if found == {"rock"}:
        # Rock named in made ground is rubble.
        return set() if _MADE.search(text) and not words[0][0].isupper() else _decayed_rock(text)
    stones = [word for word in words if word[0].lower().startswith(("boulder", "cobble"))]
    rest = {word.lastgroup for word in words if word not in stones}
    # Boulders float in a clay, which carries the load.
    if stones and (rest == {"clay"} or (not rest and _IN_CLAY.search(text))):
        return {"clay"}
    return found - {"rock"} if _MADE.search(text) else found


def _principal_words(text: str) -> list[re.Match[str]]:
    """The principal soil is in capitals, by BS 5930. Failing that it is the last one named before any aside."""
    named = list(_ENGLISH.finditer(text))
    # After "clay with", capitals only name what the clay holds.
    aside = _ENGLISH_WITH.search(text, named[0].end()) if named else None
    end = aside.start() if aside and "." not in text[named[0].end() :].partition(aside[0])[0] else len(text)
    if capitals := [word for word in named if word[0].isupper() and word.start() < end and not text.isupper()]:
        first = capitals[0]
        return [first, *(word for word in capitals[1:2] if _JOINED.match(text, first.end()))]
    clause = _ENGLISH_MINOR.sub("", _ENGLISH_ASIDE.split(text, maxsplit=1)[0])
    return [words[-1] for part in _ENGLISH_PARTS.split(clause) if (words := list(_ENGLISH.finditer(part)))]


def _decayed_rock(text: str) -> set[str | None]:
    """Rock that has decayed is the soil that the log describes it as, and no rock if nothing is left of it."""
    rock = next(word for word in _ENGLISH.finditer(text) if word.lastgroup == "rock")
    aside = _ENGLISH_WITH.search(text, rock.end())
    main = text[: aside.start()] if aside else text
    if _NO_GROUND.search(text, 0, rock.start()):
        return set()
    if _DECAYED.search(main) or _RECOVERED_AS_FINES.search(main.partition(".")[0]):
        for start in filter(None, (_THAT_IS.match(text, rock.end()), *_AS_SOIL.finditer(text, rock.end()))):
            described = text[start.end() :].partition(")")[0]
            # After "with", a bracket describes a seam, unless it begins a sentence.
            is_of_the_whole = start.start() < len(main) or text[: start.start()].rstrip().endswith(".")
            if is_of_the_whole and (soils := {word.lastgroup for word in _principal_words(described)} - {"rock"}):
                return soils
    return set() if _NO_ROCK_LEFT.search(main) else {"rock"}
