"""Reading and writing source files as people save them."""

import codecs
import contextlib
import os
import stat
import sys
from pathlib import Path
from typing import NamedTuple

import click

from lanthorn.syntax.limits import MAX_LENGTH

# UTF-32 comes first, as its little-endian mark starts with UTF-16's.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
NOTES = (".md", ".markdown")
_BLOCK = 1 << 20
_MOST_BYTES = 4 * MAX_LENGTH + 8


class FileProblem(click.ClickException):
    exit_code = 2

    def show(self, file: object = None) -> None:
        print(f"lanthorn: {self.message}", file=sys.stderr)


class Source(NamedTuple):
    name: str
    text: str
    encoding: str = "utf-8"
    mark: bytes = b""

    def encode(self, text: str) -> bytes:
        """A text as this file would hold it."""
        return self.mark + text.encode(self.encoding)


def read_source(path: str) -> Source:
    """`-` is standard input."""
    name = "<stdin>" if path == "-" else path
    if path != "-" and os.path.isdir(path):
        raise FileProblem(f"{name} is a folder, not a file")
    try:
        with open(0 if path == "-" else path, "rb", closefd=path != "-") as file:
            # One read of the most allowed would claim that much memory, however short the file.
            blocks = [file.read(_BLOCK)]
            while len(blocks[-1]) == _BLOCK and len(blocks) * _BLOCK < _MOST_BYTES:
                blocks.append(file.read(_BLOCK))
    except OSError as error:
        raise FileProblem(f"cannot read {name}: {_reason(error)}") from None
    return _decode(name, b"".join(blocks))


def is_notes(path: str, markdown: bool = False) -> bool:
    """Whether a file is Markdown. Under `--markdown`, all are but those that end in `.lanthorn`."""
    return path.lower().endswith(NOTES) or (markdown and not path.endswith(".lanthorn"))


def read_program(path: str) -> Source:
    """For a command that takes one program."""
    source = read_source(path)
    if is_notes(path):
        raise FileProblem(f"{path} is Markdown, which only `check`, `eval` and `fmt` read. Give one program.")
    return source


def encoding_of(data: bytes) -> tuple[str, bytes]:
    """With the byte-order mark, if there is one."""
    mark = next((mark for mark in _MARKS if data.startswith(mark)), b"")
    return _MARKS.get(mark) or _unmarked_encoding(data), mark


def _decode(name: str, data: bytes) -> Source:
    encoding, mark = encoding_of(data)
    try:
        # What was cut off at the limit may end within a character; the parser refuses it for its length.
        text = codecs.getincrementaldecoder(encoding)().decode(data[len(mark) :], len(data) < _MOST_BYTES)
    except UnicodeDecodeError as error:
        before = error.object[: error.start].decode(encoding)
        line = before.replace("\r\n", "\n").replace("\r", "\n").count("\n") + 1
        raise FileProblem(
            f"cannot read {name}: its encoding is not {encoding.upper()} "
            f"(byte 0x{error.object[error.start]:02X} on line {line}). Save it as UTF-8."
        ) from None
    return Source(name, text, encoding, mark)


def _unmarked_encoding(data: bytes) -> str:
    """No program holds U+0000, so zero bytes on one side only are the high halves of UTF-16."""
    even, odd = data[0:400:2].count(0), data[1:400:2].count(0)
    if (
        len(data) % 2 == 0
        and max(even, odd) * 4 > min(len(data), 400) // 2
        and min(even, odd) * 4 < max(even, odd)
    ):
        return "utf-16-be" if even > odd else "utf-16-le"
    return "utf-8"


def source_paths(paths: tuple[str, ...], markdown: bool) -> list[str]:
    """The paths, with each folder replaced by the Lanthorn files below it, hidden files and folders aside."""
    found = []
    for path in paths:
        if path == "-" or not os.path.isdir(path):
            found.append(path)
            continue
        below = []
        for folder, folders, names in os.walk(path, onerror=_refuse_folder):
            folders[:] = [name for name in folders if not name.startswith(".")]
            shown = [name for name in names if not name.startswith(".")]
            wanted = [name for name in shown if name.endswith(".lanthorn") or (markdown and is_notes(name))]
            below += [os.path.join(folder, name) for name in wanted]
        if not below:
            kinds = ".lanthorn or .md" if markdown else ".lanthorn"
            print(f"lanthorn: no {kinds} files in {path}", file=sys.stderr)
        found += sorted(below)
    return list(dict.fromkeys(found))


def _refuse_folder(error: OSError) -> None:
    raise FileProblem(f"cannot read {error.filename}: {_reason(error)}")


def replace_file(path: str, data: bytes) -> None:
    """Write beside the file and rename, so that a failure leaves the old one whole. Links stay links."""
    import tempfile

    target = Path(path).resolve()
    draft = None
    try:
        old = target.stat()
        if not stat.S_ISREG(old.st_mode):
            raise FileProblem(f"cannot write {path}: it is not a regular file")
        if not os.access(target, os.W_OK):
            raise FileProblem(f"cannot write {path}: it is read-only")
        handle, draft = tempfile.mkstemp(dir=target.parent, prefix=".lanthorn-")
        with open(handle, "wb") as file:
            file.write(data)
            file.flush()
            os.fsync(handle)
        if old.st_nlink > 1:
            spare, draft = draft, None
            _overwrite(path, data, spare)
            return
        if hasattr(os, "chown"):
            with contextlib.suppress(PermissionError):
                os.chown(draft, old.st_uid, old.st_gid)
        os.chmod(draft, stat.S_IMODE(old.st_mode))
        os.replace(draft, target)
    except OSError as error:
        raise FileProblem(f"cannot write {path}: {_reason(error)}. The file is unchanged.") from None
    finally:
        if draft:
            Path(draft).unlink(missing_ok=True)


def _overwrite(path: str, data: bytes, spare: str) -> None:
    """Renaming would part a file from its other hard links. The spare copy stays until the file is whole."""
    try:
        with open(path, "r+b") as file:
            file.write(data)
            file.truncate()
            os.fsync(file.fileno())
    except OSError as error:
        raise FileProblem(f"cannot write {path}: {_reason(error)}. Its whole text is in {spare}.") from None
    os.unlink(spare)


def _reason(error: OSError) -> str:
    return (error.strerror or str(error)).lower()
