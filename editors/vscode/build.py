"""Build dist/lanthorn.vsix, on any platform: `python editors/vscode/build.py`."""

import runpy
import shutil
import subprocess
import sys
from pathlib import Path

EXTENSION = Path(__file__).resolve().parent
PROJECT = EXTENSION.parents[1]
PYODIDE = EXTENSION.with_name("pyodide")
PREVIEW = EXTENSION.with_name("preview")
OUT = EXTENSION / "out"
VSIX = "dist/lanthorn.vsix"


def run(folder: Path, name: str, *arguments: str) -> str:
    # On Windows npm is npm.cmd, which only a search of PATH finds by its short name.
    program = shutil.which(name)
    if not program:
        raise SystemExit("Building the VS Code extension needs Node.js 20.19 or later, with npm.")
    done = subprocess.run([program, *arguments], cwd=folder, stdout=subprocess.PIPE, encoding="utf-8")
    if done.returncode:
        raise SystemExit(f"{done.stdout}`{name} {' '.join(arguments)}` failed in {folder}.")
    return done.stdout


def install_modules(folder: Path) -> None:
    installed = folder / "node_modules" / ".package-lock.json"
    if not installed.exists() or installed.stat().st_mtime < (folder / "package-lock.json").stat().st_mtime:
        run(folder, "npm", "ci")


def copy_folder(folder: Path, into: Path, without: str) -> None:
    shutil.copytree(
        folder, into / folder.name, ignore=shutil.ignore_patterns(without), copy_function=shutil.copyfile
    )


def copy_python() -> None:
    server = OUT / "server"
    for name, path in runpy.run_path(str(PYODIDE / "gather_sources.py"))["server_files"]().items():
        (server / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(path, server / name)
    copy_folder(PROJECT / "lanthorn_dap", server, without="__pycache__")


def javascript_licences() -> str:
    packages = [
        package
        for folder in (EXTENSION, PREVIEW)
        for package in run(folder, "npm", "ls", "--omit=dev", "--all", "--parseable").splitlines()[1:]
    ]
    packages.append(str(PYODIDE / "node_modules" / "vscode-languageserver-textdocument"))
    files = {
        file.parent.name: file
        for package in packages
        for file in Path(package).glob("[Ll][Ii][Cc][Ee][Nn][Ss][Ee]*")
    }
    return "\n\n".join(f"{name}\n\n{file.read_text(encoding='utf-8')}" for name, file in files.items())


def notices() -> str:
    python = (OUT / "pyodide" / "LICENSES.txt").read_text(encoding="utf-8")
    return f"{javascript_licences()}\n\n{python}"


def main() -> None:
    for folder in (EXTENSION, PREVIEW, PYODIDE):
        install_modules(folder)
    shutil.rmtree(OUT, ignore_errors=True)
    copy_python()
    run(PYODIDE, "node", "build.mjs", str(OUT / "pyodide"), sys.executable)
    copy_folder(PROJECT / "examples", OUT, without="*.md")
    shutil.copyfile(PROJECT / "LICENSE", EXTENSION / "LICENSE")
    (EXTENSION / "ThirdPartyNotices.txt").write_text(notices(), encoding="utf-8")
    (PROJECT / VSIX).parent.mkdir(exist_ok=True)
    run(EXTENSION, "npm", "run", "--silent", "build")
    version = runpy.run_path(str(PROJECT / "lanthorn" / "version.py"))["__version__"]
    # Relative, as cmd.exe would read a sign such as & in the name of a folder above.
    run(EXTENSION, "npm", "run", "--silent", "package", "--", version, "--out", f"../../{VSIX}")
    print(f"Built {PROJECT / VSIX}")


if __name__ == "__main__":
    main()
