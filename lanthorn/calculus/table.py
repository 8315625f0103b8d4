"""A derivation as rows of text, with the changed parts picked out."""

from collections import deque
from collections.abc import Callable, Sequence
from typing import NamedTuple

from lanthorn.calculus.derivation import CHANGED, DerivationStep
from lanthorn.calculus.limits import MAX_TABLE
from lanthorn.calculus.printer import show_with_places
from lanthorn.calculus.terms import Term


class Row(NamedTuple):
    number: str
    rule: str
    pieces: Sequence[str]  # Of the term's text: unchanged and changed by turns.


def rows_of(start: Term, steps: Sequence[DerivationStep], result: Term | None) -> list[Row]:
    rows = [Row("", "start", _pieces(start))]
    rows += [Row(str(number), step.rule, _pieces(step.term)) for number, step in enumerate(steps, 1)]
    return [*rows, Row("", "result", _pieces(result))] if result else rows


def ends_of(start: Term, steps: Sequence[DerivationStep], result: Term | None, count: int) -> list[Row]:
    """With only `count` steps at each end, or as many as the limit of a table allows."""
    waiting = deque(enumerate(steps, 1))
    first, *last = rows_of(start, [], result)
    early: list[Row] = []
    late: list[Row] = []
    room = MAX_TABLE
    while waiting and room > 0 and len(late) < count:
        rows, (number, step) = (late, waiting.pop()) if early[len(late) :] else (early, waiting.popleft())
        rows.append(Row(str(number), step.rule, _pieces(step.term)))
        room -= step.term.length
    return [first, *early, *reversed(late), *last]


def text_table(rows: Sequence[Row], highlight: Callable[[str], str] = str) -> str:
    """A change stands in square brackets, which no term holds."""
    numbers = max(len(row.number) for row in rows)
    rules = max(len(row.rule) for row in rows)
    lines = []
    for number, rule, pieces in rows:
        term = "".join(highlight(f"[{piece}]") if at % 2 else piece for at, piece in enumerate(pieces))
        lines.append(f"{number:>{numbers}}  {rule:<{rules}}  {term}")
    return "\n".join(lines)


def _pieces(term: Term) -> list[str]:
    text, places = show_with_places(term)
    cuts = [0, *[at for place in places if CHANGED in place.term.origins for at in (place.start, place.end)]]
    return [text[start:end] for start, end in zip(cuts, [*cuts[1:], len(text)], strict=True)]
