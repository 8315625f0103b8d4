"""Entries from a pipe or a file: the same as on a terminal, with no prompt and no editing."""

import contextlib
import io
import threading
from collections.abc import Iterator
from queue import Empty, Queue

from lanthorn.cli.files import encoding_of
from lanthorn.cli.repl.session import Session
from lanthorn.cli.repl.splitting import split_entries

# A program that talks to us sends no more until it has its answer.
_SECONDS_FOR_MORE = 0.25
_LINES_READ_AHEAD = 1_000


def entries(session: Session) -> Iterator[str]:
    lines: Queue[str] = Queue(_LINES_READ_AHEAD)
    threading.Thread(target=_read, args=(lines,), daemon=True).start()

    def next_line(patiently: bool) -> str:
        try:
            line = lines.get(timeout=None if patiently else _SECONDS_FOR_MORE)
        except Empty:
            return ""
        if not line:
            lines.put(line)  # The end stays the end.
        return line

    return split_entries(next_line, lambda: session.definitions.groups)


def _read(lines: Queue[str]) -> None:
    with contextlib.suppress(OSError), open(0, "rb", closefd=False) as stream:
        encoding, mark = encoding_of(stream.peek())
        stream.read(len(mark))
        for line in io.TextIOWrapper(stream, encoding, errors="replace"):
            lines.put(line)
    lines.put("")
