"""Entries from a pipe or a file: the same as on a terminal, with no prompt and no editing."""

from collections.abc import Iterator

from lanthorn.cli.repl.entries import Reader
from lanthorn.cli.repl.session import Session


def entries(session: Session) -> Iterator[str]:
    reader = None
    with open(0, encoding="utf-8-sig", errors="replace", closefd=False) as lines:
        for line in lines:
            reader = reader or Reader(session.definitions.groups)
            if reader.ends_with(line):
                yield "".join(reader.lines)
                reader = None
    if reader:
        yield "".join(reader.lines)
