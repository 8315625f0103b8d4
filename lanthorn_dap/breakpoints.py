"""Where each breakpoint falls, and which of them stop the run or log at a state."""

from collections.abc import Callable, Sequence
from itertools import count
from typing import NamedTuple

from lanthorn.runtime.tracing.code import Code
from lanthorn.runtime.tracing.state import State
from lanthorn.syntax.tree import Fun
from lanthorn_dap.arguments import Arguments, Refused
from lanthorn_dap.target import Target
from lanthorn_dap.triggers import Condition, HitCounter, LogMessage, hit_test
from lanthorn_dap.wire import Json

_CHANGED = "The file has changed since the run began. Restart to stop here."


class Breakpoint(NamedTuple):
    """As the client asked for it."""

    id: int
    condition: str
    hit_condition: str
    log_message: str
    function: str = ""
    path: str = ""
    line: int = 0
    column: int | None = None


class _Placed(NamedTuple):
    point: Breakpoint
    condition: Condition
    counted: tuple[HitCounter, Callable[[int], bool]] | None
    message: LogMessage | None

    def fires(self, state: State, warn: Callable[[str], None] | None) -> bool:
        if not self.condition.holds(state, warn):
            return False
        return not self.counted or self.counted[1](self.counted[0].hits_up_to(state))


class Breakpoints:
    """A client may set them before it launches, so they are kept as asked for, and placed again then."""

    def __init__(self, tell: Callable[[str], None]) -> None:
        self.at: dict[Code, list[_Placed]] = {}
        self.follows_the_run = False  # Whether any needs `passed` to be called.
        self._tell = tell
        self._ids = count(1)
        self._asked: dict[str | None, list[Breakpoint]] = {}  # By file; those of functions have none.
        self._answers: dict[int, Json] = {}
        self._counters: dict[tuple[str, Code], HitCounter] = {}

    def set_in_file(self, path: str, asked: Sequence[Arguments]) -> list[Breakpoint]:
        self._asked[path] = [
            self._new(each)._replace(
                path=path, line=each.required("line", int), column=each.optional("column", int)
            )
            for each in asked
        ]
        return self._asked[path]

    def set_on_functions(self, asked: Sequence[Arguments]) -> list[Breakpoint]:
        self._asked[None] = [self._new(each)._replace(function=each.required("name", str)) for each in asked]
        return self._asked[None]

    def _new(self, asked: Arguments) -> Breakpoint:
        texts = [asked.optional(name, str) or "" for name in ("condition", "hitCondition", "logMessage")]
        return Breakpoint(next(self._ids), texts[0].strip(), texts[1].strip(), texts[2])

    def answers(self, points: Sequence[Breakpoint]) -> list[Json]:
        return [self._answers[point.id] for point in points]

    def leave_unplaced(self, points: Sequence[Breakpoint], why: str, reason: str = "failed") -> None:
        for point in points:
            # nvim-dap finds a breakpoint's sign by its line, and with none marks every sign as rejected.
            line = {"line": point.line} if point.path else {}
            answer = {"id": point.id, "verified": False, "message": why, "reason": reason}
            self._answers[point.id] = answer | line

    def place(self, target: Target, points: Sequence[Breakpoint] | None = None) -> list[Json]:
        """These alone, or else all. Gives the answers that differ from those given before."""
        if points is None:
            points = [point for asked in self._asked.values() for point in asked]
        earlier, counters = dict(self._answers), self._counters
        self.at.clear()
        self._counters, self.follows_the_run = {}, False
        for point in points:
            try:
                self._place(target, point, counters)
            except Refused as refusal:
                self.leave_unplaced([point], str(refusal))
        return [answer for key, answer in self._answers.items() if earlier.get(key, answer) != answer]

    def _place(self, target: Target, point: Breakpoint, counters: dict[tuple[str, Code], HitCounter]) -> None:
        codes = [_code_at(target, point)] if point.path else _bodies(target, point.function.strip())
        condition, counted = Condition(point.condition, codes), None
        message = LogMessage(point.log_message, codes[0]) if point.log_message and point.path else None
        if point.hit_condition:
            # A client sends all of a file's breakpoints anew at each change, and the counts outlast that.
            test, key = hit_test(point.hit_condition), (point.function + "\n" + point.condition, codes[0])
            counter = counters.get(key) or HitCounter(condition, State.first(target.loaded))
            counted = self._counters.setdefault(key, counter), test
        for code in codes:
            self.at.setdefault(code, []).append(_Placed(point, condition, counted, message))
        self.follows_the_run |= bool(counted or message)
        place = target.place(codes[0].node)
        self._answers[point.id] = {"id": point.id, "verified": True, "source": target.source} | {
            key: place[key] for key in ("line", "column")
        }

    def hit(self, state: State, warns: bool = False) -> list[Breakpoint]:
        """Those that stop the run."""
        warn = self._tell if warns else None
        return [
            each.point for each in self.at.get(state.code, ()) if not each.message and each.fires(state, warn)
        ]

    def passed(self, before: State, after: State) -> None:
        """Counts and logs, as the run goes forwards. It must not have entered a code of `at` on the way."""
        for counter in self._counters.values():
            counter.follow(before, after)
        for each in self.at.get(after.code, ()):
            if each.message and each.fires(after, self._tell):
                self._tell(each.message.at(after))


def _code_at(target: Target, point: Breakpoint) -> Code:
    if not target.is_at(point.path):
        raise Refused("This file is not the one being debugged.")
    code = target.places.at(target.offset(point.line, point.column))
    changed = target.first_changed_line
    if changed is not None and (not code or max(point.line, target.place(code.node)["line"]) >= changed):
        raise Refused(_CHANGED)
    if not code:
        raise Refused("There is no expression here, or further on.")
    return code


def _bodies(target: Target, name: str) -> list[Code]:
    """A name of the user's means the user's body, and not also the wrappers that a strategy gives it."""
    funs = [value for value, binding in target.bindings.items() if binding.name == name]
    found = [target.places.code_of[fun.body] for fun in funs if isinstance(fun, Fun)] or [
        routine.body for routine in target.loaded.routines if routine.binding and routine.binding.name == name
    ]
    if not found:
        raise Refused(f"No `fun` is bound to the name `{name}`.")
    return found
