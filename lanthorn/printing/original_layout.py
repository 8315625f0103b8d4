"""The original implementation's layout, byte for byte."""

from collections.abc import Sequence
from itertools import accumulate

from lanthorn.diagnostic import Span
from lanthorn.syntax.tree import Binder, Binding, Call, Fun, If, Let, Node, Num, Var


def pretty(node: Node) -> str:
    """The text of a node, with no final newline."""
    printer = _Printer(None)
    printer.write(node, 0)
    return "".join(printer.pieces)


def pretty_with_spans(node: Node) -> tuple[str, dict[Node, Span]]:
    """The text of a node, and where each node below it stands in that text."""
    marks: list[tuple[Node, int, int]] = []
    printer = _Printer(marks)
    printer.write(node, 0)
    bounds = list(accumulate(map(len, printer.pieces), initial=0))
    return "".join(printer.pieces), {part: Span(bounds[first], bounds[last]) for part, first, last in marks}


class _Printer:
    def __init__(self, marks: list[tuple[Node, int, int]] | None) -> None:
        self.pieces: list[str] = []
        self.marks = marks

    def write(self, node: Node, level: int) -> None:
        put = self.pieces.append
        first = len(self.pieces)
        if isinstance(node, (Var, Binder)):
            put(node.name)
        elif isinstance(node, Call):
            self.write(node.callee, level)
            self._write_list(node.args, level)
        elif isinstance(node, Num):
            put(node.digits)
        elif isinstance(node, Fun):
            put("fun")
            self._write_list(node.params, level)
            put(" -> ")
            self.write(node.body, level + 1)
        elif isinstance(node, If):
            for keyword, part in (("if ", node.test), (" then ", node.then), (" else ", node.otherwise)):
                put(keyword)
                self.write(part, level + 1)
        elif isinstance(node, Binding):
            self.write(node.binder, level)
            put(" = ")
            self.write(node.value, level)
        elif isinstance(node, Let):
            inner = "\n" + "  " * (level + 1)
            put(node.keyword)
            for binding in node.bindings:
                put(inner)
                self.write(binding, level + 1)
            put(inner[:-2] + "in" + inner)
            self.write(node.body, level + 1)
        else:
            put("…")
        if self.marks is not None:
            self.marks.append((node, first, len(self.pieces)))

    def _write_list(self, items: Sequence[Node], level: int) -> None:
        self.pieces.append("(")
        for index, item in enumerate(items):
            if index:
                self.pieces.append(", ")
            self.write(item, level)
        self.pieces.append(")")
