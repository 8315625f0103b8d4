"""A thread for work that grows with the document, so that keystrokes are not kept waiting."""

import asyncio
import contextlib
import threading
from collections.abc import Callable, Iterable, Iterator
from queue import SimpleQueue
from typing import Any, TypeVar

T = TypeVar("T")

_ITEMS_BETWEEN_PAUSES = 100


class _Abandoned(Exception):
    pass


class Worker:
    """Unlike a pool's threads, this one does not hold up the exit."""

    def __init__(self) -> None:
        self.may_run = threading.Event()  # Cleared while the main thread has messages to handle.
        self.may_run.set()
        self._jobs: SimpleQueue[tuple[Callable[[], Any], asyncio.Future[Any]]] = SimpleQueue()
        self._current: asyncio.Future[Any] | None = None
        self._thread = threading.Thread(target=self._work, daemon=True)

    async def run(self, job: Callable[[], T]) -> T:
        if not self._thread.is_alive():
            self._thread.start()
        future: asyncio.Future[T] = asyncio.get_running_loop().create_future()
        self._jobs.put((job, future))
        return await future

    def paced(self, items: Iterable[T]) -> Iterator[T]:
        """For a job's long loop: it gives way to keystrokes, and ends if the request is cancelled."""
        on_worker = threading.current_thread() is self._thread
        for count, item in enumerate(items):
            if on_worker and count % _ITEMS_BETWEEN_PAUSES == 0:
                self.may_run.wait()
                if self._current and self._current.cancelled():
                    raise _Abandoned
            yield item

    def _work(self) -> None:
        while True:
            self._do(*self._jobs.get())

    def _do(self, job: Callable[[], Any], future: asyncio.Future[Any]) -> None:
        self.may_run.wait()
        if future.cancelled():
            return
        self._current = future
        settle: Callable[[Any], None]
        try:
            settle, outcome = future.set_result, job()
        except Exception as error:
            settle, outcome = future.set_exception, error
        self._current = None
        with contextlib.suppress(RuntimeError):  # The loop has closed.
            future.get_loop().call_soon_threadsafe(lambda: None if future.cancelled() else settle(outcome))
