"""The server's side: starts a child, and ends it when its time is up or the caller is cancelled."""

import asyncio
import contextlib
import json
import signal
import subprocess
import sys
import threading
from collections.abc import Callable
from concurrent.futures import Future
from pathlib import Path
from typing import TypeVar

import lanthorn_ls
from lanthorn_ls.evaluation.job import Job, Outcome, out_of_time

_Result = TypeVar("_Result")

# The child sees the standard library and our two packages, installed or not, and never the working folder.
_COMMAND = [
    *(sys.executable, "-I", "-S", "-c"),
    "import sys; sys.path.append(sys.argv[1]); from lanthorn_ls.hosts.process.child import main; main()",
    str(Path(lanthorn_ls.__file__).absolute().parents[1]),
]

if sys.platform == "win32":
    _FLAGS = {False: subprocess.CREATE_NO_WINDOW}
    _FLAGS[True] = _FLAGS[False] | subprocess.BELOW_NORMAL_PRIORITY_CLASS
    _BACKGROUND_PATIENCE = 1
else:
    _FLAGS = {False: 0, True: 0}
    _BACKGROUND_PATIENCE = 15  # Such a child times itself, and on a busy machine gets few turns.


async def evaluate_in_child(text: str, job: Job) -> Outcome:
    try:
        # asyncio's own way to start a child hangs if the server exits meanwhile.
        child = subprocess.Popen(
            _COMMAND, stdin=subprocess.PIPE, stdout=subprocess.PIPE, creationflags=_FLAGS[job.in_background]
        )
    except OSError as error:
        return Outcome(stopped=f"Could not start Python to run the program: {error.strerror or error}.")
    source = text.encode("utf-8", "surrogatepass")
    request = json.dumps([len(source), *job]).encode() + b"\n" + source
    answer = _in_thread(lambda: _exchange(child, request))
    # Its pipes may outlive it: on Windows, a child killed as it starts can leave them to a console host,
    # or to the Python that a venv's launcher ran. So we wait for the process, not for its output.
    ending = asyncio.wrap_future(_in_thread(child.wait))
    try:
        seconds = job.seconds * (_BACKGROUND_PATIENCE if job.in_background else 1)
        has_ended, _ = await asyncio.wait([ending], timeout=seconds)
    finally:
        child.kill()
        _in_thread(lambda: _close_input(child))
        await asyncio.wait([ending])
    status = child.returncode
    if not has_ended or (sys.platform != "win32" and status == -signal.SIGPROF):
        return out_of_time(job)
    if status == 0:
        return Outcome.from_json(await asyncio.wrap_future(answer))
    return Outcome(stopped=f"The program's process ended unexpectedly, with status {status}.")


def _in_thread(work: Callable[[], _Result]) -> Future[_Result]:
    """An executor's threads would be joined at exit."""
    future: Future[_Result] = Future()
    future.set_running_or_notify_cancel()
    threading.Thread(target=lambda: future.set_result(work()), daemon=True).start()
    return future


def _exchange(child: subprocess.Popen[bytes], request: bytes) -> bytes:
    assert child.stdin and child.stdout
    # A ValueError means that the run was given up, and its input closed, before we wrote.
    with contextlib.suppress(OSError, ValueError), child.stdout:
        child.stdin.write(request)
        child.stdin.flush()
        return child.stdout.read()
    return b""


def _close_input(child: subprocess.Popen[bytes]) -> None:
    """This ends a Python that the kill missed."""
    assert child.stdin
    with contextlib.suppress(OSError):
        child.stdin.close()
