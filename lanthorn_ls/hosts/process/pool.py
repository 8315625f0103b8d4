"""Keeps runners warm between jobs, as starting Python takes several times as long as most runs."""

import asyncio
import contextlib
import signal
import sys

from lanthorn_ls.evaluation.job import Job, Outcome, out_of_time
from lanthorn_ls.hosts.process.runner import Answer, Runner

# How long a job waits for a runner that is in use before it starts another, in seconds.
_WAIT_FOR_BUSY, _WAIT_FOR_STOPPING = 0.06, 0.3
_SECONDS_TO_STOP = 2  # After that it is killed: it may be inside one huge multiplication.
_SECONDS_A_SPARE_LASTS = 5
# Except on Windows, a background runner times itself, and on a busy machine gets few turns.
_BACKGROUND_PATIENCE = 1 if sys.platform == "win32" else 15


class RunnerPool:
    """All of one priority, since a process that has lowered its own cannot raise it again.

    The first runner starts with the first job. From then on one is always kept, and others only briefly.
    """

    def __init__(self, in_background: bool) -> None:
        self._in_background = in_background
        self._idle: list[Runner] = []
        self._busy: set[Runner] = set()
        self._stopping: set[Runner] = set()  # Of the busy ones.
        self._was_freed = asyncio.Event()
        self._trimming: asyncio.TimerHandle | None = None

    async def evaluate(self, text: str, job: Job) -> Outcome:
        try:
            runner = await self._take()
        except OSError as error:
            return Outcome(stopped=f"Could not start Python to run the program: {error.strerror or error}.")
        answer = runner.start(text, job)
        answer.add_done_callback(lambda _: self._take_back(runner, answer.result()))
        seconds = job.seconds * (_BACKGROUND_PATIENCE if self._in_background else 1)
        try:
            await asyncio.wait([answer], timeout=seconds)
        except asyncio.CancelledError:
            self._stop(runner, answer)
            raise
        if not answer.done():
            runner.end()
            return out_of_time(job)
        if outcome := answer.result().outcome:
            return outcome
        if sys.platform != "win32" and runner.exit_status == -signal.SIGPROF:
            return out_of_time(job)
        return Outcome(stopped=f"The program's process ended unexpectedly, with status {runner.exit_status}.")

    async def _take(self) -> Runner:
        with contextlib.suppress(TimeoutError):
            async with asyncio.timeout(_WAIT_FOR_STOPPING if self._stopping else _WAIT_FOR_BUSY):
                while self._busy and not self._idle:
                    self._was_freed.clear()
                    await self._was_freed.wait()
        while self._idle and self._idle[-1].exit_status is not None:
            self._idle.pop().end()
        runner = self._idle.pop() if self._idle else Runner(self._in_background)
        self._busy.add(runner)
        return runner

    def _stop(self, runner: Runner, answer: asyncio.Future[Answer]) -> None:
        if not answer.done():
            runner.stop_job()
            self._stopping.add(runner)
            killing = asyncio.get_running_loop().call_later(_SECONDS_TO_STOP, runner.end)
            answer.add_done_callback(lambda _: killing.cancel())

    def _take_back(self, runner: Runner, answer: Answer) -> None:
        self._busy.remove(runner)
        self._stopping.discard(runner)
        if answer.can_go_on and not runner.was_ended:
            self._idle.append(runner)
        else:
            runner.end()
            if not self._idle and not self._busy:
                with contextlib.suppress(OSError):  # The next job will try again, and say why it cannot.
                    self._idle.append(Runner(self._in_background))
        self._was_freed.set()
        if self._trimming:
            self._trimming.cancel()
        self._trimming = asyncio.get_running_loop().call_later(_SECONDS_A_SPARE_LASTS, self._end_spares)

    def _end_spares(self) -> None:
        while len(self._idle) > 1:
            self._idle.pop(0).end()
