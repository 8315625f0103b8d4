"""The program's file: its name, its text, and whether it has been saved since the launch."""

import json
import os

from lanthorn.syntax.limits import MAX_LENGTH
from lanthorn.syntax.lines import Lines
from lanthorn_dap.arguments import Refused


def path_of(name: str) -> str:
    """A `file:` URI as a path. Any other name stays as it is."""
    if not name.lower().startswith("file:/"):
        return name
    from urllib.parse import urlsplit
    from urllib.request import url2pathname  # This one is slow to import.

    try:
        parts = urlsplit(name)
    except ValueError as error:
        raise Refused(f"Cannot read {name}: {error}.") from None
    if parts.netloc in ("", "localhost"):
        # Editors write a drive as `c%3A`, which older Pythons do not take for one.
        return url2pathname(parts.path.replace("%3A", ":").replace("%3a", ":"))
    if os.name != "nt":
        raise Refused(f"Cannot read {name}: it is on another machine.")
    return f"\\\\{parts.netloc}{url2pathname(parts.path)}"


def read_text(path: str) -> str:
    try:
        if os.path.exists(path) and not os.path.isfile(path):
            raise Refused(f"Cannot read {path}: it is not a file.")
        with open(path, "rb") as file:
            data = file.read(min(os.path.getsize(path), 4 * MAX_LENGTH))
        return data.decode(json.detect_encoding(data))
    except UnicodeDecodeError:
        raise Refused(f"Cannot read {path}: its encoding is not UTF-8. Save it as UTF-8.") from None
    except (OSError, ValueError) as error:
        raise Refused(f"Cannot read {path}: {getattr(error, 'strerror', error)}.") from None


def stamp_of(path: str) -> tuple[int, int] | None:
    """What saving a file changes, if there is one."""
    try:
        status = os.stat(path)
    except (OSError, ValueError):
        return None
    return status.st_mtime_ns, status.st_size


def first_difference(old: Lines, new: Lines) -> int | None:
    """The first line that differs, from 0. Space at the end of a line, or of the text, moves nothing."""
    old_lines, new_lines = _trimmed(old), _trimmed(new)
    if old_lines == new_lines:
        return None
    differing = (index for index, (a, b) in enumerate(zip(old_lines, new_lines, strict=False)) if a != b)
    return next(differing, min(len(old_lines), len(new_lines)))


def _trimmed(lines: Lines) -> list[str]:
    found = [lines.text[start : lines.end_of(index)].rstrip() for index, start in enumerate(lines.starts)]
    while found and not found[-1]:
        found.pop()
    return found
