"""The child's side: reads a job and a text, limits itself, and writes the outcome."""

import contextlib
import json
import os
import signal
import sys
import threading
import time
from typing import NoReturn

from lanthorn_ls.evaluation.job import Job, Outcome, out_of_memory
from lanthorn_ls.evaluation.perform import perform

_NICENESS = 10
_PR_SET_PDEATHSIG = 1
_SECONDS_BETWEEN_MEMORY_CHECKS = 0.02


def main() -> NoReturn:
    length, *fields = json.loads(sys.stdin.buffer.readline())
    job = Job(*fields)
    text = sys.stdin.buffer.read(length).decode("utf-8", "surrogatepass")
    _end_with_server()
    _limit(job)
    _answer(perform(text, job))


def _answer(outcome: Outcome) -> NoReturn:
    sys.stdout.write(json.dumps(outcome))
    sys.stdout.flush()
    os._exit(0)


def _end_with_server() -> None:
    """However the server ends, the system closes our input."""

    def watch() -> None:
        os.read(0, 1)
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()
    if sys.platform == "linux":
        # One huge multiplication can keep that thread waiting for minutes. The kernel does not wait.
        with contextlib.suppress(ImportError, OSError):
            import ctypes

            ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, int(signal.SIGKILL))


def _limit(job: Job) -> None:
    if sys.platform == "win32":
        return
    import resource

    if job.in_background:
        os.nice(_NICENESS)
        signal.setitimer(signal.ITIMER_PROF, job.seconds)
    most_bytes = job.megabytes << 20
    # This fails when a lower limit is already in force.
    with contextlib.suppress(ValueError, OSError):
        resource.setrlimit(resource.RLIMIT_DATA, (most_bytes, most_bytes))

    def watch() -> None:
        while resource.getrusage(resource.RUSAGE_SELF).ru_maxrss < most_bytes:
            time.sleep(_SECONDS_BETWEEN_MEMORY_CHECKS)
        _answer(out_of_memory(job))

    if sys.platform == "darwin":  # It does not enforce the limit.
        threading.Thread(target=watch, daemon=True).start()
