"""Runs tests on Windows Python under Wine: python -m tests.windows.under_wine PYTHON_FOLDER [TEST...]"""

import hashlib
import os
import subprocess
import sys
import threading
import tomllib
from pathlib import Path

from tests.command import ROOT

TESTS = ["tests/cli", "tests/server", "tests/debugger", "tests/test_api.py", "tests/windows"]
# pip judges markers by this machine, so it would leave out colorama.
# Later jsonschemas need a DLL that Wine lacks.
FOR_WINE = ["colorama", "jsonschema<4.18"]


def set_up(python):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    requirements = [*project["dependencies"], *project["optional-dependencies"]["test"], *FOR_WINE]
    stamp = python / hashlib.sha256(repr(requirements).encode()).hexdigest()
    if not stamp.exists():
        (python / "DLLs" / "_wmi.pyd").unlink(missing_ok=True)  # Wine lacks what it calls, and would abort.
        target = ["--target", python / "Lib" / "site-packages", "--upgrade", "--no-compile"]
        platform = ["--platform", "win_amd64", "--python-version", "3.14", "--only-binary", ":all:"]
        pip = [sys.executable, "-m", "pip", "--quiet", "install"]
        subprocess.run([*pip, *target, *platform, *requirements], check=True)
        stamp.touch()


def echo(stream):
    while chunk := stream.read1():
        sys.stdout.buffer.write(chunk.replace(b"\r\n", b"\n"))
        sys.stdout.flush()


def main(folder, *tests):
    python = Path(folder).resolve()
    set_up(python)
    env = {name: value for name, value in os.environ.items() if not name.startswith("PYTHON")} | {
        "WINEPREFIX": str(ROOT / ".cache" / "wine"),
        "WINEDEBUG": "-all",
        "WINEDLLOVERRIDES": "mscoree,mshtml=",
        "LC_ALL": "C.UTF-8",  # Or Wine cannot name a file in other scripts.
        "PYTHONPATH": f"Z:{ROOT}",
    }
    command = ["wine", python / "python.exe", "-m", "pytest", "-q", "-n", "auto", *(tests or TESTS)]
    # Python under Wine needs pipes, not a terminal or a file.
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    with subprocess.Popen(command, cwd=ROOT, env=env, **pipes) as wine:
        echoing = threading.Thread(target=echo, args=(wine.stdout,))
        echoing.start()
        try:
            wine.wait()
        finally:
            # The console host of a process killed as it started lives on, and would hold the pipe open.
            subprocess.run(["wineserver", "--kill"], env=env)
            echoing.join()
    return wine.returncode


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
