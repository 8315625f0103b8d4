"""Put the server, the packages it needs and all licences where vsce packs them from."""

import shutil
import subprocess
from importlib.metadata import Distribution, distribution
from pathlib import Path

from packaging.requirements import Requirement

EXTENSION = Path(__file__).resolve().parent
PROJECT = EXTENSION.parents[1]
SERVER = EXTENSION / "out" / "server"
SERVER_NEEDS = ["lark", "lsprotocol", "pygls"]


def with_dependencies(names: list[str]) -> list[Distribution]:
    found: dict[str, Distribution] = {}
    pending = list(names)
    while pending:
        package = distribution(pending.pop())
        found[package.name] = package
        for need in map(Requirement, package.requires or []):
            if need.marker is None or need.marker.evaluate({"extra": ""}):
                pending.append(need.name)
    return list(found.values())


def copy_package(package: Distribution) -> None:
    if "Root-Is-Purelib: true" not in (package.read_text("WHEEL") or ""):
        raise SystemExit(f"{package.name} is not pure Python, so one .vsix would not suit every machine.")
    for file in package.files or []:
        if not {"..", "__pycache__"} & set(file.parts):
            (SERVER / file).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(file.locate(), SERVER / file)


def javascript_licences() -> str:
    listing = ["npm", "ls", "--omit=dev", "--all", "--parseable"]
    folders = subprocess.check_output(listing, cwd=EXTENSION, text=True).splitlines()[1:]
    return "\n\n".join(
        f"{file.parent.name}\n\n{file.read_text(encoding='utf-8')}"
        for folder in folders
        for file in Path(folder).glob("[Ll][Ii][Cc][Ee][Nn][Ss][Ee]*")
    )


def main() -> None:
    shutil.rmtree(SERVER, ignore_errors=True)
    for name in ["lanthorn", "lanthorn_ls"]:
        shutil.copytree(PROJECT / name, SERVER / name, ignore=shutil.ignore_patterns("__pycache__"))
    for package in with_dependencies(SERVER_NEEDS):
        copy_package(package)
    shutil.copyfile(PROJECT / "LICENSE", EXTENSION / "LICENSE")
    (EXTENSION / "out" / "extension.js.LICENSES.txt").write_text(javascript_licences(), encoding="utf-8")


if __name__ == "__main__":
    main()
