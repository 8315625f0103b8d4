"""The program's value as an inlay hint at its end, worked out in each pause in typing."""

import asyncio
from collections.abc import Awaitable
from typing import NamedTuple

from lsprotocol import types

from lanthorn.diagnostic import Span, shortened
from lanthorn.runtime.values import abridged
from lanthorn_ls.documents import Document
from lanthorn_ls.evaluation.job import Job, Outcome
from lanthorn_ls.evaluation.reporting import failure_text, mark_error
from lanthorn_ls.server import Server

_PAUSE_SECONDS = 0.25
_BUDGET = Job(seconds=2, megabytes=512, in_background=True)
_MOST_CHARACTERS = 1_000_000  # A longer text would spend the budget on being compiled.

# A client that cannot be told to ask again is kept waiting for the value, but only briefly.
_LONGEST_WAIT_SECONDS = 1
_MOST_AWAITED = 20_000  # In characters.


class _Attempt(NamedTuple):
    document: Document
    task: asyncio.Task[Outcome]

    def hints(self) -> list[types.InlayHint]:
        if not self.task.done() or self.task.cancelled():
            return []
        position = self.document.positions.position(self.document.program.site.end)
        label, tooltip = _hint(self.document, self.task.result())
        return [types.InlayHint(position, label, tooltip=tooltip, padding_left=True)]

    async def hints_soon(self) -> list[types.InlayHint]:
        await asyncio.wait([self.task], timeout=_LONGEST_WAIT_SECONDS)
        return self.hints()


def register(server: Server) -> None:
    attempts: dict[str, _Attempt] = {}  # Only ever for a document's newest version.
    one_at_a_time = asyncio.Lock()

    async def evaluate(document: Document) -> Outcome:
        await asyncio.sleep(_PAUSE_SECONDS)
        job = _BUDGET._replace(megabytes=min(_BUDGET.megabytes, server.settings.memory_megabytes))
        async with one_at_a_time:
            outcome = await server.host.evaluate(document.text, job)
        mark_error(server, document, outcome)
        server.refresh("inlay_hint", types.WORKSPACE_INLAY_HINT_REFRESH)
        return outcome

    def hints(document: Document, span: Span) -> list[types.InlayHint] | Awaitable[list[types.InlayHint]]:
        """Nothing runs until a client asks for hints, so it stops when the user hides them."""
        if not server.settings.value_hint or len(document.text) > _MOST_CHARACTERS or document.program.errors:
            return []
        if document.uri not in attempts:
            attempts[document.uri] = _Attempt(document, asyncio.create_task(evaluate(document)))
        attempt = attempts[document.uri]
        if not span.start <= document.program.site.end <= span.end:
            return []
        if server.capability("workspace.inlay_hint.refresh_support") or len(document.text) > _MOST_AWAITED:
            return attempt.hints()
        return asyncio.create_task(attempt.hints_soon())

    def forget(uri: str) -> None:
        if attempt := attempts.pop(uri, None):
            attempt.task.cancel()

    def start_afresh() -> None:
        for uri, (document, task) in list(attempts.items()):
            if task.done() and task.result().error:
                server.publish(document)
            forget(uri)

    server.hint_sources.append(hints)
    server.on_change.append(lambda document: forget(document.uri))
    server.on_close.append(forget)
    server.on_settings.append(start_afresh)


def _hint(document: Document, outcome: Outcome) -> tuple[str, str]:
    if outcome.value:
        return f"⇒ {abridged(outcome.value)}", "The program's value."
    if outcome.error:
        return f"⇒ error: {shortened(outcome.error.message)}", failure_text(document, outcome)
    return "⇒ no value yet", f"{outcome.stopped} Run it to allow it more."
