"""Windows ends a process with no last word, so there a second one removes what the server leaves."""

import subprocess
import sys
from pathlib import Path

# Windows removes no read-only file.
_SWEEP = """
import pathlib, shutil, sys
sys.stdin.read()
for path in pathlib.Path(sys.argv[1]).rglob("*"):
    path.chmod(0o700)
shutil.rmtree(sys.argv[1], ignore_errors=True)
"""

_sweepers: list[subprocess.Popen[bytes]] = []  # Each waits for the end of its input, which is ours.


def remove_after_us(folder: Path) -> None:
    if sys.platform == "win32":
        command = [sys.executable, "-I", "-S", "-c", _SWEEP, str(folder)]
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        _sweepers.append(
            subprocess.Popen(
                command,
                stdin=subprocess.PIPE,
                cwd=folder.parent,
                creationflags=subprocess.CREATE_NO_WINDOW,
                **quiet,
            )
        )
