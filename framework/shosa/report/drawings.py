"""The figures of one page, drawn side by side where there are helpers."""

import sys
from collections.abc import Sequence
from functools import partial

from shosa.checks.figures import Figure
from shosa.project.work.helpers import Helpers
from shosa.report.translation import Translator

DRAWING_MODULE = "shosa.report.figures"
# About as many as can be drawn while a helper starts.
FIGURES_FOR_A_HELPER = 10
_LOADING_IN_FIGURES = 4


class Drawings:
    """`expected` are the figures that the page is likely to show. Any other is drawn when it is asked for."""

    def __init__(self, translator: Translator, expected: Sequence[Figure] = (), helpers: Helpers | None = None) -> None:
        self._translator, self._count = translator, len(expected)
        helpers = helpers or Helpers()
        helpers.start(DRAWING_MODULE, len(expected) // FIGURES_FOR_A_HELPER)
        calls = [partial(_drawn, figure, translator, key) for key, figure in enumerate(expected, start=1)]
        # For a few figures it is quicker to wait than to load Matplotlib here too.
        outcomes = helpers.share(calls, join_in="matplotlib" in sys.modules or len(calls) > _LOADING_IN_FIGURES)
        self._expected = expected  # Kept alive, so that no other figure can come to have the same id.
        self._outcomes = dict(zip(map(id, expected), outcomes, strict=True))

    def svg(self, figure: Figure) -> str:
        """With ids that no other figure of the page has."""
        if id(figure) in self._outcomes:
            svg, untranslated = self._outcomes[id(figure)]()
        else:
            self._count += 1
            svg, untranslated = _drawn(figure, self._translator, self._count)
        self._translator.missing |= untranslated
        return svg


def _drawn(figure: Figure, translator: Translator, key: int) -> tuple[str, set[str]]:
    from shosa.report.figures import figure_svg

    return figure_svg(figure, translator, key=str(key)), translator.missing
