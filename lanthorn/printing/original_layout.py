"""The original implementation's layout, byte for byte."""

from collections.abc import Mapping, Sequence

from lanthorn.diagnostic import Span
from lanthorn.printing.spans import SpanRecorder
from lanthorn.syntax.tree import Binder, Binding, Call, Fun, If, Let, Node, Num, Var


def pretty(node: Node) -> str:
    """The text of a node, with no final newline."""
    pieces: list[str] = []
    _Printer(pieces, None).write(node, 0)
    return "".join(pieces)


def pretty_with_spans(node: Node) -> tuple[str, Mapping[Node, Span]]:
    """The text of a node, and where each node below it stands in that text."""
    pieces: list[str] = []
    recorder = SpanRecorder(pieces)
    _Printer(pieces, recorder).write(node, 0)
    return "".join(pieces), recorder.finish()


class _Printer:
    def __init__(self, pieces: list[str], recorder: SpanRecorder | None) -> None:
        self.pieces = pieces
        self.recorder = recorder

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
        if self.recorder:
            self.recorder.record(node, first)

    def _write_list(self, items: Sequence[Node], level: int) -> None:
        self.pieces.append("(")
        for index, item in enumerate(items):
            if index:
                self.pieces.append(", ")
            self.write(item, level)
        self.pieces.append(")")
