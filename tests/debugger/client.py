"""A DAP client of a real adapter. Where debugpy is installed, it checks each message against the schema."""

import json
import queue
import subprocess
import sys
import threading
from functools import cache
from importlib.util import find_spec
from pathlib import Path

ROOT = Path(__file__).parents[2]
PATIENCE = 120


@cache
def schema():
    spec = find_spec("debugpy")
    found = spec and next(Path(spec.origin).parent.rglob("debugProtocol.json"), None)
    return found and json.loads(found.read_text(encoding="utf-8"))


@cache
def _validator(name):
    import jsonschema

    return jsonschema.Draft4Validator(
        {"$ref": f"#/definitions/{name}", "definitions": schema()["definitions"]}
    )


def validate(message):
    name = message.get("event") or (message["command"] if message["success"] else "error")
    _validator(name[0].upper() + name[1:] + message["type"].title()).validate(message)


class Client:
    def __init__(self, validates=True, cwd=ROOT):
        self.process = subprocess.Popen(
            [sys.executable, "-m", "lanthorn_dap"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, cwd=cwd
        )
        self.events = []
        self.output = []
        self._validates = validates and schema()
        self._sent = 0
        self._inbox = queue.SimpleQueue()
        threading.Thread(target=self._read, daemon=True).start()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()
        self.process.stdin.close()

    def _read(self):
        with self.process.stdout as stream:
            while header := stream.readline():
                stream.readline()
                self._inbox.put(json.loads(stream.read(int(header.split(b":")[1]))))
        self._inbox.put(None)

    def receive(self):
        message = self._inbox.get(timeout=PATIENCE)
        assert message, "the adapter has ended"
        if self._validates:
            validate(message)
        if message["type"] == "event":
            self.events.append(message)
            if message["event"] == "output":
                self.output.append(message["body"]["output"])
        return message

    def write(self, body):
        self.process.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.process.stdin.flush()

    def response(self, command, arguments):
        self._sent += 1
        request = {"seq": self._sent, "type": "request", "command": command, "arguments": arguments}
        self.write(json.dumps(request).encode())
        while (message := self.receive())["type"] != "response":
            pass
        assert message["request_seq"] == self._sent
        return message

    def ask(self, command, **arguments):
        response = self.response(command, arguments)
        assert response["success"], response
        return response["body"]

    def refusal(self, command, **arguments):
        response = self.response(command, arguments)
        assert not response["success"], response
        return response["message"]

    def event(self, *names):
        while not (found := [event for event in self.events if event["event"] in names]):
            self.receive()
        self.events.remove(found[0])
        return {"event": found[0]["event"], **found[0]["body"]}

    def launch(self, text, breakpoints=(), functions=(), **options):
        """Gives the breakpoints as they were placed. A number stands for a breakpoint on that line."""
        self.ask("initialize", adapterID="lanthorn")
        self.ask("launch", program="main.lanthorn", text=text, **options)
        asked = [{"line": point} if isinstance(point, int) else point for point in breakpoints]
        placed = self.ask("setBreakpoints", source={"path": "main.lanthorn"}, breakpoints=asked)[
            "breakpoints"
        ]
        asked = [{"name": point} if isinstance(point, str) else point for point in functions]
        placed += self.ask("setFunctionBreakpoints", breakpoints=asked)["breakpoints"]
        self.ask("configurationDone")
        return placed

    def stop(self):
        """Why it next stops, or "terminated"."""
        event = self.event("stopped", "terminated")
        return event.get("reason", "terminated")

    def move(self, command):
        self.ask(command, threadId=1)
        return self.stop()

    def stack(self, **paging):
        return self.ask("stackTrace", threadId=1, **paging)["stackFrames"]

    def variables(self, reference):
        return {
            each["name"]: each for each in self.ask("variables", variablesReference=reference)["variables"]
        }

    def in_frame(self, frame=1):
        scopes = self.ask("scopes", frameId=frame)["scopes"]
        return {
            name: each
            for scope in scopes
            for name, each in self.variables(scope["variablesReference"]).items()
        }

    def values(self, frame=1):
        return {name: variable["value"] for name, variable in self.in_frame(frame).items()}

    def value(self, expression, frame=1):
        return self.ask("evaluate", expression=expression, frameId=frame)["result"]
