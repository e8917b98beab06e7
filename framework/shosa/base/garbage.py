"""Python's search for garbage, which takes a fifth of the time where many small objects are made and kept."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

# New objects between searches. Python's own number is 700 or 2,000.
_SELDOM = 100_000


@contextmanager
def seldom_collected() -> Iterator[None]:
    """For imports, figures and pages. Not for a calculation, where a few objects can hold large arrays."""
    usual = gc.get_threshold()
    if not 0 < usual[0] < _SELDOM:
        yield
        return
    gc.set_threshold(_SELDOM, *usual[1:])
    try:
        yield
    finally:
        gc.set_threshold(*usual)
