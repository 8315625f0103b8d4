"""The views `evaluation` and `closures`. Limited runs make their steps, many at a time and ahead of need."""

import asyncio
import contextlib
import json
from functools import partial
from typing import Any

from pygls.exceptions import JsonRpcInvalidParams

from lanthorn.diagnostic import LanthornError, Span, counted
from lanthorn.transform.desugar.strategies import STRATEGIES
from lanthorn.views.evaluation.stepper import MOVES
from lanthorn.views.focus import Focus
from lanthorn.views.page import Link, Note, Page
from lanthorn.views.shown import Shown
from lanthorn_ls.documents import Document
from lanthorn_ls.evaluation.budget import asked_budget
from lanthorn_ls.evaluation.windows import Move, Window
from lanthorn_ls.positions import Json
from lanthorn_ls.protocol import RequestFailed
from lanthorn_ls.server import Server
from lanthorn_ls.stepping import ExpandParams, add_run_view

_READY = {"next": 16, "previous": 8}  # With fewer steps than this at hand, more are sent for.
_MOST_PAGES = 400
_MOST_WAYS = 3  # Two graphs may be on show side by side.
_NEARBY = 100  # In steps.


class _Steps:
    """Those known of one version of a text, shown in one way."""

    def __init__(self, server: Server, document: Document, way: Move) -> None:
        self.document = document
        self._way = way
        self._server = server
        self._pages: dict[int, Any] = {}
        self._moves: dict[tuple[int, str], int] = {}
        self._last: int | None = None
        self._ran_out_at: int | None = None  # Where the last search was when its time ran out.
        self._ahead: asyncio.Task[None] | None = None

    def close(self) -> None:
        if self._ahead:
            self._ahead.cancel()

    async def shown(self, asked: Move) -> Shown:
        if self._known(asked) is None and self._ahead and asked.move in _READY:
            await asyncio.wait([self._ahead])
        is_out_of_time = False
        if (number := self._known(asked)) is None:
            number, is_out_of_time, *_ = await self._fetch(asked._replace(is_patient=bool(self._ran_out_at)))
        if is_out_of_time:
            self._ran_out_at = number
        elif asked.move == "start":
            self._moves[asked.step, asked.move] = number
        # Typing asks for no move, and each key would throw these steps away.
        if asked.move in _READY and self._runs_short(number) and (not self._ahead or self._ahead.done()):
            self._ahead = asyncio.create_task(self._fetch_ahead(number))
        shown = _decoded(self._pages[number])
        extra: Json = {"timedOut": is_out_of_time}
        if shown.extra:
            extra["graph"] = _with_ranges(shown.extra["graph"], self.document)
        explanation = f"{self._notice(asked, shown)} {shown.explanation}".strip()
        return shown._replace(count=self._last, explanation=explanation, extra=extra)

    def _notice(self, asked: Move, shown: Shown) -> str:
        """That time ran out is said on the steps nearby too, as keys pressed meanwhile lead to those."""
        if self._ran_out_at and self._last is None and abs(shown.number - self._ran_out_at) <= _NEARBY:
            steps = counted(self._ran_out_at, "step")
            return f"The time allowed ran out after {steps}, and the program goes on."
        is_missed = asked.move == "cursor" and shown.number == self._last
        return "The run ended without coming to the cursor." if is_missed else ""

    def _known(self, asked: Move) -> int | None:
        number: int | None = asked.step
        if self._last is not None and not 0 <= asked.step <= self._last:
            number = self._last
        if asked.move and number is not None:
            number = self._moves.get((number, asked.move))
        return number if number in self._pages else None

    def _runs_short(self, start: int) -> bool:
        for move, count in _READY.items():
            number = start
            for _ in range(count):
                number = self._moves.get((number, move), -1)
                if number not in self._pages:
                    return True
        return False

    async def _fetch_ahead(self, number: int) -> None:
        with contextlib.suppress(LanthornError, RequestFailed):  # The move that needs it will say why.
            await self._fetch(self._way._replace(step=number, wants_neighbours=True))

    async def _fetch(self, asked: Move) -> Window:
        job = asked_budget(self._server.settings, "steps", asked)
        outcome = await self._server.host.evaluate(self.document.text, job)
        if outcome.error:
            raise LanthornError(outcome.error)
        if not outcome.found:
            raise RequestFailed(outcome.stopped, data={"reason": "too-large"})
        window = Window(*json.loads(outcome.found))
        if len(self._pages) > _MOST_PAGES:
            self._pages, self._moves = {}, {}
        self._pages.update({Shown(*page).number: page for page in window.pages})
        self._moves.update({(start, move): end for start, move, end in window.moves})
        self._last = self._last if window.last is None else window.last
        return window


def register(server: Server) -> None:
    known: dict[str, dict[Move, _Steps]] = {}  # By URI, and then by way, with the last one used at the end.

    def forget(uri: str) -> None:
        for steps in known.pop(uri, {}).values():
            steps.close()

    async def show(view: str, server: Server, document: Document, params: ExpandParams) -> Shown:
        asked = _asked(view, document, params)
        document.program.require_no_errors()
        if any(steps.document is not document for steps in known.get(document.uri, {}).values()):
            forget(document.uri)
        ways, way = (
            known.setdefault(document.uri, {}),
            Move(view, asked.strategy, asked.width, asked.skips_dull),
        )
        steps = ways[way] = ways.pop(way) if way in ways else _Steps(server, document, way)
        if len(ways) > _MOST_WAYS:
            ways.pop(next(iter(ways))).close()
        return await steps.shown(asked)

    add_run_view(
        "evaluation", "The program as it runs, one reduction at a time.", partial(show, "evaluation")
    )
    add_run_view(
        "closures",
        "The closures that are alive as the program runs, and which of them hold which.",
        partial(show, "closures"),
        start={"step": 0, "move": "start"},
    )
    server.on_change.append(lambda document: forget(document.uri))
    server.on_close.append(forget)


def _asked(view: str, document: Document, params: ExpandParams) -> Move:
    for name, given, choices in (("strategy", params.strategy, STRATEGIES), ("move", params.move, MOVES)):
        if given and given not in choices:
            raise JsonRpcInvalidParams(f"There is no {name} {given!r}. Choose from {', '.join(choices)}.")
    position = params.position or params.cursor
    if params.move == "cursor" and not position:
        raise JsonRpcInvalidParams("The move 'cursor' needs a cursor or a position.")
    offset = document.positions.offset(position) if position else 0
    width = params.width if view == "evaluation" else None
    return Move(
        view, params.strategy or None, width, bool(params.skip_dull), params.step or 0, params.move, offset
    )


def _with_ranges(graph: Json, document: Document) -> Json:
    nodes = [node | {"source": document.positions.range_json(*node["source"])} for node in graph["nodes"]]
    return graph | {"nodes": nodes}


def _decoded(fields: list[Any]) -> Shown:
    shown = Shown(*fields)
    page = Page(*shown.page)
    page = page._replace(
        links=[Link(Span(*source), Span(*target)) for source, target in page.links],
        generated=[Span(*span) for span in page.generated],
        notes=[Note(Span(*span), text) for span, text in page.notes],
    )
    if shown.focus:
        reveal, excerpt, _ = shown.focus
        shown = shown._replace(focus=Focus(Span(*reveal), [Span(*span) for span in excerpt]))
    changed, replaced = [Span(*span) for span in shown.changed], [Span(*span) for span in shown.replaced]
    return shown._replace(page=page, source=Span(*shown.source), changed=changed, replaced=replaced)
