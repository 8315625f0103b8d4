"""What each command and each request costs on a text, in processor time. This needs Linux."""

import os
import queue
import resource
import sys
import tempfile
import time
from contextlib import suppress
from functools import partial
from typing import NamedTuple

from lanthorn.calculus.operations import OPERATIONS
from lanthorn.cli.main import cli
from lanthorn.transform.desugar.strategies import STRATEGIES
from lanthorn.views.expansion import VIEWS
from tests.server.replay import AT_A_POSITION, OF_THE_DOCUMENT, place
from tests.stdio_client import FULL, URI, Client, Refused, position, span

_LONGEST_WAIT = 30  # In seconds.
_MOST_BYTES = 2 << 30

COMMANDS = [
    *["check", "eval", "fmt", "pretty", "lift", "drop", "lambda", "trace --max-steps 50"],
    *["lift --width 80", "desugar --width 80", "desugar --steps"],
    *[f"desugar --strategy {strategy}" for strategy in STRATEGIES],
]
CALC_COMMANDS = [f"calc {operation}{steps}" for operation in OPERATIONS for steps in ("", " --steps")]


class Cost(NamedTuple):
    seconds: float
    megabytes: float = 0
    fault: str = ""


def command_cost(command, text, most_seconds):
    """It runs in a fork, so start-up is not counted."""
    words = command.split()
    cli.get_command(None, words[0])
    with tempfile.TemporaryFile() as given:
        given.write(text.encode())
        given.seek(0)
        sys.stdout.flush()
        if not (child := os.fork()):
            status = 1
            try:
                resource.setrlimit(resource.RLIMIT_CPU, (most_seconds, most_seconds))
                resource.setrlimit(resource.RLIMIT_AS, (_MOST_BYTES, _MOST_BYTES))
                os.dup2(given.fileno(), 0)
                for stream in (1, 2):
                    os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
                with suppress(SystemExit):
                    cli.main([*words, "-"])
                status = 0
            finally:
                os._exit(status)
        _, status, usage = os.wait4(child, 0)
    fault = "stopped" if os.WIFSIGNALED(status) else "traceback" if status else ""
    return Cost(usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024, fault)


def _calls(client, at):
    for item in client.ask("prepareCallHierarchy", at) or []:
        client.request("callHierarchy/incomingCalls", {"item": item})
        client.request("callHierarchy/outgoingCalls", {"item": item})


def _resolved(client, at, kind):
    for action in client.actions(at, only=[kind]):
        if "data" in action:
            client.request("codeAction/resolve", action)


def _expand(client, at, **params):
    client.request("lanthorn/expand", {"textDocument": {"uri": URI}, "width": 80, **params})


_ALL = span((0, 0), (100_000, 0))
_FORMAT = {"tabSize": 2, "insertSpaces": True}
_ACTIONS = "quickfix refactor.rewrite refactor.extract refactor.inline.binding refactor.inline.sink"

AT_A_PLACE = {
    **{name: lambda client, at, name=name: client.ask(name, at) for name in AT_A_POSITION},
    "keystroke": lambda client, at: client.change(at, at, "("),
    "codeAction": lambda client, at: client.actions(at),
    "references": lambda client, at: client.ask("references", at, context={"includeDeclaration": True}),
    "rename": lambda client, at: client.ask("rename", at, newName="renamed"),
    "selectionRange": lambda client, at: client.ask("selectionRange", positions=[position(at)]),
    "onTypeFormatting": lambda client, at: client.ask("onTypeFormatting", at, ch="\n", options=_FORMAT),
    "inlineValue": lambda client, at: client.ask(
        "inlineValue", range=_ALL, context={"frameId": 1, "stoppedLocation": span(at, at)}
    ),
    "callHierarchy": _calls,
    **{
        f"resolve {kind}": partial(_resolved, kind=kind)
        for kind in [*_ACTIONS.split(), "refactor.inline.parameter"]
    },
}
OF_ALL_THE_TEXT = {
    **{name: lambda client, at, name=name: client.ask(name) for name in OF_THE_DOCUMENT},
    "inlayHint": lambda client, at: client.ask("inlayHint", range=_ALL),
    "codeAction, all selected": lambda client, at: client.actions((0, 0), (100_000, 0)),
    "formatting": lambda client, at: client.ask("formatting", options=_FORMAT),
    **{f"expand {view}": partial(_expand, view=view, step=-1) for view in VIEWS},
    "expand, a step": partial(_expand, step=1),
    "expand evaluation": partial(_expand, view="evaluation", step=20),
}
REQUESTS = ["diagnostics", *AT_A_PLACE, *OF_ALL_THE_TEXT]


class Server:
    """The real server, started again whenever it has to be stopped."""

    def __init__(self, capabilities=FULL):
        self._capabilities = capabilities
        self._start()

    def _start(self):
        options = {"inlayHints": {"parameterNames": True, "value": False}}
        self.client = Client(self._capabilities, options, timeout=_LONGEST_WAIT)
        self._text = None
        self._log_length = 0

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.client.process.kill()

    def seconds(self):
        # This is how Linux numbers the clock of another process.
        return time.clock_gettime(~self.client.process.pid << 3 | 2)

    def cost(self, request, text, marks):
        """At the worst of the marks."""
        if request == "diagnostics" or self._text != text:
            self._text = text
            opening = self._timed(lambda: self.client.open(text))
            if request == "diagnostics" or opening.fault:
                return opening
        ask = AT_A_PLACE.get(request) or OF_ALL_THE_TEXT[request]
        costs = []
        for mark in marks if request in AT_A_PLACE else [0]:
            line, column = place(text, mark)
            costs.append(self._timed(partial(ask, self.client, (line, column))))
            if costs[-1].fault:
                return costs[-1]
            if request == "keystroke":
                self.client.change((line, column), (line, column + 1), "")
        return max(costs)

    def _timed(self, action):
        start, fault = self.seconds(), ""
        try:
            with suppress(Refused):
                action()
        except queue.Empty:
            fault = "stopped"
        seconds = self.seconds() - start
        self.client.seen.clear()
        if "Traceback" in (log := self.client.log()):
            fault = log.splitlines()[-1]
        if fault:
            self.client.process.kill()
            self._start()
        return Cost(seconds, 0, fault)
