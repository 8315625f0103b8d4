"""A bare LSP client over real stdio, for what pytest-lsp cannot send and for timing."""

import json
import subprocess
import sys
import tempfile
import threading
from queue import Queue

FULL = {
    "textDocument": {
        "hover": {"contentFormat": ["markdown"]},
        "completion": {"completionItem": {"snippetSupport": True}},
        "codeAction": {
            "codeActionLiteralSupport": {"codeActionKind": {"valueSet": ["quickfix", "refactor"]}},
            "disabledSupport": True,
            "dataSupport": True,
            "resolveSupport": {"properties": ["edit"]},
        },
        "documentSymbol": {"hierarchicalDocumentSymbolSupport": True},
        "rename": {"prepareSupport": True},
        "signatureHelp": {"signatureInformation": {"parameterInformation": {"labelOffsetSupport": True}}},
    },
    "workspace": {"workspaceEdit": {"documentChanges": True}},
}
URI = "file:///project/a.lanthorn"


class Refused(Exception):
    def __init__(self, error):
        super().__init__(error["message"])
        self.code = error["code"]
        self.data = error.get("data")


class Client:
    """`answers` has the result for each method that the server may call; `seen` has all that it sent."""

    def __init__(self, capabilities=FULL, options=None, command=None, initialize=True, timeout=120, **popen):
        self.timeout = timeout
        self.answers = {}
        self.seen = []
        self.versions = {}
        self._log = tempfile.TemporaryFile()  # noqa: SIM115
        self.process = subprocess.Popen(
            command or [sys.executable, "-P", "-m", "lanthorn_ls"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._log,
            **popen,
        )
        self._inbox = Queue()
        self._last_id = 0
        threading.Thread(target=self._read, daemon=True).start()
        if initialize:
            params = {"processId": None, "rootUri": None, "initializationOptions": options}
            self.capabilities = self.request("initialize", params | {"capabilities": capabilities})[
                "capabilities"
            ]
            self.notify("initialized", {})

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.close()
        self._log.close()

    def close(self):
        self.process.stdin.close()
        try:
            return self.process.wait(self.timeout)
        finally:
            self.process.kill()

    def log(self):
        self._log.seek(0)
        return self._log.read().decode()

    def _read(self):
        with self.process.stdout as stream:
            while header := stream.readline():
                if not header.startswith(b"Content-Length: "):
                    self._inbox.put(AssertionError(f"not a frame: {header!r}"))
                    return
                while stream.readline().strip():
                    pass
                self._inbox.put(json.loads(stream.read(int(header.split()[1]))))
        self._inbox.put(AssertionError("the server ended"))

    def send_bytes(self, *bodies):
        self.process.stdin.write(
            b"".join(b"Content-Length: %d\r\n\r\n%s" % (len(body), body) for body in bodies)
        )
        self.process.stdin.flush()

    def send(self, *messages):
        self.send_bytes(*[json.dumps({"jsonrpc": "2.0", **message}).encode() for message in messages])

    def notify(self, method, params=None):
        self.send({"method": method, "params": params})

    def start(self, method, params=None):
        self._last_id += 1
        self.send({"id": self._last_id, "method": method, "params": params})
        return self._last_id

    def finish(self, request_id):
        response = self.until(lambda message: "method" not in message and message["id"] == request_id)
        if "error" in response:
            raise Refused(response["error"])
        return response["result"]

    def request(self, method, params=None):
        return self.finish(self.start(method, params))

    def until(self, wanted):
        while True:
            message = self._inbox.get(timeout=self.timeout)
            if isinstance(message, Exception):
                raise message
            self.seen.append(message)
            if "method" in message and "id" in message:
                self.send({"id": message["id"], "result": self.answers.get(message["method"])})
            if wanted(message):
                return message

    def diagnostics(self, uri=URI):
        """The next that are published for the newest version."""

        def is_current(message):
            params = message.get("params") or {}
            return "diagnostics" in params and (params["uri"], params.get("version")) == (
                uri,
                self.versions.get(uri),
            )

        return self.until(is_current)["params"]["diagnostics"]

    def open(self, text, uri=URI, language="lanthorn"):
        self.versions[uri] = self.versions.get(uri, 0) + 1
        item = {"uri": uri, "languageId": language, "version": self.versions[uri], "text": text}
        self.notify("textDocument/didOpen", {"textDocument": item})
        return self.diagnostics(uri)

    def change_message(self, start, end, text, uri=URI):
        self.versions[uri] += 1
        changes = [{"range": span(start, end), "text": text}]
        document = {"uri": uri, "version": self.versions[uri]}
        return {
            "method": "textDocument/didChange",
            "params": {"textDocument": document, "contentChanges": changes},
        }

    def change(self, start, end, text, uri=URI):
        self.send(self.change_message(start, end, text, uri))
        return self.diagnostics(uri)

    def ask(self, feature, at=None, uri=URI, **params):
        params |= {"position": position(at)} if at else {}
        return self.request(f"textDocument/{feature}", {"textDocument": {"uri": uri}, **params})

    def actions(self, start, end=None, uri=URI, **context):
        return self.ask(
            "codeAction", uri=uri, range=span(start, end or start), context={"diagnostics": [], **context}
        )


def position(at):
    return {"line": at[0], "character": at[1]}


def span(start, end):
    return {"start": position(start), "end": position(end)}
