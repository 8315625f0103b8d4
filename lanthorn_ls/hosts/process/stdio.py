"""Serves a client on standard input and output."""

import asyncio
import contextlib
import linecache
import logging
import os
import re
import signal
import sys
import threading
from collections.abc import Iterator
from io import BufferedReader
from typing import BinaryIO

from lanthorn_ls.evaluation.job import Job, Outcome
from lanthorn_ls.hosts.process.pool import RunnerPool
from lanthorn_ls.hosts.process.sweeper import remove_after_us
from lanthorn_ls.hosts.process.worker import ThreadWorker, share_one_heap
from lanthorn_ls.main_loop import MainLoop
from lanthorn_ls.wiring import create_server

_CONTENT_LENGTH = re.compile(rb"content-length: *(\d{1,9})\s*$", re.IGNORECASE)
_MOST_BYTES_A_READ = 1 << 16
# Twice what a main thread has on Linux. Windows commits all of it at once, and macOS would give 512 KB.
_THREAD_STACK_BYTES = 16 << 20


class ProcessHost:
    def __init__(self, outgoing: BinaryIO) -> None:
        self.worker = ThreadWorker()
        self._outgoing = outgoing
        self._pools = {in_background: RunnerPool(in_background) for in_background in (False, True)}

    def send(self, message: bytes) -> None:
        # A client that has gone closes our input too, and that ends the loop.
        with contextlib.suppress(OSError):
            self._outgoing.write(b"Content-Length: %d\r\n\r\n%s" % (len(message), message))
            self._outgoing.flush()

    async def evaluate(self, text: str, job: Job) -> Outcome:
        return await self._pools[job.in_background].evaluate(text, job)


def serve() -> int:
    """Serve until `exit` or the end of input, and return the exit status."""
    logging.basicConfig(level=logging.WARNING, format="%(levelname)s %(name)s: %(message)s")
    threading.stack_size(_THREAD_STACK_BYTES)
    sys.setswitchinterval(0.001)
    share_one_heap()
    # The protocol gets private descriptors, so that a stray print or a child cannot corrupt it.
    incoming, outgoing = open(os.dup(0), "rb"), open(os.dup(1), "wb")  # noqa: SIM115
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    server = create_server(ProcessHost(outgoing))
    linecache.clearcache()  # attrs leaves the generated source of every lsprotocol class there.
    server.on_temporary_folder.append(remove_after_us)
    with contextlib.suppress(KeyboardInterrupt):
        asyncio.run(_run(MainLoop(server), incoming))
    return 0 if server.protocol.was_shut_down else 1


async def _run(main_loop: MainLoop, incoming: BufferedReader) -> None:
    if sys.platform != "win32":
        for number in (signal.SIGTERM, signal.SIGHUP):
            asyncio.get_running_loop().add_signal_handler(number, main_loop.stop)
    threading.Thread(target=_read, args=(incoming, main_loop), daemon=True).start()
    await main_loop.run()


def _read(incoming: BufferedReader, main_loop: MainLoop) -> None:
    with contextlib.suppress(OSError):
        for bodies in _bursts(incoming):
            main_loop.post(*bodies)
    main_loop.post(b'{"method": "exit"}')


def _bursts(incoming: BufferedReader) -> Iterator[list[bytes]]:
    """The messages that have arrived together. One at a time, each edit might be analysed before the next."""
    waiting = bytearray()
    length, is_in_body = -1, False
    while chunk := incoming.read1(_MOST_BYTES_A_READ):
        waiting += chunk
        bodies = []
        while len(waiting) >= length if is_in_body else b"\n" in waiting:
            end = length if is_in_body else waiting.index(b"\n") + 1
            piece = bytes(waiting[:end])
            del waiting[:end]
            if is_in_body:
                bodies.append(piece)
                length, is_in_body = -1, False
            elif match := _CONTENT_LENGTH.search(piece):
                length = int(match[1])
            else:
                is_in_body = length >= 0 and not piece.strip()
        if bodies:
            yield bodies
