"""The view `evaluation`. Limited runs make its steps, many at a time and ahead of need."""

import asyncio
import contextlib
import json
from typing import Any

from pygls.exceptions import JsonRpcInvalidParams

from lanthorn.diagnostic import LanthornError, Span
from lanthorn.transform.desugar.strategies import STRATEGIES
from lanthorn.views.evaluation.stepper import MOVES
from lanthorn.views.page import Link, Note, Page
from lanthorn.views.shown import Shown
from lanthorn_ls.documents import Document
from lanthorn_ls.evaluation.budget import asked_budget
from lanthorn_ls.evaluation.job import Move, Window
from lanthorn_ls.protocol import RequestFailed
from lanthorn_ls.server import Server
from lanthorn_ls.stepping import OTHER_VIEWS, ExpandParams

_READY = {"next": 16, "previous": 8}  # With fewer steps than this at hand, more are sent for.
_MOST_PAGES = 400


class _Steps:
    """Those known of one version of a text, shown in one way."""

    def __init__(self, server: Server, document: Document, way: Move) -> None:
        self.document = document
        self.way = way
        self._server = server
        self._pages: dict[int, Any] = {}
        self._moves: dict[tuple[int, str], int] = {}
        self._last: int | None = None
        self._ahead: asyncio.Task[None] | None = None

    def close(self) -> None:
        if self._ahead:
            self._ahead.cancel()

    async def shown(self, asked: Move) -> Shown:
        if self._known(asked) is None and self._ahead and asked.move in _READY:
            await asyncio.wait([self._ahead])
        note = ""
        if (number := self._known(asked)) is None:
            number, note, *_ = await self._fetch(asked)
        elif self._runs_short(number) and (not self._ahead or self._ahead.done()):
            self._ahead = asyncio.create_task(self._fetch_ahead(number))
        shown = _decoded(self._pages[number])
        return shown._replace(count=self._last, explanation=f"{note} {shown.explanation}".strip())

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
            await self._fetch(self.way._replace(step=number))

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
    known: dict[str, _Steps] = {}

    def forget(uri: str) -> None:
        if steps := known.pop(uri, None):
            steps.close()

    async def evaluation(server: Server, document: Document, params: ExpandParams) -> Shown:
        asked = _asked(document, params)
        document.program.require_no_errors()
        way = Move(asked.strategy, asked.width, asked.skips_dull, 0)
        steps = known.get(document.uri)
        if not steps or steps.document is not document or steps.way != way:
            forget(document.uri)
            steps = known[document.uri] = _Steps(server, document, way)
        return await steps.shown(asked)

    OTHER_VIEWS["evaluation"] = evaluation
    server.on_change.append(lambda document: forget(document.uri))
    server.on_close.append(forget)


def _asked(document: Document, params: ExpandParams) -> Move:
    for name, given, choices in (("strategy", params.strategy, STRATEGIES), ("move", params.move, MOVES)):
        if given and given not in choices:
            raise JsonRpcInvalidParams(f"There is no {name} {given!r}. Choose from {', '.join(choices)}.")
    if params.move == "cursor" and not params.position:
        raise JsonRpcInvalidParams("The move 'cursor' needs a position.")
    offset = document.positions.offset(params.position) if params.position else 0
    return Move(
        params.strategy or None, params.width, bool(params.skip_dull), params.step or 0, params.move, offset
    )


def _decoded(fields: list[Any]) -> Shown:
    shown = Shown(*fields)
    page = Page(*shown.page)
    page = page._replace(
        links=[Link(Span(*source), Span(*target)) for source, target in page.links],
        generated=[Span(*span) for span in page.generated],
        notes=[Note(Span(*span), text) for span, text in page.notes],
    )
    changed, replaced = [Span(*span) for span in shown.changed], [Span(*span) for span in shown.replaced]
    return shown._replace(page=page, source=Span(*shown.source), changed=changed, replaced=replaced)
