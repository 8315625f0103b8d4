"""Write a zip of the server and the packages it needs to standard output."""

import io
import sys
from collections.abc import Iterator
from importlib.metadata import distribution
from pathlib import Path
from zipfile import ZipFile

from packaging.requirements import Requirement

PROJECT = Path(__file__).resolve().parents[2]
SERVER_NEEDS = ["lark", "lsprotocol", "markdown-it-py", "pygls"]


def own_files() -> Iterator[tuple[str, Path]]:
    yield "LICENSE", PROJECT / "LICENSE"
    for package in ["lanthorn", "lanthorn_ls"]:
        for path in (PROJECT / package).rglob("*"):
            if path.is_file() and "__pycache__" not in path.parts:
                yield path.relative_to(PROJECT).as_posix(), path


def files_of(name: str) -> Iterator[tuple[str, Path]]:
    """Those of an installed package, and of all that it depends on."""
    package = distribution(name)
    if "Root-Is-Purelib: true" not in (package.read_text("WHEEL") or ""):
        raise SystemExit(f"{name} is not pure Python, so it cannot be bundled.")
    for file in package.files or []:
        if not {"..", "__pycache__"} & set(file.parts):
            yield file.as_posix(), Path(str(file.locate()))
    for need in map(Requirement, package.requires or []):
        if need.marker is None or need.marker.evaluate({"extra": ""}):
            yield from files_of(need.name)


def server_files() -> dict[str, Path]:
    """By their paths from a folder on `sys.path`."""
    return dict([*own_files(), *(each for name in SERVER_NEEDS for each in files_of(name))])


def main() -> None:
    data = io.BytesIO()
    with ZipFile(data, "w", strict_timestamps=False) as archive:
        for name, path in server_files().items():
            archive.write(path, name)
    sys.stdout.buffer.write(data.getvalue())


if __name__ == "__main__":
    main()
