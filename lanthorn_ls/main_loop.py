"""Handles messages in turn. It looks ahead, so that a burst of edits is analysed and published once."""

import asyncio
import contextlib
import json
import re
from collections import deque
from itertools import accumulate
from typing import Any

from lsprotocol import types
from pygls.exceptions import JsonRpcParseError

from lanthorn_ls.server import Server

_DEEPEST_JSON = 500
_ALL_BUT_BRACKETS = re.compile(rb'"(?:[^"\\]++|\\.)*+"?|[^"\[\]{}]++', re.DOTALL)
_MALFORMED = object()


class MainLoop:
    def __init__(self, server: Server) -> None:
        self._server = server
        self._inbox: deque[Any] = deque()
        self._arrived = asyncio.Event()
        self._loop: asyncio.AbstractEventLoop | None = None

    def post(self, *bodies: bytes) -> None:
        """Take messages from the client, as JSON with no headers. Any thread may call this."""
        self._inbox.extend([_decoded(body) for body in bodies])
        if self._loop:
            with contextlib.suppress(RuntimeError):  # The loop has closed.
                self._loop.call_soon_threadsafe(self._arrived.set)

    def stop(self) -> None:
        """Leave what is waiting, and end."""
        self._inbox.appendleft({"method": types.EXIT})
        self._arrived.set()

    async def run(self) -> None:
        """Returns at `exit`."""
        self._loop = asyncio.get_running_loop()
        try:
            while await self._catch_up():
                await self._arrived.wait()
                self._arrived.clear()
        finally:
            self._server.call_hooks(self._server.on_exit)

    async def _catch_up(self) -> bool:
        server = self._server
        server.worker.must_wait = True
        while self._inbox:
            message = self._inbox.popleft()
            if _method_of(message) == types.EXIT:
                return False
            if message is _MALFORMED:
                server.protocol.send_error(None, JsonRpcParseError("The message is not JSON."))
            else:
                server.protocol.receive(message)
            # Lets an asynchronous handler start, and take its document, before the next edit.
            await asyncio.sleep(0)
            server.publish_pending(self._has_newer_text)
        server.worker.must_wait = False
        return True

    def _has_newer_text(self, uri: str) -> bool:
        for message in self._inbox.copy():
            if _method_of(message) == types.TEXT_DOCUMENT_DID_CHANGE:
                with contextlib.suppress(KeyError, TypeError):
                    if message["params"]["textDocument"]["uri"] == uri:
                        return True
        return False


def _decoded(body: bytes) -> Any:
    # json recurses in C, up to a recursion limit that we have raised past what a stack holds.
    if body.count(b"[") + body.count(b"{") > _DEEPEST_JSON:
        steps = [1 if bracket in b"[{" else -1 for bracket in _ALL_BUT_BRACKETS.sub(b"", body)]
        if max(accumulate(steps, initial=0)) > _DEEPEST_JSON:
            return _MALFORMED
    try:
        return json.loads(body.decode("utf-8", "surrogatepass"))
    except ValueError:
        return _MALFORMED


def _method_of(message: Any) -> Any:
    return message.get("method") if isinstance(message, dict) else None
