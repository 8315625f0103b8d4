"""Takes away a `)` that the editor added, once the user has typed another for the same `(`.

Editors type over a `)` that they added, but not after Enter has pushed it to another line.
"""

import re
from collections.abc import Iterator
from itertools import islice

from lanthorn.diagnostic import Edit
from lanthorn.syntax.lines import Lines

_CLOSER = re.compile(r"(\s*)\)")
_ADJOINING_CLOSERS = re.compile(r"\)*")
_FARTHEST_OPENER = 20_000  # In characters.


class PushedClosers:
    def __init__(self) -> None:
        self._is_following = False
        self._openers: set[int] = set()  # The offset of each `(` whose `)` Enter pushed down.
        self._doubled = 0  # How many of them the user has just closed again.

    def note_change(self, text: str, change: Edit, is_enter: bool) -> None:
        """`text` is as it was before the change."""
        start, end, inserted = change
        removed = text[start:end]
        self._is_following = True
        if inserted.count(")") < removed.count(")"):
            if not self._doubled:
                self._openers.clear()  # The user may have deleted the pushed one.
            self._doubled = max(self._doubled + inserted.count(")") - removed.count(")"), 0)
        elif not _CLOSER.match(text, end):
            if inserted.strip() or removed.strip():
                self._doubled = 0  # The user has moved on.
        elif is_enter:
            pushed = _ADJOINING_CLOSERS.match(text, end)
            self._openers.update(islice(_open_brackets(text, start), len(pushed[0]) if pushed else 0))
        elif inserted.lstrip() == ")" and ")" not in removed and self._openers:
            opener = next(_open_brackets(text, start), None)
            if opener in self._openers:
                self._openers.remove(opener)
                self._doubled += 1
        # A new `(` further out may be what a pushed `)` now closes.
        opens_more = _surplus(inserted) < _surplus(removed) and "(" in inserted
        growth = len(inserted) - len(removed)
        self._openers = {
            at if at < start else at + growth
            for at in self._openers
            if at < start or (at >= end and not opens_more)
        }

    def removals(self, lines: Lines, cursor: int, key: str) -> list[Edit]:
        text, here = lines.text, lines.line_of(cursor)
        closers = []
        position = max(cursor, lines.starts[here] + len(lines.margin_of(here)))
        while found := _CLOSER.match(text, position):
            closers.append(found)
            position = found.end()
        if not closers:
            self._doubled = 0
            return []
        count = self._doubled
        if not self._is_following:
            # A client that sends whole texts leaves no record. Take only a twin of the `)` just typed.
            is_alone = key == ")" and not text[lines.starts[here] : cursor].replace(")", "").strip()
            is_twin = lines.margin_of(lines.line_of(closers[0].end() - 1)) == lines.margin_of(here)
            count = int(is_alone and is_twin and _surplus(text) > 0)
        closers.sort(key=lambda found: not found[1])  # First those that stand apart, as pushed ones do.
        return sorted([Edit(*found.span(), "") for found in closers[:count]])


def _open_brackets(text: str, end: int) -> Iterator[int]:
    """The offset of each `(` that is still open at `end`, innermost first."""
    closed = 0
    for at in reversed(range(max(end - _FARTHEST_OPENER, 0), end)):
        if text[at] == "(" and not closed:
            yield at
        else:
            closed += (text[at] == ")") - (text[at] == "(")


def _surplus(text: str) -> int:
    return text.count(")") - text.count("(")
