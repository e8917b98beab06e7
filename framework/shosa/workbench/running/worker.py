"""The workbench's handle on its worker process."""

import asyncio
import multiprocessing
from collections.abc import Callable
from contextlib import suppress

from shosa.project.options import RunOptions
from shosa.workbench.running.jobs import Answer, Progress
from shosa.workbench.running.process import Job, work_until_closed

CRASHED = "The calculation's process ended without an answer."


class Worker:
    """One process, kept warm between jobs, since its imports take longer than most checks."""

    def __init__(self, options: RunOptions) -> None:
        self._options = options
        self._start()

    async def perform(self, job: Job, report: Callable[[Progress], None]) -> Answer:
        """The job's answer. A process that died or was killed is replaced."""
        if not self._process.is_alive():
            self._replace()
        try:
            await asyncio.to_thread(self._connection.send, job)
            while isinstance(message := await asyncio.to_thread(self._connection.recv), Progress):
                report(message)
        except (EOFError, OSError):
            was_killed = self._killed
            self._replace()
            return Answer() if was_killed else Answer(problems=(CRASHED,))
        assert isinstance(message, Answer)
        return message

    def ask_to_stop(self) -> None:
        """The job stops at the end of a task of its long run, if it has one."""
        with suppress(OSError):
            self._connection.send(None)

    def kill(self) -> None:
        """The job stops at once."""
        self._killed = True
        self._process.kill()

    def _replace(self) -> None:
        self._process.kill()
        self._process.join()
        self._connection.close()
        self._start()

    def _start(self) -> None:
        context = multiprocessing.get_context("spawn")
        self._connection, theirs = context.Pipe()
        self._process = context.Process(target=work_until_closed, args=(theirs, self._options), daemon=True)
        self._process.start()
        self._killed = False
        theirs.close()
