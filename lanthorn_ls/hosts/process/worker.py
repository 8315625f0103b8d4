"""Threads for work that may take long, so that keystrokes are not kept waiting."""

import asyncio
import contextlib
import ctypes
import sys
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from queue import SimpleQueue
from typing import Any, TypeVar

from lanthorn.cpython import resume_collecting

T = TypeVar("T")

_ITEMS_BETWEEN_PAUSES = 100
_PAUSE_SECONDS = 0.001
_GRACE_SECONDS = 0.02  # Most cancelled jobs end by themselves in this time, and their caches are kept.
_M_ARENA_MAX = -8  # From glibc's malloc.h.


class _Abandoned(BaseException):
    pass


def share_one_heap() -> None:
    """glibc gives each thread a heap of its own, where what one has freed is of no use to the others."""
    if sys.platform == "linux" and (mallopt := getattr(ctypes.CDLL(None), "mallopt", None)):
        mallopt(_M_ARENA_MAX, 1)


class ThreadWorker:
    def __init__(self) -> None:
        # Not an Event: a job that was interrupted while it held the lock of one would stop the main loop.
        self.must_wait = False
        self._rewrites, self._queries = _Lane(self._give_way), _Lane(self._give_way)

    async def run(self, job: Callable[[], T]) -> T:
        return await self._rewrites.run(job)

    async def query(self, job: Callable[[], T]) -> T:
        return await self._queries.run(job)

    def paced(self, items: Iterable[T]) -> Iterator[T]:
        in_background = threading.current_thread() is not threading.main_thread()
        for count, item in enumerate(items):
            if in_background and count % _ITEMS_BETWEEN_PAUSES == 0:
                self._give_way()
            yield item

    def _give_way(self) -> None:
        while self.must_wait:
            time.sleep(_PAUSE_SECONDS)


class _Lane:
    """Unlike a pool's threads, this one can be interrupted, and does not hold up the exit."""

    def __init__(self, give_way: Callable[[], None]) -> None:
        self._give_way = give_way
        self._jobs: SimpleQueue[tuple[Callable[[], Any], asyncio.Future[Any]]] = SimpleQueue()
        self._current: asyncio.Future[Any] | None = None
        self._switching = threading.Lock()
        self._thread = threading.Thread(target=self._work, daemon=True)

    async def run(self, job: Callable[[], T]) -> T:
        if not self._thread.is_alive():
            self._thread.start()
        loop = asyncio.get_running_loop()
        future: asyncio.Future[T] = loop.create_future()
        self._jobs.put((job, future))
        try:
            return await future
        except asyncio.CancelledError:
            loop.call_later(_GRACE_SECONDS, self._interrupt, future)
            raise

    def _interrupt(self, future: asyncio.Future[Any]) -> None:
        with self._switching:
            if self._current is future:
                self._set_pending(ctypes.py_object(_Abandoned))

    def _set_pending(self, exception: object) -> None:
        """The thread raises it wherever it is, so no job has to look out for cancellation."""
        ctypes.pythonapi.PyThreadState_SetAsyncExc(ctypes.c_ulong(self._thread.ident or 0), exception)

    def _work(self) -> None:
        while True:
            try:
                self._do(*self._jobs.get())
            except _Abandoned:
                resume_collecting()

    def _do(self, job: Callable[[], Any], future: asyncio.Future[Any]) -> None:
        settle: Callable[[Any], None]
        try:
            self._current = future
            self._give_way()
            if future.cancelled():
                return
            settle, outcome = future.set_result, job()
        except Exception as error:
            settle, outcome = future.set_exception, error
        finally:
            with self._switching:
                self._current = None
                self._set_pending(None)  # One that came too late must not strike the next job.
        with contextlib.suppress(RuntimeError):  # The loop has closed.
            future.get_loop().call_soon_threadsafe(lambda: None if future.cancelled() else settle(outcome))
