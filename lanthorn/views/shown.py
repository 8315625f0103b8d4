"""One step of a view, as a stepper shows it. Spans lie in the page's text, unless said otherwise."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from lanthorn.diagnostic import Span
from lanthorn.views.focus import Focus
from lanthorn.views.folds import Fold
from lanthorn.views.page import Page


class Shown(NamedTuple):
    page: Page
    rule: str = ""
    explanation: str = ""  # Code stands between backticks.
    number: int = 0  # 0 is the source.
    count: int | None = None  # type: ignore[assignment]  # The number of the last step, if that is known.
    source: Span = Span(0, 0)  # The part of the source that the view covers.
    changed: Sequence[Span] = ()
    replaced: Sequence[Span] = ()  # In the source.
    folds: Sequence[Fold] = ()
    previous_group: int | None = None  # The nearest earlier step that opens a group, or else 0.
    next_group: int | None = None  # The next step that opens one.
    focus: Focus | None = None  # Without one, the first change is what to show.
    is_result: bool = False  # The finished transformation: the last step, with its changes unmarked.
    extra: Mapping[str, Any] | None = None  # More fields for the answer, as JSON.
