"""How results show in a notebook.

A notebook asks the result itself for its HTML, but results lie below the layer that draws them. The `shosa` package,
which stands above every layer and is imported before any, therefore hands down the function that does it.
"""

from collections.abc import Callable
from typing import Any, ClassVar


class Displayed:
    """Shows as its calculation sheet in a notebook."""

    _draw: ClassVar[Callable[[Any], str]]

    @staticmethod
    def draw_with(draw: Callable[[Any], str]) -> None:
        Displayed._draw = draw

    def _repr_html_(self) -> str:
        return Displayed._draw(self)

    def _repr_pretty_(self, printer: Any, _cycle: bool) -> None:
        # A notebook stores this beside the HTML, and the full `repr` lists every point of every figure.
        printer.text(self._in_brief())

    def _in_brief(self) -> str:
        raise NotImplementedError
