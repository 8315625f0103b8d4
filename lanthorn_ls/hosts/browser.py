"""The server on Pyodide, which has no threads or processes. editors/pyodide/ holds the other side."""

import asyncio
import json
import logging
from collections.abc import Callable, Iterable, Iterator
from itertools import count
from typing import Any, TypeVar

from lanthorn.cpython import allow_deep_recursion, collector_paused, exempt_from_collection
from lanthorn_ls.evaluation.job import Job, Outcome, out_of_memory, out_of_time

T = TypeVar("T")


class InlineWorker:
    """A job cannot be interrupted here, so it waits for the messages that may cancel it."""

    must_wait = False

    async def run(self, job: Callable[[], T]) -> T:
        await asyncio.sleep(0)
        while self.must_wait:
            await asyncio.sleep(0)
        return job()

    query = run

    def paced(self, items: Iterable[T]) -> Iterator[T]:
        return iter(items)


class BrowserHost:
    """Both callbacks take JSON: LSP's messages, and those of editors/pyodide/src/threads.ts."""

    def __init__(self, tell_client: Callable[[str], object], tell_runner: Callable[[str], object]) -> None:
        self.worker = InlineWorker()
        self._tell_client = tell_client
        self._tell_runner = tell_runner
        self._numbers = count()
        self._runs: dict[int, asyncio.Future[dict[str, str]]] = {}

    def send(self, message: bytes) -> None:
        self._tell_client(message.decode("utf-8", "surrogatepass"))

    async def evaluate(self, text: str, job: Job) -> Outcome:
        number = next(self._numbers)
        ending = self._runs[number] = asyncio.get_running_loop().create_future()
        limits = {"seconds": job.seconds, "megabytes": job.megabytes, "inBackground": job.in_background}
        run = {"id": number, "request": json.dumps([text, *job]), **limits}
        self._tell_runner(json.dumps({"kind": "run", "run": run}))
        try:
            return _outcome(await ending, job)
        finally:
            if self._runs.pop(number, None):
                self._tell_runner(json.dumps({"kind": "cancel", "id": number}))

    def run_ended(self, number: int, end: dict[str, str]) -> None:
        if (ending := self._runs.pop(number, None)) and not ending.done():
            ending.set_result(end)


def _outcome(end: dict[str, str], job: Job) -> Outcome:
    match end.get("cause"):
        case None:
            return Outcome.from_json(end["answer"].encode())
        case "time":
            return out_of_time(job)
        case "memory":
            return out_of_memory(job)
        case "depth":
            return Outcome(
                stopped="The program's calls or closures nest too deeply for Python in WebAssembly."
            )
        case "start":
            return Outcome(stopped=f"Could not start Python to run the program: {end['detail']}.")
    return Outcome(stopped=f"The program's Python stopped unexpectedly: {end['detail']}.")


def serve(
    tell_client: Callable[[str], object], tell_runner: Callable[[str], object]
) -> Callable[[str], None]:
    """Start on the running event loop. Returns what takes a JSON list of messages for this thread."""
    logging.basicConfig(level=logging.WARNING, format="%(levelname)s %(name)s: %(message)s")
    # Before any task: where Pyodide switches stacks, a limit that a task raises is lost when it yields.
    allow_deep_recursion()
    # Imports make only objects that last, so looking for garbage among them is time lost.
    with collector_paused():
        from lanthorn_ls.main_loop import MainLoop
        from lanthorn_ls.wiring import create_server

        host = BrowserHost(tell_client, tell_runner)
        main_loop = MainLoop(create_server(host))
        exempt_from_collection()
    running = asyncio.ensure_future(main_loop.run())

    def deliver(batch: str) -> None:
        if running.done():
            raise running.exception() or SystemExit("the server has ended")
        messages: list[dict[str, Any]] = json.loads(batch)
        for message in messages:
            if message["kind"] == "lsp":
                main_loop.post(message["text"].encode("utf-8", "surrogatepass"))
            else:
                host.run_ended(message["id"], message["end"])

    return deliver
