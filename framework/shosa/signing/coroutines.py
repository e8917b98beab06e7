"""Calling pyHanko's asynchronous functions from ordinary code."""

import asyncio
from collections.abc import Coroutine
from concurrent.futures import ThreadPoolExecutor
from typing import Any, TypeVar

_Outcome = TypeVar("_Outcome")


def finish(coroutine: Coroutine[Any, Any, _Outcome]) -> _Outcome:
    """Run it in a thread of its own, because the caller's may have an event loop already, as in a notebook."""
    with ThreadPoolExecutor(max_workers=1) as pool:
        return pool.submit(asyncio.run, coroutine).result()
