"""Runs tests on Windows Python under Wine. What it fetches stays in .cache/windows."""

import hashlib
import os
import shutil
import subprocess
import sys
import tarfile
import tempfile
import tomllib
import zipfile
from pathlib import Path

from tests.command import ROOT

CACHE = (ROOT / ".cache" / "windows").resolve()
PYTHON = CACHE / "python"
PIN = Path(__file__).with_name("python.txt")
TESTS = ["tests/cli", "tests/server", "tests/debugger", "tests/test_api.py", "tests/windows"]
PIP = [sys.executable, "-m", "pip", "--quiet"]


def fetch_python():
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run([*PIP, "download", "--no-deps", "--dest", folder, "--requirement", PIN], check=True)
        with tarfile.open(next(Path(folder).iterdir())) as sdist:
            [name] = [name for name in sdist.getnames() if name.endswith(".zip")]
            with zipfile.ZipFile(sdist.extractfile(name)) as archive:
                archive.extractall(Path(folder, "unpacked"))
        executable = min(Path(folder, "unpacked").rglob("python.exe"), key=lambda path: len(path.parts))
        shutil.move(executable.parent, PYTHON)
    next(PYTHON.rglob("_wmi.pyd")).unlink()  # Wine lacks what it calls, and would abort.


def install(requirements):
    target = ["--target", PYTHON / "Lib" / "site-packages", "--upgrade", "--no-compile"]
    platform = ["--platform", "win_amd64", "--python-version", "3.14", "--only-binary", ":all:"]
    subprocess.run([*PIP, "install", *target, *platform, *requirements], check=True)


def set_up():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    for_tests = [each for each in project["optional-dependencies"]["test"] if "neovim" not in each]
    # pip judges markers by this machine, so it would leave out colorama.
    requirements = [*project["dependencies"], *for_tests, "colorama"]
    stamp = PYTHON / hashlib.sha256(repr([PIN.read_text(), requirements]).encode()).hexdigest()
    if not stamp.exists():
        shutil.rmtree(PYTHON, ignore_errors=True)
        CACHE.mkdir(parents=True, exist_ok=True)
        fetch_python()
        install(requirements)
        stamp.touch()


def main():
    set_up()
    env = {name: value for name, value in os.environ.items() if not name.startswith("PYTHON")} | {
        "WINEPREFIX": str(CACHE / "prefix"),
        "WINEDEBUG": "-all",
        "WINEDLLOVERRIDES": "mscoree,mshtml=",
        "LC_ALL": "C.UTF-8",  # Or Wine cannot name a file in other scripts.
        "PYTHONPATH": f"Z:{ROOT}",
    }
    command = ["wine", PYTHON / "python.exe", "-m", "pytest", "-q", "-n", "auto", *(sys.argv[1:] or TESTS)]
    # Python under Wine needs pipes, not a terminal or a file.
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    with subprocess.Popen(command, cwd=ROOT, env=env, **pipes) as wine:
        while chunk := wine.stdout.read1():
            sys.stdout.buffer.write(chunk.replace(b"\r\n", b"\n"))
            sys.stdout.flush()
    return wine.returncode


if __name__ == "__main__":
    sys.exit(main())
