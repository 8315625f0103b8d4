"""The run that follows typing: the program's value as an inlay hint, and names' values on hover."""

import asyncio
import contextlib
from collections.abc import Awaitable
from typing import NamedTuple

from lsprotocol import types

from lanthorn.analysis.lookup import definition
from lanthorn.analysis.site import Site
from lanthorn.diagnostic import Span
from lanthorn_ls.documents import Document, OpenFile
from lanthorn_ls.evaluation.budget import (
    MOST_LIVE_CHARACTERS,
    MOST_QUICK_CHARACTERS,
    live_budget,
    names_budget,
)
from lanthorn_ls.evaluation.job import Outcome
from lanthorn_ls.evaluation.reporting import failure_text, short_label
from lanthorn_ls.evaluation.values import NameValues, hover_paragraphs
from lanthorn_ls.server import Server

_PAUSE_SECONDS = 0.25  # With no key for this long, typing has paused.

# How long hints are held back for the value, in seconds. Sent without it, they would blink at each key.
_WAIT_FOR_QUICK_RUN = 0.1
_WAIT_WITH_NO_REFRESH = 1  # Such a client cannot be told to ask again, so it waits for the long run too.
# VS Code hears no refresh while it waits for an answer, so one that brings no request is sent again.
_SECONDS_TO_REPEAT_REFRESH = (0.5, 2)


class _Turns(NamedTuple):
    """One run of each kind goes at a time, however many programs are open."""

    value: asyncio.Lock
    names: asyncio.Lock


class _Attempt:
    """For one text. A quick run comes at once, and is enough for most programs.

    Once typing pauses, a long run finds the value if that one did not, and another watches the names.
    """

    def __init__(self, server: Server, document: Document, turns: _Turns) -> None:
        self.document = document  # The newest with that text.
        self.outcome: Outcome | None = None
        self.has_tried, self.has_outcome = asyncio.Event(), asyncio.Event()
        self._server = server
        self._turns = turns
        self._job = live_budget(server.settings)._replace(task="live")
        self._was_missed = False  # The last hints went out without the outcome.
        self._names: list[NameValues] = []  # The fuller first.
        self.task = asyncio.create_task(self._run())

    async def _run(self) -> None:
        server, text, clock = self._server, self.document.text, asyncio.get_running_loop().time
        pause = clock() + _PAUSE_SECONDS
        outcome = await server.quick_runs.outcome(self.document, server.settings)
        self.has_tried.set()
        if not outcome.value:
            await asyncio.sleep(pause - clock())  # Half-typed code often fails, and that is no news.
        if not outcome.value and not outcome.error:
            async with self._turns.value:
                outcome = await server.host.evaluate(text, self._job)
            self._names.insert(0, NameValues(outcome.found))
        self.outcome = outcome
        self.has_outcome.set()
        if self._was_missed:
            server.mark_outcome(self.document, outcome)
            self._refresh_if_missed()
            for seconds in _SECONDS_TO_REPEAT_REFRESH:
                asyncio.get_running_loop().call_later(seconds, self._refresh_if_missed)
        await asyncio.sleep(pause - clock())
        if not any(names.ending and names.ending.is_over for names in self._names):
            async with self._turns.names:
                watched = await server.host.evaluate(text, names_budget(server.settings))
            self._names.insert(0, NameValues(watched.found))

    def _refresh_if_missed(self) -> None:
        if self._was_missed and self._server.has_text_of(self.document):
            self._server.refresh("inlay_hint", types.WORKSPACE_INLAY_HINT_REFRESH)

    def hints(self, document: Document, span: Span) -> list[types.InlayHint]:
        self._was_missed = not self.outcome
        if not (outcome := self.outcome):
            return []
        self._server.mark_outcome(document, outcome)
        if not span.start <= (end := document.program.site.end) <= span.end:
            return []
        tooltip = failure_text(document, outcome) or "The program's value."
        tooltip += " Run it to allow it more." if outcome.stopped else ""
        text = f"⇒ {short_label(outcome, self._job)}"
        return [types.InlayHint(document.positions.position(end), text, tooltip=tooltip, padding_left=True)]

    def about(self, binder: Site) -> list[str]:
        return hover_paragraphs(self._names, binder)


async def _briefly(event: asyncio.Event, seconds: float) -> None:
    with contextlib.suppress(TimeoutError):
        async with asyncio.timeout(seconds):
            await event.wait()


def register(server: Server) -> None:
    # By URI, then by text, so that typing in notes leaves the other fences' values alone. A file has no
    # entry until the client asks for its hints or a hover: nothing runs where nothing would show.
    attempts: dict[str, dict[str, _Attempt]] = {}
    turns = _Turns(asyncio.Lock(), asyncio.Lock())

    def attempt_at(document: Document) -> _Attempt | None:
        if not server.is_current(document):
            return None
        by_text, text = attempts.setdefault(document.uri, {}), document.text
        if not server.settings.value_hint or len(text) > MOST_LIVE_CHARACTERS or document.program.errors:
            return None
        if text not in by_text:
            by_text[text] = _Attempt(server, document, turns)
        by_text[text].document = document
        return by_text[text]

    def hints(document: Document, span: Span) -> list[types.InlayHint] | Awaitable[list[types.InlayHint]]:
        if not (attempt := attempt_at(document)):
            return []

        async def hints_soon() -> list[types.InlayHint]:
            if server.capability("workspace.inlay_hint.refresh_support"):
                await _briefly(attempt.has_tried, _WAIT_FOR_QUICK_RUN)
            else:
                await _briefly(attempt.has_outcome, _WAIT_WITH_NO_REFRESH)
            return attempt.hints(document, span)

        if (
            len(document.text) <= MOST_QUICK_CHARACTERS
            and span.start <= document.program.site.end <= span.end
        ):
            return asyncio.create_task(hints_soon())
        return attempt.hints(document, span)

    def hover(document: Document, site: Site) -> list[str]:
        attempt, binder = attempt_at(document), definition(site)
        return attempt.about(binder) if attempt and binder else []

    def end(attempt: _Attempt) -> None:
        attempt.task.cancel()
        attempt.has_tried.set()
        attempt.has_outcome.set()

    def drop_outdated(file: OpenFile) -> None:
        if by_text := attempts.get(file.uri):
            for text in by_text.keys() - {document.text for document in file.documents}:
                end(by_text.pop(text))

    def start_ahead(file: OpenFile) -> None:
        """Editors wait a while after a key before they ask, and the run can use that time."""
        if file.uri in attempts and isinstance(file, Document):
            attempt_at(file)

    def forget(uri: str) -> None:
        for attempt in attempts.pop(uri, {}).values():
            server.mark_outcome(attempt.document, None)
            end(attempt)

    def start_afresh() -> None:
        for uri in list(attempts):
            forget(uri)

    server.hint_sources.append(hints)
    server.hover_sources.append(hover)
    server.on_change.append(drop_outdated)
    server.on_published.append(start_ahead)
    server.on_close.append(forget)
    server.on_settings.append(start_afresh)
