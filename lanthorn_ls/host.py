"""All that the server needs from its surroundings. Messages come in through `MainLoop.post`."""

from collections.abc import Callable, Iterable, Iterator
from typing import Protocol, TypeVar

from lanthorn_ls.evaluation.job import Job, Outcome

T = TypeVar("T")


class Worker(Protocol):
    """Does what may take long. Once its caller is cancelled, a job may be interrupted at any point."""

    must_wait: bool  # Set while the main loop has messages to handle.

    async def run(self, job: Callable[[], T]) -> T:
        """For rewrites and previews, which may be far larger than the document. One runs at a time."""

    async def query(self, job: Callable[[], T]) -> T:
        """For reading a document. It does not wait behind what `run` is given."""

    def paced(self, items: Iterable[T]) -> Iterator[T]:
        """For a job's long loop: it gives way to keystrokes."""


class Host(Protocol):
    @property
    def worker(self) -> Worker: ...

    def send(self, message: bytes) -> None:
        """Give the client one message, which is JSON with no headers."""

    async def evaluate(self, text: str, job: Job) -> Outcome:
        """Have `perform(text, job)` called outside the server, under the job's limits, until cancelled."""
