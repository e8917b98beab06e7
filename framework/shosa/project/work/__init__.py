"""Long runs: workers, progress and the cache."""

from collections.abc import Iterator
from contextlib import contextmanager

from shosa.checks import Registry, SerialWork, Work
from shosa.project.options import RunOptions


@contextmanager
def open_work(options: RunOptions, registry: Registry) -> Iterator[Work]:
    """The workers of one run."""
    yield SerialWork()
