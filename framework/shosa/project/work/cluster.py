"""Workers on a Dask cluster."""

import logging
import time
from collections.abc import Callable
from concurrent.futures import CancelledError, Future, wait
from contextlib import suppress
from typing import Any

from shosa.base.addresses import without_passwords
from shosa.base.errors import ShosaError
from shosa.project.work.fetching import Fetcher
from shosa.project.work.jobs import TASKS_AHEAD_PER_WORKER, Job, Reply
from shosa.project.work.worker import WorkerLost

SECONDS_TO_CONNECT = 10.0
SECONDS_WITHOUT_WORKERS = 120.0
_SECONDS_BETWEEN_COUNTS = 2.0
_ROUND_TRIPS_BETWEEN_COUNTS = 10

_log = logging.getLogger("shosa")
_dask_log = logging.getLogger("distributed.client")


class Cluster:
    """The scheduler itself gives the tasks of a lost worker to the others."""

    def __init__(self, address: str) -> None:
        try:
            from distributed import Client
        except ImportError:
            raise ShosaError(
                "--scheduler needs Dask, which is not installed. Install Shosa with its extra 'cluster', "
                "or run: pip install distributed"
            ) from None
        if "@" in address:
            # Dask would repeat parts of it in its own messages.
            raise ShosaError("A Dask scheduler's address takes no name or password. Give it as tcp://HOST:8786.")
        self._address = address
        try:
            if not address.strip():
                raise ValueError("the address is empty")
            self._client: Any = Client(address, timeout=SECONDS_TO_CONNECT, set_as_default=False)
        except Exception as error:  # Dask raises many unrelated types, by the kind of address.
            raise ShosaError(
                f"Cannot reach a Dask scheduler at '{address}': {str(error).rstrip('.')}. Give the address that "
                "'dask scheduler' prints, such as tcp://HOST:8786, or leave out --scheduler to run on this machine."
            ) from None
        self._fetcher = Fetcher(self._client)
        self._size = 0
        self._round_trip = 0.0
        self._count_due = time.monotonic()
        self._complained = False
        _dask_log.addFilter(_is_news)

    @property
    def size(self) -> int:
        """Counted afresh now and then, since workers come and go."""
        if (start := time.monotonic()) >= self._count_due:
            try:
                self._size = len(self._connected().nthreads())
            except OSError:
                raise self._lost() from None
            self._round_trip = time.monotonic() - start
            self._count_due = start + max(_SECONDS_BETWEEN_COUNTS, _ROUND_TRIPS_BETWEEN_COUNTS * self._round_trip)
        return self._size

    @property
    def capacity(self) -> int:
        """More where the link is slow and the tasks are short, or the workers would wait for the link."""
        return max(1, self.size) * (TASKS_AHEAD_PER_WORKER + self._fetcher.in_transit(self._round_trip))

    def submit(self, job: Job) -> "Future[Reply]":
        # Dask sends a nested function whole, so the scheduler needs no Shosa and a worker without it can say so.
        def shosa_task(function: bytes, task: bytes, code: dict[str, str]) -> tuple[tuple[str, bytes], float]:
            start = time.monotonic()
            try:
                from shosa.project.work.jobs import reply_on_cluster
            except ImportError as error:
                return ("other code", f"Shosa cannot be imported: {error}".encode()), 0.0
            return reply_on_cluster(function, task, code), time.monotonic() - start

        return self._fetcher.follow(self._connected().submit(shosa_task, *job, pure=False))

    def outcome(self, future: "Future[Reply]", here: Callable[[], bytes]) -> bytes:
        kind, content = self._reply(future)
        if kind == "done":
            return content
        if kind == "other code":
            raise ShosaError(
                f"A worker of the cluster at {self._address} runs other code than this machine: {content.decode()}. "
                "Install the same Shosa, plugins and libraries on every worker, and restart them."
            )
        # Repeating a failed task here raises its own exception, exactly as in a local run.
        outcome = here()
        if not self._complained:
            self._complained = True
            _log.warning(
                "A task failed on the cluster (%s), so it was done on this machine.",
                without_passwords(content.decode()),
            )
        return outcome

    def cannot_send(self, reason: str) -> None:
        raise ShosaError(f"This work cannot be sent to a cluster: {reason}. Leave out --scheduler.")

    def close(self) -> None:
        self._fetcher.close()
        _dask_log.removeFilter(_is_news)
        with suppress(OSError):
            self._client.close(timeout=2)

    def _reply(self, future: "Future[Reply]") -> Reply:
        from distributed import KilledWorker

        staffed_at = time.monotonic()
        while wait([future], timeout=0.2).not_done:
            if self.size:
                staffed_at = time.monotonic()
            elif time.monotonic() - staffed_at > SECONDS_WITHOUT_WORKERS:
                raise ShosaError(
                    f"The scheduler at {self._address} has had no worker for {SECONDS_WITHOUT_WORKERS:g} s. "
                    f"Start some with: dask worker {self._address} --nworkers auto --nthreads 1"
                )
        try:
            return future.result()
        except KilledWorker:
            raise WorkerLost("several workers of the cluster died on the same task") from None
        except (CancelledError, OSError):
            raise self._lost() from None

    def _connected(self) -> Any:
        if self._client.status != "running":
            raise self._lost()
        return self._client

    def _lost(self) -> ShosaError:
        return ShosaError(f"Lost the Dask scheduler at {self._address}. Run again to resume from the cache.")


def _is_news(record: logging.LogRecord) -> bool:
    """A finished task that was lost with its worker is done again, like an unfinished one. Dask warns only of that."""
    return not str(record.msg).startswith("Couldn't gather")
