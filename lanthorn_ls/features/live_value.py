"""The run in each pause in typing: the program's value as an inlay hint, and names' values on hover."""

import asyncio
import contextlib
from collections.abc import Awaitable
from typing import NamedTuple

from lsprotocol import types

from lanthorn.analysis.lookup import definition
from lanthorn.analysis.site import Site
from lanthorn.diagnostic import Span
from lanthorn.runtime.tracing.observing import Ending
from lanthorn_ls.documents import Document
from lanthorn_ls.evaluation.budget import MOST_LIVE_CHARACTERS, live_budget, names_budget
from lanthorn_ls.evaluation.job import Outcome
from lanthorn_ls.evaluation.reporting import failure_text, mark_error, short_label
from lanthorn_ls.evaluation.values import NameValues, label
from lanthorn_ls.server import Server

_PAUSE_SECONDS = 0.25

# A client that cannot be told to ask again is kept waiting for the value, but only briefly.
_LONGEST_WAIT_SECONDS = 1
_MOST_AWAITED = 20_000  # In characters.


class _Turns(NamedTuple):
    """One run of each kind goes at a time, however many documents are open."""

    value: asyncio.Lock
    names: asyncio.Lock


class _Attempt:
    """For one version of a text. The value comes first; after a long run, another watches the names."""

    def __init__(self, server: Server, document: Document, turns: _Turns) -> None:
        self.document = document
        self.outcome: Outcome | None = None
        self._server = server
        self._turns = turns
        self._job = live_budget(server.settings)._replace(task="live")
        self._wants_hint = False
        self._has_value = asyncio.Event()
        self._names: list[NameValues] = []  # The fuller first.
        self.task = asyncio.create_task(self._run())

    async def _run(self) -> None:
        server, text = self._server, self.document.text
        await asyncio.sleep(_PAUSE_SECONDS)
        async with self._turns.value:
            self.outcome = await server.host.evaluate(text, self._job)
        self._names = [NameValues(self.outcome.found)]
        self._has_value.set()
        if self._wants_hint:
            mark_error(server, self.document, self.outcome)
            server.refresh("inlay_hint", types.WORKSPACE_INLAY_HINT_REFRESH)
        if not (self._names[0].ending and self._names[0].ending.is_over):
            async with self._turns.names:
                watched = await server.host.evaluate(text, names_budget(server.settings))
            self._names.insert(0, NameValues(watched.found))

    def hints(self) -> list[types.InlayHint]:
        if not self._wants_hint and self.outcome:
            mark_error(self._server, self.document, self.outcome)
        self._wants_hint = True
        if not (outcome := self.outcome):
            return []
        tooltip = "The program's value." if outcome.value else failure_text(self.document, outcome)
        tooltip += " Run it to allow it more." if outcome.stopped else ""
        position = self.document.positions.position(self.document.program.site.end)
        return [
            types.InlayHint(
                position, f"⇒ {short_label(outcome, self._job)}", tooltip=tooltip, padding_left=True
            )
        ]

    async def hints_soon(self) -> list[types.InlayHint]:
        with contextlib.suppress(TimeoutError):
            await asyncio.wait_for(self._has_value.wait(), _LONGEST_WAIT_SECONDS)
        return self.hints()

    def about(self, binder: Site) -> list[str]:
        found = [(names.of(binder), names.ending) for names in self._names]
        # The compiled run knows only the outermost values, but reaches ones that the machine does not.
        known = [(seen, ending or Ending(False, 0)) for seen, ending in found if seen.values]
        known += [(seen, ending) for seen, ending in found if ending]
        return [f"In the live run: {label(*known[0], binder, quote='`')}."] if known else []


def register(server: Server) -> None:
    attempts: dict[str, _Attempt] = {}  # Only ever for a document's newest version.
    hovered: set[str] = set()
    turns = _Turns(asyncio.Lock(), asyncio.Lock())

    def attempt_at(document: Document) -> _Attempt | None:
        """Nothing runs until a client asks for hints or a hover, so it costs nothing where nothing shows."""
        if (
            not server.settings.value_hint
            or len(document.text) > MOST_LIVE_CHARACTERS
            or document.program.errors
        ):
            return None
        if document.uri not in attempts:
            attempts[document.uri] = _Attempt(server, document, turns)
        return attempts[document.uri]

    def hints(document: Document, span: Span) -> list[types.InlayHint] | Awaitable[list[types.InlayHint]]:
        attempt = attempt_at(document)
        if not attempt:
            return []
        found = attempt.hints()
        if not span.start <= document.program.site.end <= span.end:
            return []
        if server.capability("workspace.inlay_hint.refresh_support") or len(document.text) > _MOST_AWAITED:
            return found
        return found or asyncio.create_task(attempt.hints_soon())

    def hover(document: Document, site: Site) -> list[str]:
        if document.uri not in attempts:
            hovered.add(document.uri)
        attempt, binder = attempt_at(document), definition(site)
        return attempt.about(binder) if attempt and binder else []

    def forget(uri: str) -> None:
        if attempt := attempts.pop(uri, None):
            attempt.task.cancel()

    def changed(document: Document) -> None:
        """A client that shows no hints would otherwise have to hover twice after each edit."""

        def start() -> None:
            if server.documents.get(document.uri) is document:
                attempt_at(document)

        forget(document.uri)
        if document.uri in hovered:
            asyncio.get_running_loop().call_later(_PAUSE_SECONDS, start)

    def start_afresh() -> None:
        for uri, attempt in list(attempts.items()):
            if attempt.outcome and attempt.outcome.error:
                server.publish(attempt.document)
            forget(uri)

    server.hint_sources.append(hints)
    server.hover_sources.append(hover)
    server.on_change.append(changed)
    server.on_close += [forget, hovered.discard]
    server.on_settings.append(start_afresh)
