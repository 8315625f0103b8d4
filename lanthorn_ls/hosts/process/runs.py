"""The server's side: starts a child, and ends it when its time is up or the caller is cancelled."""

import asyncio
import contextlib
import json
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import lanthorn_ls
from lanthorn_ls.evaluation.job import Job, Outcome, out_of_time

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
    thread = ThreadPoolExecutor(1)
    exchange = asyncio.wrap_future(thread.submit(_exchange, child, request))
    thread.shutdown(wait=False)
    try:
        seconds = job.seconds * (_BACKGROUND_PATIENCE if job.in_background else 1)
        has_ended, _ = await asyncio.wait([exchange], timeout=seconds)
    finally:
        child.kill()
        await asyncio.wait([exchange])
    status = child.returncode
    if not has_ended or (sys.platform != "win32" and status == -signal.SIGPROF):
        return out_of_time(job)
    if status == 0:
        return Outcome.from_json(exchange.result())
    return Outcome(stopped=f"The program's process ended unexpectedly, with status {status}.")


def _exchange(child: subprocess.Popen[bytes], request: bytes) -> bytes:
    """Returns once the child is gone. Its input stays open till then: closing that would end it."""
    assert child.stdin and child.stdout
    with contextlib.suppress(OSError), child:
        child.stdin.write(request)
        child.stdin.flush()
        answer = child.stdout.read()
        child.wait()
        return answer
    return b""
