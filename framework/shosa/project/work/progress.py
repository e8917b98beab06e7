"""Progress bars on standard error."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rich.progress import Progress


class ProgressBars:
    def __init__(self, *, shown: bool) -> None:
        self._shown = shown

    @contextmanager
    def bar(self, label: str, total: int) -> Iterator[Callable[[bool], None]]:
        """Yields what to call after each task, with whether it came from the cache. The bar is wiped at the end."""
        if not self._shown:
            yield lambda cached: None
            return
        display, resumed = self._display, 0
        bar = display.add_task(label, total=total, resumed="")

        def advance(cached: bool) -> None:
            nonlocal resumed
            resumed += cached
            display.update(bar, advance=1, resumed=f"{resumed} from the cache" if resumed else "")

        try:
            display.start()
            yield advance
        finally:
            if len(display.tasks) == 1:
                display.stop()
            display.remove_task(bar)

    @cached_property
    def _display(self) -> "Progress":
        from rich.console import Console
        from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeRemainingColumn

        return Progress(
            TextColumn("{task.description}", markup=False),
            BarColumn(),
            MofNCompleteColumn(),
            TimeRemainingColumn(),
            TextColumn("{task.fields[resumed]}"),
            console=Console(stderr=True),
            transient=True,
            refresh_per_second=4,
            redirect_stdout=False,
        )
