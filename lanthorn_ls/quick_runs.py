"""The short try at a program that follows each key. The value hint and a rewrite's cost share it."""

import asyncio
from collections.abc import Callable
from weakref import WeakKeyDictionary

from lanthorn_ls.documents import Document
from lanthorn_ls.evaluation.budget import MOST_QUICK_CHARACTERS, live_budget
from lanthorn_ls.evaluation.job import Outcome
from lanthorn_ls.host import Host
from lanthorn_ls.settings import Settings


class QuickRuns:
    """One goes at a time, however many programs are open. Each stops itself, so none is cancelled."""

    def __init__(self, host: Host, is_still_open: Callable[[Document], bool]) -> None:
        self._host = host
        self._is_still_open = is_still_open
        self._turn = asyncio.Lock()
        self._runs: WeakKeyDictionary[Document, asyncio.Task[Outcome]] = WeakKeyDictionary()

    def start(self, document: Document, settings: Settings) -> asyncio.Task[Outcome] | None:
        if document not in self._runs and len(document.text) <= MOST_QUICK_CHARACTERS:
            self._runs[document] = asyncio.create_task(self._run(document, settings))
        return self._runs.get(document)

    async def outcome(self, document: Document, settings: Settings) -> Outcome:
        """It has neither a value nor an error if the program, or its run, is too long."""
        run = self.start(document, settings)
        return await asyncio.shield(run) if run else Outcome()

    async def _run(self, document: Document, settings: Settings) -> Outcome:
        async with self._turn:
            if not self._is_still_open(document):
                return Outcome()
            return await self._host.evaluate(document.text, live_budget(settings)._replace(task="quick"))
