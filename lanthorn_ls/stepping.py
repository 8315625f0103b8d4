"""The stepper's request, and its compact answer. docs/protocol.md describes both."""

from collections.abc import Awaitable, Callable, Iterable, Sequence
from itertools import chain
from operator import itemgetter
from typing import NamedTuple

import attrs
from lsprotocol import types

from lanthorn.diagnostic import Span
from lanthorn.syntax.lines import Lines
from lanthorn.transform.desugar.strategies import STRATEGIES
from lanthorn.transform.steps import plain
from lanthorn.views.expansion import VIEWS, WHOLE_PROGRAM
from lanthorn.views.focus import on_step
from lanthorn.views.page import Link, Page
from lanthorn.views.shown import Shown
from lanthorn_ls.documents import Document
from lanthorn_ls.moves import RESULT, RUN_MOVES, TRANSFORMATION_MOVES, moves, stay
from lanthorn_ls.positions import Json, Positions
from lanthorn_ls.server import Server

_MOST_TIMES_THE_TEXT = 12  # For the numbers of an answer.
_LINKS_ALWAYS_SENT = 100


@attrs.define
class ExpandParams:
    text_document: types.TextDocumentIdentifier
    position: types.Position | None = None
    view: str | None = None
    width: int | None = None
    step: int | None = None
    cursor: types.Position | None = None
    # For a run.
    strategy: str | None = None
    skip_dull: bool | None = None
    move: str | None = None


Show = Callable[[Server, Document, ExpandParams], Awaitable[Shown]]


class RunView(NamedTuple):
    description: str
    show: Show
    start: Json


# The views that are no transformation, and come only step by step. Their features add them.
RUN_VIEWS: dict[str, RunView] = {}


def add_run_view(name: str, description: str, show: Show, start: Json | None = None) -> None:
    """`start` is the parameters to open with, if that is not at step 0."""
    RUN_VIEWS[name] = RunView(description, show, start or {"step": 0})


def listed_views() -> list[Json]:
    transformations = [
        {
            "name": name,
            "description": plain(summary),
            "kind": "strategy" if name in STRATEGIES else "transformation",
            "start": {"step": RESULT},
            "takesPosition": name not in WHOLE_PROGRAM,
            "strategies": [],
            "moves": list(TRANSFORMATION_MOVES),
        }
        for name, summary in VIEWS.items()
    ]
    runs = [
        {
            "name": name,
            "description": plain(run.description),
            "kind": "run",
            "start": run.start,
            "takesPosition": False,
            "strategies": list(STRATEGIES),
            "moves": list(RUN_MOVES),
        }
        for name, run in RUN_VIEWS.items()
    ]
    return [*transformations, *runs]


def encoded(document: Document, view: str, params: ExpandParams, shown: Shown) -> Json:
    page, is_run = shown.page, view in RUN_VIEWS
    focus = shown.focus or on_step(page.text, shown.folds, shown.changed)
    in_source, in_text = document.positions, Positions(Lines(page.text), document.positions.encoding)
    notes: dict[str, int] = {}
    which = [notes.setdefault(note.text, len(notes)) for note in page.notes]
    mappings = _mappings(in_source, in_text, page.links)
    if (most := _most_links(page, mappings)) < len(page.links):
        widest = sorted(page.links, key=lambda link: link.target.start - link.target.end)
        mappings = _mappings(in_source, in_text, widest[:most])
    return {
        "text": page.text,
        "heading": _heading(shown),
        "caption": (VIEWS[view] if shown.is_result else shown.explanation).split("`"),
        "isResult": shown.is_result,
        "moves": moves(shown, is_run),
        "stay": stay(shown, params.step or 0, params.move if is_run else None),
        "reveal": _flat(in_text, [focus.reveal]),
        "excerpt": _flat(in_text, focus.excerpt),
        "function": focus.subject
        and {"name": focus.subject.name, "source": in_source.range_json(*focus.subject.source)},
        "rule": shown.rule,
        "explanation": plain(shown.explanation),
        "step": shown.number,
        "stepCount": shown.count,
        "view": view,
        "version": document.version,
        "source": in_source.range(*shown.source),
        "nextGroup": None if is_run or shown.number == shown.count else shown.next_group or shown.count,
        "previousGroup": shown.previous_group,
        "mappings": mappings,
        "generated": _flat(in_text, page.generated),
        "changed": _flat(in_text, shown.changed),
        "replaced": _flat(in_source, shown.replaced),
        "notes": {
            "ranges": _flat(in_text, [note.span for note in page.notes]),
            "texts": list(map(plain, notes)),
            "which": which,
        },
        "folds": {
            "ranges": _flat(in_text, [fold.span for fold in shown.folds]),
            "texts": [fold.text for fold in shown.folds],
            "hidden": _flat(in_text, [fold.hidden for fold in shown.folds]),
            "labels": [fold.label for fold in shown.folds],
        },
        **(shown.extra or {}),
    }


def _heading(shown: Shown) -> str:
    if shown.is_result:
        return "Result"
    if shown.count == 0 and shown.rule == "source":
        return "No steps"
    of = "" if shown.count is None else f" of {shown.count:,}"
    return f"Step {shown.number:,}{of}: {plain(shown.rule)}"


def _most_links(page: Page, mappings: list[int]) -> int:
    """Code that is all short names would otherwise have a map many times its own size."""
    sample = mappings[:: len(mappings) // 800 * 2 + 1] or [0]
    each_number = len(str(sample)) / len(sample)
    room = _MOST_TIMES_THE_TEXT * len(page.text) / each_number - 5 * len(page.notes) - 8 * len(page.generated)
    return max(int(room) // 8, _LINKS_ALWAYS_SENT)


def _flat(positions: Positions, spans: Iterable[Span]) -> list[int]:
    return positions.flat(list(chain.from_iterable(spans)))


def _mappings(in_source: Positions, in_text: Positions, links: Sequence[Link]) -> list[int]:
    sources, targets = _flat(in_source, map(itemgetter(0), links)), _flat(in_text, map(itemgetter(1), links))
    numbers = sources * 2
    for at in range(4):
        numbers[at::8], numbers[at + 4 :: 8] = sources[at::4], targets[at::4]
    return numbers
