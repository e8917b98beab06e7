"""Peat and made ground, which a log may class as clay or sand but which give a pile nothing to rely on."""

import re
from dataclasses import replace

from shosa.sitedata import Borehole, Layer, SiteInput, chosen_class

_MADE_GROUND = re.compile(
    r"(?i:^\W*(?:\w+ )?(?:made ?ground|fill|topsoil)\b)|\b(?:MADE GROUND|FILL|TOPSOIL)\b"
    r"|(?i:[(\[](?:made ground|fill)[)\]])"
    "|盛り?土|埋め?土|埋め?戻|埋め?立|表土|耕作?土|客土|廃棄物"
)
# As the principal soil only: peaty clay and 腐植土混じり粘土 are clays.
_PEAT = re.compile(
    r"\bPEAT\b|^P[Tt]$|(?i:^(?:(?!\b(?:with|of|containing)\b)[^.])*\bpeat\b)|(?:腐[植食]土|泥炭|ピート|有機質土)(?!混|ま|交|質|入)"
)


def pile_boreholes(site: SiteInput) -> list[Borehole]:
    """The site's holes, with peat and made ground as unknown soil unless the project file classifies them."""
    typed = {layer.name for log in site.logs for layer in log.layers if layer.soil is not None}

    def checked(layer: Layer) -> Layer:
        if not is_peat_or_fill(layer.name) or layer.name in typed or chosen_class(layer.name, site.soil_classes):
            return layer
        return replace(layer, soil="unknown")

    return [replace(hole, layers=tuple(map(checked, hole.layers))) for hole in site.data.boreholes]


def is_peat_or_fill(name: str) -> bool:
    """Whether a logged description names peat, made ground or topsoil."""
    return bool(_MADE_GROUND.search(name[:500]) or _PEAT.search(name[:500]))
