"""Writes Python a statement at a time, within the limits of CPython's compiler."""

from collections.abc import Callable
from types import CodeType

from lanthorn.runtime.values import integer
from lanthorn.syntax.tree import Node

# By file and line: the calls that were inlined there, then the expression that the line calls or checks.
Places = dict[str, dict[int, tuple[Node, ...]]]

# CPython allows 100 levels. Branches deeper than this are written flat, each under a flag of its own.
_DEEPEST_INDENT = 40
# Its compiler needs a hundred times the memory of the text, so it gets a little at a time.
_LINES_AT_ONCE = 2_000
_LONGEST_LITERAL = 18


class Writer:
    def __init__(self) -> None:
        self.modules: list[CodeType] = []
        self.places: Places = {}
        self.constants: dict[str, int] = {}
        self.indent = 0
        self.live = 0  # The locals from this number up are free.
        self._lines: list[str] = []
        self._nodes: dict[int, tuple[Node, ...]] = {}
        self._flag = ""  # What must be true for the lines now written to run.
        self._open_flag = ""

    def line(self, text: str, nodes: tuple[Node, ...] = ()) -> None:
        if self._flag and self._flag != self._open_flag:
            self._lines.append(f"{' ' * self.indent}if {self._flag}:")
        self._open_flag = self._flag
        self._lines.append(" " * (self.indent + bool(self._flag)) + text)
        if nodes:
            self._nodes[len(self._lines)] = nodes

    def number(self, digits: str) -> str:
        if len(digits) <= _LONGEST_LITERAL:
            return digits
        name = f"k{len(self.constants)}"
        self.constants[name] = integer(digits)
        return name

    def local(self) -> str:
        """Locals are reused as a stack is, since each takes room in every frame of a deep recursion."""
        self.live += 1
        return f"v{self.live - 1}"

    def named(self, expression: str) -> str:
        """The expression in a form that costs nothing to repeat."""
        return expression if expression.isalnum() else self.variable(expression)

    def variable(self, expression: str) -> str:
        """Never a literal either: Python warns of `1[0]` and `1 is x`, even where they cannot be reached."""
        if expression.isidentifier() and expression.islower():
            return expression
        name = self.local()
        self.line(f"{name} = {expression}")
        return name

    def keep(self, expression: str, live: int) -> str:
        """Name an expression, and free the locals from `live` up that it was made from."""
        if not expression.isalnum():
            self.live = live
        return self.named(expression)

    def branch(
        self, test: str, then: Callable[[], None], otherwise: Callable[[], None] | None = None
    ) -> None:
        live = self.live
        if self.indent < _DEEPEST_INDENT:
            self._indented(f"if {test}:", then)
            if otherwise:
                self._indented("else:", otherwise)
        else:
            flag = self.local()
            self._flagged(flag, test, then)
            if otherwise:
                self._flagged(flag, f"not {flag}", otherwise)
        self.live = live

    def _indented(self, head: str, body: Callable[[], None]) -> None:
        self.line(head)
        self.indent += 1
        body()
        self.indent -= 1

    def _flagged(self, flag: str, test: str, body: Callable[[], None]) -> None:
        outer, self._flag = self._flag, ""
        self.line(f"{flag} = {outer} and {test}" if outer else f"{flag} = {test}")
        self._flag = flag
        body()
        self._flag = outer

    def end_definition(self, is_last: bool = False) -> None:
        self.indent = 0
        if is_last or len(self._lines) >= _LINES_AT_ONCE:
            file = f"<lanthorn {len(self.modules)}>"
            self.modules.append(compile("\n".join(self._lines), file, "exec"))
            self.places[file] = self._nodes
            self._lines, self._nodes = [], {}
