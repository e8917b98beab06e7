"""Workers on this machine."""

import logging
import math
import os
import threading
import time
from collections import deque
from collections.abc import Callable
from concurrent.futures import Future, wait
from contextlib import suppress
from pathlib import Path

from shosa.project.work.jobs import TASKS_AHEAD_PER_WORKER, Job, Reply
from shosa.project.work.worker import WorkerLost, WorkerProcess, end_all

# About what a worker costs to start. A run with less work than this stays in its own process.
SECONDS_BEFORE_WORKERS = 1.0

_log = logging.getLogger("shosa")


def usable_cores() -> int:
    """How many cores this process may keep busy."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    # A container may be allowed far less than the cores that it can see.
    with suppress(OSError, ValueError):
        quota, period = map(int, Path("/sys/fs/cgroup/cpu.max").read_text(encoding="ascii").split())
        cores = min(cores, math.ceil(quota / period))
    return cores


class LocalPool:
    """Does jobs in this process until workers are worth starting and one is ready, so it never waits for a start."""

    def __init__(self, size: int) -> None:
        self.size = size
        self.capacity = TASKS_AHEAD_PER_WORKER * size
        self._state = threading.Condition()
        self._queue: deque[tuple[Job, Future[Reply]]] = deque()
        self._threads: list[threading.Thread] = []
        self._processes: list[WorkerProcess] = []
        self._seconds_here = 0.0
        self._ready = 0
        self._wanted = self._closed = self._complained = False

    def submit(self, job: Job) -> "Future[Reply]":
        future: Future[Reply] = Future()
        if self.size > 1:
            with self._state:
                while self._queue and self._queue[0][1].cancelled():
                    self._queue.popleft()
                self._queue.append((job, future))
                self._state.notify()
                if self._wanted:
                    self._start_workers()
        return future

    def outcome(self, future: "Future[Reply]", here: Callable[[], bytes]) -> bytes:
        while not future.done():
            if not self._ready and future.cancel():
                return self._timed(here)
            # In slices, because Windows delivers no Ctrl-C during a wait.
            wait([future], timeout=0.2)
        kind, content = future.result()
        if kind == "done":
            return content
        # Repeating a failed task here raises its own exception, exactly as with one worker.
        outcome = here()
        self._complain(content.decode())
        return outcome

    def cannot_send(self, reason: str) -> None:
        _log.info("Running on one core, with no cache: %s.", reason)

    def close(self) -> None:
        with self._state:
            self._closed = True
            self._state.notify_all()
        end_all(self._processes, self._threads)

    def _timed(self, here: Callable[[], bytes]) -> bytes:
        if self.size == 1 or self._wanted:
            return here()
        # A timer, so that one long task does not keep the others waiting.
        timer = threading.Timer(SECONDS_BEFORE_WORKERS - self._seconds_here, self._start_workers)
        start = time.monotonic()
        try:
            timer.start()
            return here()
        finally:
            timer.cancel()
            self._seconds_here += time.monotonic() - start
            if self._seconds_here >= SECONDS_BEFORE_WORKERS:
                self._start_workers()

    def _start_workers(self) -> None:
        with self._state:
            self._wanted = True
            waiting = [job for job, future in self._queue if not future.cancelled()]
            while not self._closed and len(self._threads) < min(self.size, len(waiting)):
                thread = threading.Thread(target=self._attend, args=(waiting[0],), daemon=True)
                thread.start()
                self._threads.append(thread)

    def _attend(self, first: Job) -> None:
        """Feeds one worker process until the pool closes."""
        try:
            process = self._new_process()
            kind, reason = process.ask(first, rehearse=True)
            if kind != "done":
                process.close()
                raise WorkerLost(reason.decode())
        except WorkerLost as lost:
            self._complain(str(lost))
            return
        with self._state:
            self._ready += 1
        try:
            while taken := self._take():
                process = self._run(process, *taken)
        finally:
            process.close()
            with self._state:
                self._ready -= 1

    def _run(self, process: WorkerProcess, job: Job, future: "Future[Reply]") -> WorkerProcess:
        """Returns the process for the next job. One that dies is replaced, and its job is tried once more."""
        try:
            if not process.alive:
                process.close()
                process = self._new_process()
            try:
                future.set_result(process.ask(job))
            except WorkerLost:
                process = self._new_process()
                future.set_result(process.ask(job))
        except Exception as error:
            advice = "If memory ran out, give a smaller --jobs"
            future.set_exception(WorkerLost(f"two workers died on the same task ({error}). {advice}"))
        return process

    def _take(self) -> "tuple[Job, Future[Reply]] | None":
        with self._state:
            while not self._closed:
                if not self._queue:
                    self._state.wait()
                elif (taken := self._queue.popleft())[1].set_running_or_notify_cancel():
                    return taken
        return None

    def _new_process(self) -> WorkerProcess:
        with self._state:
            if self._closed:
                raise WorkerLost("the run has ended")
            self._processes.append(WorkerProcess())
            return self._processes[-1]

    def _complain(self, reason: str) -> None:
        if not (self._closed or self._complained):
            self._complained = True
            _log.warning("A worker process could not help (%s), so its share is done by the main process.", reason)
