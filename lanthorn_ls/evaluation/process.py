"""The server's side: starts a child, and ends it when its time is up or the caller is cancelled."""

import asyncio
import contextlib
import json
import signal
import subprocess
import sys
from pathlib import Path

import lanthorn_ls
from lanthorn_ls.evaluation.job import Job, Outcome, out_of_time

# The child sees the standard library and our two packages, installed or not, and never the working folder.
_COMMAND = [
    *(sys.executable, "-I", "-S", "-c"),
    "import sys; sys.path.append(sys.argv[1]); from lanthorn_ls.evaluation.child import main; main()",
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
        child = await asyncio.create_subprocess_exec(
            *_COMMAND, stdin=subprocess.PIPE, stdout=subprocess.PIPE, creationflags=_FLAGS[job.in_background]
        )
    except OSError as error:
        return Outcome(stopped=f"Could not start Python to run the program: {error.strerror or error}.")
    assert child.stdin and child.stdout
    try:
        source = text.encode("utf-8", "surrogatepass")
        child.stdin.write(json.dumps([len(source), *job]).encode() + b"\n" + source)
        async with asyncio.timeout(job.seconds * (_BACKGROUND_PATIENCE if job.in_background else 1)):
            answer = await child.stdout.read()
            status = await child.wait()
    except TimeoutError:
        return out_of_time(job)
    finally:
        child.stdin.close()
        await _end(child)
    if status == 0:
        return Outcome.from_json(answer)
    if sys.platform != "win32" and status == -signal.SIGPROF:
        return out_of_time(job)
    return Outcome(stopped=f"The program's process ended unexpectedly, with status {status}.")


async def _end(child: asyncio.subprocess.Process) -> None:
    """Sees it gone even if cancelled again, as happens when the server exits. That takes only a moment."""
    with contextlib.suppress(ProcessLookupError):
        child.kill()
    try:
        await child.communicate()
    except asyncio.CancelledError:
        await _end(child)
        raise
