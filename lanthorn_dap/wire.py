"""Messages in and out. A thread reads, so that a running program can be paused, and ends with its client."""

import json
import queue
import re
import threading
from typing import Any, BinaryIO

from lanthorn.cpython import recursion_limit

Json = dict[str, Any]

_LENGTH = re.compile(rb"content-length:\s*(\d{1,9})\s*$", re.IGNORECASE)
_LONGEST_HEADER = 4_096
_DEEPEST_JSON = 500


class ClientGone(BaseException):
    """The client has left, or has said that it is leaving."""


class Wire:
    def __init__(self, reader: BinaryIO, writer: BinaryIO) -> None:
        self._writer = writer
        self._sent = 0
        self._bodies: queue.SimpleQueue[bytes | None] = queue.SimpleQueue()
        threading.Thread(target=self._read, args=[reader], daemon=True).start()

    def _read(self, reader: BinaryIO) -> None:
        length = None
        try:
            while line := reader.readline(_LONGEST_HEADER):
                if header := _LENGTH.search(line):
                    length = int(header[1])
                elif not line.strip() and length is not None:
                    self._bodies.put(reader.read(length))
                    length = None
        except (OSError, MemoryError):
            pass
        self._bodies.put(None)

    @property
    def has_message(self) -> bool:
        return not self._bodies.empty()

    def receive(self) -> object:
        """Waits for a message. It is None if it is not JSON."""
        body = self._bodies.get()
        if body is None:
            raise ClientGone
        try:
            # The JSON reader recurses in C, which our own high limit would let crash.
            with recursion_limit(_DEEPEST_JSON):
                return json.loads(body)
        except (ValueError, RecursionError):
            return None

    def respond(self, request: Json, body: Json) -> None:
        self._response(request, {"success": True, "body": body})

    def refuse(self, request: Json, text: str, shows_user: bool = False) -> None:
        error = {"id": 1, "format": text, "showUser": shows_user}
        self._response(request, {"success": False, "message": text, "body": {"error": error}})

    def event(self, name: str, **body: object) -> None:
        self._send({"type": "event", "event": name, "body": body})

    def _response(self, request: Json, fields: Json) -> None:
        command = request.get("command")
        heading = {"request_seq": request["seq"], "command": command if isinstance(command, str) else ""}
        self._send({"type": "response", **heading, **fields})

    def _send(self, message: Json) -> None:
        self._sent += 1
        body = json.dumps({"seq": self._sent, **message}).encode()
        try:
            self._writer.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
            self._writer.flush()
        except OSError:
            raise ClientGone from None
