"""Bringing finished tasks home from a Dask cluster, however slow the link."""

import math
import threading
from concurrent.futures import Future
from contextlib import suppress
from queue import SimpleQueue
from typing import Any

from shosa.project.work.jobs import Reply

# A task travels out, is announced and is fetched, and may just miss the fetch before.
_TRIPS_PER_TASK = 4
_MOST_IN_TRANSIT = 256
_MOST_BYTES_IN_TRANSIT = 64 * 2**20


class Fetcher:
    """Fetches all that has finished in one round trip, in a thread of its own.

    Dask is never given a timeout: that would call off the fetch itself, and can leave its client broken.
    """

    def __init__(self, client: Any) -> None:
        self._client = client
        self._finished: SimpleQueue[tuple[Any, Future[Reply]] | None] = SimpleQueue()
        self._seconds_per_task = math.inf
        self._largest = 1
        threading.Thread(target=self._fetch_until_closed, daemon=True).start()

    def follow(self, remote: Any) -> "Future[Reply]":
        """An ordinary future for one of Dask's, whose result is a reply and the seconds that it took."""
        local: Future[Reply] = Future()
        held = [remote]
        # Letting go frees the worker's memory, or calls the task off, and needs no answer from the scheduler.
        local.add_done_callback(lambda _: held.pop().release())
        remote.add_done_callback(lambda done: self._finished.put((done, local)))
        return local

    def in_transit(self, round_trip: float) -> int:
        """How many tasks a worker could do while one is on the link, judged by the latest ones."""
        tasks = _TRIPS_PER_TASK * round_trip / max(self._seconds_per_task, 1e-6)
        return int(min(tasks, _MOST_IN_TRANSIT, _MOST_BYTES_IN_TRANSIT / self._largest))

    def close(self) -> None:
        self._finished.put(None)

    def _fetch_until_closed(self) -> None:
        while True:
            arrived = [self._finished.get()]
            while not self._finished.empty():
                arrived.append(self._finished.get())
            if None in arrived:
                return
            self._fetch([pair for pair in arrived if pair and pair[1].set_running_or_notify_cancel()])

    def _fetch(self, batch: list[tuple[Any, "Future[Reply]"]]) -> None:
        if not batch:
            return
        # If one has failed, each is asked for alone, to learn which.
        with suppress(Exception):
            replies = self._client.gather([remote for remote, _ in batch])
            self._seconds_per_task = sum(seconds for _, seconds in replies) / len(replies)
            self._largest = max(len(content) for (_, content), _ in replies) + 1
            for (_, local), (reply, _) in zip(batch, replies, strict=True):
                local.set_result(reply)
            return
        for remote, local in batch:
            try:
                local.set_result(remote.result()[0])
            except Exception as error:
                local.set_exception(error)
