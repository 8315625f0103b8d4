"""Write the licence notices of all that the bundle holds to standard output.

Pyodide's package has none for what is compiled into it, so those come from conda-forge and npm.
"""

import hashlib
import json
import os
import re
import runpy
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

HERE = Path(__file__).resolve().parent
MODULES = HERE / "node_modules"
CACHE = HERE.parents[1] / ".cache" / "notices"

_PYODIDE = json.loads((MODULES / "pyodide" / "package.json").read_text("utf-8"))["version"]
_PYTHON = json.loads((MODULES / "pyodide" / "pyodide-lock.json").read_text("utf-8"))["info"]["python"]
_LICENCES = "info/licenses/*"
_IN_EMSCRIPTEN = "lib/emscripten-*/"

# What is compiled into Pyodide: the conda-forge package that has its notice, and where in that package.
FROM_CONDA = {
    f"CPython {_PYTHON}": (f"python={_PYTHON}", _LICENCES),
    "Emscripten": ("emscripten", _LICENCES),
    "Emscripten's authors": ("emscripten", _IN_EMSCRIPTEN + "AUTHORS"),
    "musl": ("emscripten", _IN_EMSCRIPTEN + "system/lib/libc/musl/COPYRIGHT"),
    "LLVM's compiler-rt": ("emscripten", _IN_EMSCRIPTEN + "system/lib/compiler-rt/LICENSE.TXT"),
    "LLVM's libc++ and libc++abi": ("emscripten", _IN_EMSCRIPTEN + "system/lib/libcxx*/LICENSE.TXT"),
    "mimalloc": ("emscripten", _IN_EMSCRIPTEN + "system/lib/mimalloc/LICENSE"),
    "MiniLZ4": ("emscripten", _IN_EMSCRIPTEN + "third_party/mini-lz4.js"),
    "bzip2": ("bzip2", _LICENCES),
    "expat": ("libexpat", _LICENCES),
    "libffi": ("libffi", _LICENCES),
    "liblzma": ("liblzma", _LICENCES),
    "mpdecimal": ("libmpdec", _LICENCES),
    "zlib": ("libzlib", _LICENCES),
    "zstd": ("zstd", _LICENCES),
}
# No package has these notices, so each gets the standard text of its licence.
FROM_SPDX = {
    f"Pyodide {_PYODIDE} and its hiwire (source: https://github.com/pyodide)": "MPL-2.0",
    "HACL*, in CPython": "Apache-2.0",
    "SQLite": "blessing",
}
FROM_NPM = ["error-stack-parser", "stackframe", "vscode-languageserver-textdocument"]
PREFACE = """\
Licences of Lanthorn's Python for WebAssembly, and of all that it holds.
The notices of the smaller works within CPython are at https://docs.python.org/3/license.html.
"""

_LICENCE_FILE = re.compile(r"licen[cs]e|copying|notice", re.IGNORECASE)

Notice = tuple[str, str]


def of_python_packages() -> Iterator[Notice]:
    for name, path in runpy.run_path(str(HERE / "gather_sources.py"))["server_files"]().items():
        folder = name.partition("/")[0]
        if name == "LICENSE":
            yield "Lanthorn", _read(path)
        elif folder.endswith(".dist-info") and _LICENCE_FILE.match(path.name):
            yield folder.removesuffix(".dist-info"), _read(path)


def of_npm_packages() -> Iterator[Notice]:
    for title, licence in FROM_SPDX.items():
        listed = json.loads(_read(MODULES / "spdx-license-list" / "licenses" / f"{licence}.json"))
        yield title, listed["licenseText"]
    for name in FROM_NPM:
        yield name, _joined(name, [it for it in (MODULES / name).iterdir() if _LICENCE_FILE.match(it.name)])


def of_conda_packages() -> list[Notice]:
    """The download is 170 MB, so what was taken from it is kept."""
    kept = CACHE / f"{hashlib.sha256(repr(FROM_CONDA).encode()).hexdigest()[:10]}.json"
    if not kept.exists():
        if not shutil.which("micromamba"):
            return _without_micromamba()
        CACHE.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=CACHE) as folder:
            whole = Path(folder, "notices.json")
            whole.write_text(json.dumps(list(_fetched(Path(folder)))), "utf-8")
            whole.replace(kept)
    return [(title, text) for title, text in json.loads(_read(kept))]


def _without_micromamba() -> list[Notice]:
    problem = "The licence notices of CPython and its libraries need micromamba"
    if os.environ.get("CI"):
        raise SystemExit(f"{problem}.")
    print(f"{problem}. This build lacks them, so do not publish it.", file=sys.stderr)
    return [(title, "This build was made without its notice.") for title in FROM_CONDA]


def _fetched(folder: Path) -> Iterator[Notice]:
    # Nothing of these packages is run, so one platform serves every machine.
    command = ["micromamba", "create", "--yes", "--quiet", "--no-deps", "--download-only"]
    command += ["--prefix", str(folder / "unused"), "--platform", "linux-64"]
    command += ["--override-channels", "--channel", "conda-forge"]
    command += sorted({package for package, _ in FROM_CONDA.values()})
    if subprocess.call(command, stdout=sys.stderr, env={**os.environ, "CONDA_PKGS_DIRS": str(folder)}):
        raise SystemExit("The licence notices could not be fetched from conda-forge.")
    unpacked = {json.loads(_read(it))["name"]: it.parents[1] for it in folder.glob("**/info/index.json")}
    for title, (package, pattern) in FROM_CONDA.items():
        text = _joined(title, list(unpacked[package.partition("=")[0]].glob(pattern)))
        # A script's notice is its first comment.
        yield title, text.partition("*/")[0].removeprefix("/*") if pattern.endswith(".js") else text


def _joined(title: str, files: list[Path]) -> str:
    if not files:
        raise SystemExit(f"The licence notice of {title} is no longer where it was.")
    return "\n".join(map(_read, sorted(files)))


def _read(path: Path) -> str:
    return path.read_text("utf-8")


def main() -> None:
    notices = [*of_python_packages(), *of_npm_packages(), *of_conda_packages()]
    sections = [f"======== {title} ========\n\n{text.strip()}\n" for title, text in notices]
    sys.stdout.buffer.write("\n".join([PREFACE, *sections]).encode())


if __name__ == "__main__":
    main()
