"""The requests, each in the method of its name."""

import os
import re
import traceback
from collections.abc import Callable

from lanthorn_dap.arguments import Arguments, Refused
from lanthorn_dap.breakpoints import Breakpoints
from lanthorn_dap.completions import completions
from lanthorn_dap.debuggee import THREAD, Debuggee
from lanthorn_dap.files import path_of, read_text
from lanthorn_dap.target import Numbering, Target
from lanthorn_dap.wire import ClientGone, Json, Wire

_CAPABILITIES = {
    "supportsBreakpointLocationsRequest": True,
    "supportsClipboardContext": True,
    "supportsCompletionsRequest": True,
    "supportsConditionalBreakpoints": True,
    "supportsConfigurationDoneRequest": True,
    "supportsDelayedStackTraceLoading": True,
    "supportsEvaluateForHovers": True,
    "supportsExceptionInfoRequest": True,
    "supportsFunctionBreakpoints": True,
    "supportsHitConditionalBreakpoints": True,
    "supportsLogPoints": True,
    "supportsStepBack": True,
    "supportsTerminateRequest": True,
}
_MOVES = ("continue", "next", "stepIn", "stepOut", "stepBack", "reverseContinue")
_MOST_LOCATIONS = 1_000


class Adapter:
    def __init__(self, wire: Wire) -> None:
        self._wire = wire
        self._numbering = Numbering()
        self._breakpoints = Breakpoints(self._warn)
        self._launched: Debuggee | None = None
        self._is_configured = False
        self._is_debugging = True
        self._stops_on_entry = False
        self._client: str | None = None
        self._afterwards: list[Callable[[], None]] = []  # What must wait until the response is sent.

    def serve(self) -> None:
        try:
            while True:
                self._serve_one()
        except ClientGone:
            pass

    def _serve_waiting(self) -> None:
        while self._wire.has_message:
            self._serve_one()

    def _serve_one(self) -> None:
        request = self._wire.receive()
        if not isinstance(request, dict) or type(request.get("seq")) is not int:
            self._warn("A message was ignored, as it is not a JSON object with a `seq`.")
            return
        if request.get("type") in ("response", "event"):
            return
        command = request.get("command")
        afterwards = self._afterwards = list[Callable[[], None]]()
        try:
            body = self._answer(command, Arguments(request.get("arguments")))
        except Refused as refusal:
            self._wire.refuse(request, str(refusal), shows_user=command == "launch")
        except Exception as error:
            traceback.print_exc()
            self._wire.refuse(request, f"The debug adapter failed: {error!r}")
        else:
            self._wire.respond(request, body or {})
            for action in afterwards:
                action()

    def _answer(self, command: object, arguments: Arguments) -> Json | None:
        if not isinstance(command, str):
            raise Refused("`command` must be a string.")
        if command in _MOVES:
            return self._move(command)
        handler = getattr(
            self, "on_" + re.sub("[A-Z]", lambda capital: "_" + capital[0].lower(), command), None
        )
        if not handler:
            raise Refused(f"The Lanthorn debugger has no request `{command}`.")
        body: Json | None = handler(arguments)
        return body

    def _warn(self, text: str) -> None:
        self._wire.event("output", category="console", output=text + "\n")

    @property
    def _debuggee(self) -> Debuggee:
        if not self._launched or not self._is_configured:
            raise Refused("No program has started: that takes `launch` and `configurationDone`.")
        return self._launched

    def on_initialize(self, arguments: Arguments) -> Json:
        self._numbering = Numbering(
            *[
                int(arguments.optional(name, bool) is not False)
                for name in ("linesStartAt1", "columnsStartAt1")
            ]
        )
        if arguments.optional("pathFormat", str) not in (None, "path"):
            raise Refused("The Lanthorn debugger takes only the `pathFormat` `path`.")
        self._client = arguments.optional("clientID", str)
        self._afterwards.append(lambda: self._wire.event("initialized"))
        return _CAPABILITIES

    def on_launch(self, arguments: Arguments) -> None:
        if self._launched:
            raise Refused("A program has been launched already.")
        path, text = path_of(arguments.required("program", str)), arguments.optional("text", str)
        strategy = arguments.optional("strategy", str)
        self._stops_on_entry = bool(arguments.optional("stopOnEntry", bool))
        self._is_debugging = not arguments.optional("noDebug", bool)
        if text is None:
            path = os.path.abspath(os.path.join(path_of(arguments.optional("cwd", str) or ""), path))
            text = read_text(path)
        try:
            target = Target(path, text, self._numbering, strategy)
        except Refused as refusal:
            self._wire.event("output", category="stderr", output=f"{refusal}\n")
            raise
        breakpoints = self._breakpoints if self._is_debugging else Breakpoints(self._warn)
        self._launched = Debuggee(target, breakpoints, self._wire, self._serve_waiting, self._is_debugging)
        # Helix 25.07 takes up a session only after handling its first stop, and so does not show that one.
        self._launched.repeats_next_stop = self._client == "hx"
        self._place_again(target)
        self._start_when_ready()

    def _place_again(self, target: Target) -> None:
        for answer in self._breakpoints.place(target):
            self._wire.event("breakpoint", reason="changed", breakpoint=answer)

    def _notice_changes(self, is_modified: bool = False) -> None:
        target = self._launched and self._launched.target
        if target and target.look_for_changes(is_modified):
            if target.first_changed_line is not None:
                self._warn(f"{target.source['name']} has changed. The old text runs until you restart.")
            self._place_again(target)

    def on_configuration_done(self, arguments: Arguments) -> None:
        if not self._is_configured:
            self._is_configured = True
            self._start_when_ready()

    def _start_when_ready(self) -> None:
        if self._launched and self._is_configured and not self._launched.has_ended:
            self._afterwards.append(lambda: self._debuggee.start(self._stops_on_entry))

    def on_terminate(self, arguments: Arguments) -> None:
        self._afterwards.append(
            self._launched.end if self._launched else lambda: self._wire.event("terminated")
        )

    def on_disconnect(self, arguments: Arguments) -> None:
        def leave() -> None:
            raise ClientGone

        self._afterwards.append(leave)

    def _target_at(self, path: str) -> Target:
        """Before a launch, the file is read to see where breakpoints would fall."""
        return self._launched.target if self._launched else Target(path, read_text(path), self._numbering)

    def on_set_breakpoints(self, arguments: Arguments) -> Json:
        path = path_of(arguments.part("source").required("path", str))
        is_modified = bool(arguments.optional("sourceModified", bool))
        self._notice_changes(is_modified and bool(self._launched and self._launched.target.is_at(path)))
        lines = [Arguments({"line": line}) for line in arguments.optional("lines", list) or []]
        points = self._breakpoints.set_in_file(path, arguments.parts("breakpoints") or lines)
        try:
            self._breakpoints.place(self._target_at(path), None if self._launched else points)
        except Refused as refusal:
            self._breakpoints.leave_unplaced(points, str(refusal))
        return {"breakpoints": self._breakpoints.answers(points)}

    def on_set_function_breakpoints(self, arguments: Arguments) -> Json:
        points = self._breakpoints.set_on_functions(arguments.parts("breakpoints"))
        if self._launched:
            self._breakpoints.place(self._launched.target)
        else:
            self._breakpoints.leave_unplaced(points, "No program has been launched yet.", "pending")
        return {"breakpoints": self._breakpoints.answers(points)}

    def on_set_exception_breakpoints(self, arguments: Arguments) -> None:
        """Nothing can catch an error, so each one stops the run."""

    def on_breakpoint_locations(self, arguments: Arguments) -> Json:
        path, line = path_of(arguments.part("source").required("path", str)), arguments.required("line", int)
        last_line, last_column = (
            arguments.optional("endLine", int) or line,
            arguments.optional("endColumn", int),
        )
        target = self._target_at(path)
        start = target.offset(line, arguments.optional("column", int))
        end = (
            target.offset(last_line + 1) if last_column is None else target.offset(last_line, last_column) + 1
        )
        nodes = target.places.worth_offering(start, end)[:_MOST_LOCATIONS] if target.is_at(path) else []
        places, changed = [target.place(node) for node in nodes], target.first_changed_line
        places = [place for place in places if changed is None or place["line"] < changed]
        return {"breakpoints": [{"line": place["line"], "column": place["column"]} for place in places]}

    def _move(self, command: str) -> Json | None:
        debuggee = self._debuggee
        if debuggee.is_stopped:
            self._notice_changes()  # Not every client sends its breakpoints again on saving.
            self._afterwards.append(lambda: debuggee.move(command))
        elif command != "continue" or debuggee.has_ended:
            raise debuggee.not_stopped()
        return {"allThreadsContinued": True} if command == "continue" else None

    def on_pause(self, arguments: Arguments) -> None:
        self._debuggee.wants_pause = True

    def on_threads(self, arguments: Arguments) -> Json:
        return {"threads": [{"id": THREAD, "name": "program"}]}

    def on_stack_trace(self, arguments: Arguments) -> Json:
        return self._debuggee.inspection.stack(arguments.count("startFrame"), arguments.count("levels"))

    def on_scopes(self, arguments: Arguments) -> Json:
        return {"scopes": self._debuggee.inspection.scopes(arguments.required("frameId", int))}

    def on_variables(self, arguments: Arguments) -> Json:
        reference = arguments.required("variablesReference", int)
        first, count = arguments.count("start"), arguments.count("count")
        return {"variables": self._debuggee.inspection.variables(reference, first, count)}

    def on_evaluate(self, arguments: Arguments) -> Json:
        text, frame_id = arguments.required("expression", str), arguments.optional("frameId", int)
        in_full = arguments.optional("context", str) in ("repl", "clipboard")
        return self._debuggee.inspection.evaluate(text, frame_id, in_full)

    def on_completions(self, arguments: Arguments) -> Json:
        text, column = arguments.required("text", str), arguments.required("column", int)
        line, debuggee = arguments.optional("line", int) or self._numbering.line, self._debuggee
        words = debuggee.inspection.words(arguments.optional("frameId", int)) if debuggee.is_stopped else {}
        targets = completions(words, text, line, column, self._numbering)
        if self._client == "neovim":  # nvim-dap finds the word itself, which is safe however it counts.
            targets = [{"label": target["label"], "type": target["type"]} for target in targets]
        return {"targets": targets}

    def on_exception_info(self, arguments: Arguments) -> Json:
        fault = self._debuggee.fault
        if not fault:
            raise Refused("The program has not stopped at an error.")
        description = f"{fault.message}\n{fault.hint}".strip()
        return {"exceptionId": f"error[{fault.code}]", "description": description, "breakMode": "unhandled"}

    def on_source(self, arguments: Arguments) -> Json:
        return {"content": self._debuggee.target.lines.text}
