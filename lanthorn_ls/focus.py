"""The document and place last asked about, for clients that send commands with no arguments."""

from typing import Any

from lsprotocol import types


class Focus:
    def __init__(self) -> None:
        self.uri: str | None = None
        self.position: types.Position | None = None

    def follow(self, uri: str, params: Any) -> None:
        if uri != self.uri:
            self.uri, self.position = uri, None
        # Of the requests with a range, only this one gives the cursor's rather than the window's.
        if isinstance(params, types.CodeActionParams):
            self.position = params.range.start
        else:
            self.position = getattr(params, "position", None) or self.position
