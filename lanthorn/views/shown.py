"""One step of a view, as a stepper shows it. Spans lie in the page's text, unless said otherwise."""

from collections.abc import Sequence
from typing import NamedTuple

from lanthorn.diagnostic import Span
from lanthorn.views.page import Note, Page


class Shown(NamedTuple):
    page: Page
    rule: str
    explanation: str
    number: int  # 0 is the source.
    count: int | None  # type: ignore[assignment]  # The number of the last step, if that is known.
    source: Span  # The part of the source that the view covers.
    changed: Sequence[Span] = ()
    replaced: Sequence[Span] = ()  # In the source.
    folds: Sequence[Note] = ()  # Whole lines, and the one line that stands for them.
    previous_group: int | None = None
    next_group: int | None = None
