"""A runner's side: does one job after another, each under its own limits.

A line of input is a job, as `[text, *fields]`, or else empty, which stops the job before it. Each job gets
one line of output, `[outcome, whether the runner can be used again]`; a stopped job's outcome is null.
"""

import _thread
import contextlib
import json
import os
import signal
import sys
import threading
from collections.abc import Iterator
from queue import SimpleQueue
from typing import NoReturn

from lanthorn.cpython import resume_collecting
from lanthorn.memory import peak_megabytes
from lanthorn_ls.evaluation.job import Job, Outcome, out_of_memory
from lanthorn_ls.evaluation.perform import perform

_NICENESS = 10
_PR_SET_PDEATHSIG = 1
_SECONDS_BETWEEN_MEMORY_CHECKS = 0.02
_HELPER_STACK_BYTES = 512 << 10  # A thread's whole stack counts against the job's memory.
_MOST_MEGABYTES_GAINED = 12  # Python gives little back, so a runner that has grown by more is replaced.


class _Stopped(BaseException):
    pass


class _Request:
    def __init__(self, line: bytes) -> None:
        self.text, *fields = json.loads(line)
        self.job = Job(*fields)
        self.is_unwanted = False


class _Runner:
    def __init__(self) -> None:
        self._requests: SimpleQueue[_Request] = SimpleQueue()
        self._current: _Request | None = None

    def serve(self) -> NoReturn:
        signal.signal(signal.SIGINT, lambda *_: self._stop_if_unwanted())
        threading.Thread(target=self._listen, daemon=True).start()
        most_megabytes = peak_megabytes() + _MOST_MEGABYTES_GAINED
        while True:
            request = self._requests.get()
            with _limits(request.job):
                outcome = self._outcome(request)
            can_go_on = peak_megabytes() <= most_megabytes and outcome != out_of_memory(request.job)
            _answer(outcome, can_go_on)

    def _outcome(self, request: _Request) -> Outcome | None:
        try:
            self._current = request
            self._stop_if_unwanted()
            outcome = perform(request.text, request.job)
            self._current = None
        except _Stopped:
            resume_collecting()
            return None
        return outcome

    def _stop_if_unwanted(self) -> None:
        """As a signal's handler, this raises wherever the job has got to."""
        if self._current and self._current.is_unwanted:
            self._current = None
            raise _Stopped

    def _listen(self) -> None:
        """However the server ends, the system closes our input."""
        try:
            for line in sys.stdin.buffer:
                if line.strip():
                    request = _Request(line)
                    self._requests.put(request)
                else:
                    request.is_unwanted = True
                    _thread.interrupt_main()
        finally:
            os._exit(1)


def main(in_background: bool) -> NoReturn:
    if in_background and sys.platform != "win32":
        os.nice(_NICENESS)
    if sys.platform == "linux":
        # One huge multiplication can keep the listening thread waiting for minutes. The kernel does not wait.
        with contextlib.suppress(ImportError, OSError):
            import ctypes

            ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, int(signal.SIGKILL))
    sys.setswitchinterval(0.001)
    threading.stack_size(_HELPER_STACK_BYTES)
    _Runner().serve()


def _answer(outcome: Outcome | None, can_go_on: bool) -> None:
    try:
        sys.stdout.buffer.write(json.dumps([outcome, can_go_on]).encode() + b"\n")
        sys.stdout.buffer.flush()
    except OSError:  # The server has gone.
        os._exit(1)


@contextlib.contextmanager
def _limits(job: Job) -> Iterator[None]:
    if sys.platform == "win32":
        yield
        return
    import resource

    has_ended = threading.Event()

    def watch_memory() -> None:
        while not has_ended.wait(_SECONDS_BETWEEN_MEMORY_CHECKS):
            if peak_megabytes() >= job.megabytes:
                _answer(out_of_memory(job), False)
                os._exit(0)

    if sys.platform == "darwin":  # It does not enforce the limit.
        threading.Thread(target=watch_memory, daemon=True).start()
    given = resource.getrlimit(resource.RLIMIT_DATA)
    with contextlib.suppress(ValueError, OSError):  # A lower limit is already in force.
        resource.setrlimit(resource.RLIMIT_DATA, (job.megabytes << 20, given[1]))
    signal.setitimer(signal.ITIMER_PROF, job.seconds if job.in_background else 0)
    yield
    signal.setitimer(signal.ITIMER_PROF, 0)
    with contextlib.suppress(ValueError, OSError):
        resource.setrlimit(resource.RLIMIT_DATA, given)
    has_ended.set()
