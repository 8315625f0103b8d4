"""The main loop over stdio. Input is read ahead, so that a burst of edits is analysed and published once."""

import asyncio
import contextlib
import json
import logging
import os
import re
import signal
import sys
import threading
from collections import deque
from collections.abc import Iterator
from typing import Any, BinaryIO

from lsprotocol import types
from pygls.exceptions import JsonRpcParseError
from pygls.io_ import StdoutWriter

from lanthorn_ls.server import Server

_CONTENT_LENGTH = re.compile(rb"content-length: *(\d{1,9})\s*$", re.IGNORECASE)
_THREAD_STACK_BYTES = 256 << 20  # json recurses in C, up to a recursion limit that we have raised.
_CLOSED, _MALFORMED = object(), object()


def serve(server: Server) -> int:
    """Serve until `exit` or the end of input, and return the exit status."""
    logging.basicConfig(level=logging.WARNING, format="%(levelname)s %(name)s: %(message)s")
    logging.getLogger("pygls").setLevel(logging.ERROR)
    threading.stack_size(_THREAD_STACK_BYTES)
    sys.setswitchinterval(0.001)
    # The protocol gets private descriptors, so that a stray print or a child cannot corrupt it.
    incoming, outgoing = open(os.dup(0), "rb"), open(os.dup(1), "wb")  # noqa: SIM115
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    server.protocol.set_writer(_Writer(outgoing))
    try:
        asyncio.run(_Loop(server).run(incoming))
    except KeyboardInterrupt:
        pass
    finally:
        server.call_hooks(server.on_exit)
    return 0 if server.protocol.was_shut_down else 1


class _Writer(StdoutWriter):
    def write(self, data: bytes) -> None:
        # A client that has gone closes our input too, and that ends the loop.
        with contextlib.suppress(BrokenPipeError):
            super().write(data)


class _Loop:
    def __init__(self, server: Server) -> None:
        self.server = server
        self.inbox: deque[Any] = deque()
        self.arrived = asyncio.Event()

    async def run(self, incoming: BinaryIO) -> None:
        loop = asyncio.get_running_loop()
        if sys.platform != "win32":
            for number in (signal.SIGTERM, signal.SIGHUP):
                loop.add_signal_handler(number, self._close)
        threading.Thread(target=self._read, args=(incoming, loop), daemon=True).start()
        while True:
            await self.arrived.wait()
            self.arrived.clear()
            self.server.worker.may_run.clear()
            while self.inbox:
                message = self.inbox.popleft()
                if message is _CLOSED or _method_of(message) == types.EXIT:
                    return
                if message is _MALFORMED:
                    self.server.protocol.send_error(None, JsonRpcParseError("The message is not JSON."))
                else:
                    self.server.protocol.receive(message)
                # Lets an asynchronous handler start, and take its document, before the next edit.
                await asyncio.sleep(0)
                self.server.publish_pending(self._has_newer_text)
            self.server.worker.may_run.set()

    def _has_newer_text(self, uri: str) -> bool:
        for message in self.inbox.copy():
            if _method_of(message) == types.TEXT_DOCUMENT_DID_CHANGE:
                with contextlib.suppress(KeyError, TypeError):
                    if message["params"]["textDocument"]["uri"] == uri:
                        return True
        return False

    def _close(self) -> None:
        self.inbox.appendleft(_CLOSED)
        self.arrived.set()

    def _read(self, incoming: BinaryIO, loop: asyncio.AbstractEventLoop) -> None:
        with contextlib.suppress(RuntimeError):  # The loop has closed.
            for message in _messages(incoming):
                self.inbox.append(message)
                loop.call_soon_threadsafe(self.arrived.set)


def _messages(incoming: BinaryIO) -> Iterator[Any]:
    length = None
    with contextlib.suppress(OSError):
        while line := incoming.readline():
            if match := _CONTENT_LENGTH.search(line):
                length = int(match[1])
            elif length is not None and not line.strip():
                try:
                    yield json.loads(incoming.read(length))
                except (ValueError, RecursionError):
                    yield _MALFORMED
                length = None
    yield _CLOSED


def _method_of(message: Any) -> Any:
    return message.get("method") if isinstance(message, dict) else None
