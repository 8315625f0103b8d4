"""The server's handle on one runner: a Python process that does jobs in turn. child.py is its other side."""

import asyncio
import contextlib
import json
import os
import subprocess
import sys
import threading
from collections.abc import Callable
from pathlib import Path
from queue import SimpleQueue
from typing import NamedTuple

import lanthorn_ls
from lanthorn_ls.evaluation.job import Job, Outcome

# A runner sees the standard library and our two packages, installed or not, and never the working folder.
_COMMAND = [
    *(sys.executable, "-I", "-S", "-c"),
    "import sys; sys.path.append(sys.argv[1]); from lanthorn_ls.hosts.process.child import main; "
    "main(sys.argv[2] == 'background')",
    str(Path(lanthorn_ls.__file__).absolute().parents[1]),
]

if sys.platform == "win32":
    _FLAGS = {False: subprocess.CREATE_NO_WINDOW}
    _FLAGS[True] = _FLAGS[False] | subprocess.BELOW_NORMAL_PRIORITY_CLASS
else:
    _FLAGS = {False: 0, True: 0}


class Answer(NamedTuple):
    outcome: Outcome | None  # None if the job was stopped, or the process ended.
    can_go_on: bool


class Runner:
    """Threads do the waiting: asyncio's own way to start a child hangs if the server exits meanwhile."""

    def __init__(self, in_background: bool) -> None:
        self._process = subprocess.Popen(
            [*_COMMAND, "background" if in_background else "foreground"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            cwd=os.path.abspath(os.sep),  # Windows would not let the user's folder be moved.
            creationflags=_FLAGS[in_background],
        )
        self.was_ended = False
        self._loop = asyncio.get_running_loop()
        self._to_send: SimpleQueue[bytes] = SimpleQueue()
        self._answer: asyncio.Future[Answer] = self._loop.create_future()
        self._reader = _started(self._read)
        _started(self._write)
        _started(self._wait)

    @property
    def exit_status(self) -> int | None:
        return self._process.returncode

    def start(self, text: str, job: Job) -> asyncio.Future[Answer]:
        self._answer = self._loop.create_future()
        self._to_send.put(json.dumps([text, *job]).encode() + b"\n")
        return self._answer

    def stop_job(self) -> None:
        self._to_send.put(b"\n")

    def end(self) -> None:
        self.was_ended = True
        self._process.kill()
        self._to_send.put(b"")

    def _write(self) -> None:
        assert self._process.stdin
        # Closing the input ends a Python that the kill missed, as behind a venv's launcher on Windows.
        with contextlib.suppress(OSError), self._process.stdin as stream:
            while data := self._to_send.get():
                stream.write(data)
                stream.flush()

    def _read(self) -> None:
        assert self._process.stdout
        with contextlib.suppress(OSError, ValueError), self._process.stdout as stream:
            for line in stream:
                fields, can_go_on = json.loads(line)
                self._deliver(Answer(fields and Outcome.from_fields(fields), can_go_on))

    def _wait(self) -> None:
        """The pipes may outlive a killed process: Windows can leave them to a console host."""
        if self._process.wait() == 0:
            self._reader.join()  # It ended by choice, after an answer.
        self._deliver(Answer(None, False))

    def _deliver(self, answer: Answer) -> None:
        def settle() -> None:
            if not self._answer.done():
                self._answer.set_result(answer)

        with contextlib.suppress(RuntimeError):  # The loop has closed.
            self._loop.call_soon_threadsafe(settle)


def _started(work: Callable[[], None]) -> threading.Thread:
    """An executor's threads would be joined at exit."""
    thread = threading.Thread(target=work, daemon=True)
    thread.start()
    return thread
