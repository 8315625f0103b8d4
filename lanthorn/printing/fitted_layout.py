"""A layout for people: what fits stays on its line, and the rest breaks along its structure."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from lanthorn.syntax.lines import line_ending
from lanthorn.syntax.tree import Binder, Binding, Call, Expr, Fun, Hole, If, Let, Node, Num, Var

DEFAULT_WIDTH = 80
NEVER_FLAT = 1 << 40

# A line that opens a block, and how much further in the next one starts. Other lines may be aligned.
_FIRST_STEP = re.compile(
    r"(?<![^\r\n])([ \t]*+)[^\r\n]*(?:\b(?:let|letrec|in|then|else)|[>=(])(?:\r\n?|\n)\1(\t| {2,4})\S"
)
_TELLING_LENGTH = 20_000


class Style(NamedTuple):
    width: int = DEFAULT_WIDTH
    indent: str = "  "
    newline: str = "\n"
    tab_size: int = 4

    @classmethod
    def of(cls, text: str, width: int = DEFAULT_WIDTH) -> "Style":
        """The indentation and line ending that a text already uses."""
        step = _FIRST_STEP.search(text, 0, _TELLING_LENGTH)
        indent = step[2] if step else "\t" if "\n\t" in text else "  "
        return cls(width, indent, line_ending(text))


class Layout:
    """Writes nodes one after another. `after` is the width of what must follow a node on its last line."""

    def __init__(self, style: Style) -> None:
        self.style = style
        self.pieces: list[str] = []
        self.column = 0
        self.margin = ""  # The indentation of the line being written.
        self._widths: dict[Node, int] = {}

    def text_of(self, node: Node) -> str:
        self.write(node)
        return "".join(self.pieces)

    def put(self, text: str) -> None:
        if text:
            self.pieces.append(text)
            self.column += len(text)

    def new_line(self, margin: str) -> None:
        self.pieces.append(self.style.newline + margin)
        self.margin = margin
        self.column = self.columns(margin)

    def columns(self, margin: str) -> int:
        return len(margin.expandtabs(self.style.tab_size))

    def flat_width(self, node: Node) -> int:
        if type(node) is Var or type(node) is Binder:
            return len(node.name)
        if (width := self._widths.get(node)) is None:
            width = self._widths[node] = self.measure(node)
        return width

    def measure(self, node: Node) -> int:
        if type(node) is Num:
            return len(node.digits)
        if type(node) is Hole:
            return 1
        if isinstance(node, Let) and (len(node.bindings) > 1 or _holds_group(node)):
            return NEVER_FLAT
        width = len("".join(flat_gaps(node)))
        for child in node.children():
            width += self.flat_width(child)
        return width

    def fits(self, node: Node, after: int = 0) -> bool:
        return self.column + self.flat_width(node) + after <= self.style.width

    def write(self, node: Node, after: int = 0) -> None:
        if type(node) is Var or type(node) is Binder:
            self.put(node.name)
        elif type(node) is Num:
            self.put(node.digits)
        elif type(node) is Hole:
            self.put("…")
        elif self.fits(node, after):
            gaps = flat_gaps(node)
            for gap, child in zip(gaps, node.children(), strict=False):
                self.put(gap)
                self.write(child)
            self.put(gaps[-1])
        elif isinstance(node, Call):
            self.write(node.callee)
            self.write_list(node.args)
        elif isinstance(node, Binding):
            self.write(node.binder)
            self.put(" =")
            self._write_after_head(node.value, after, hangs=not isinstance(node.value, (If, Let)))
        elif isinstance(node, Fun):
            self._write_function(node, after)
        elif isinstance(node, If):
            self._write_conditional(node, after)
        elif isinstance(node, Let):
            self.write_group(node, after)

    def write_group(self, let: Let, after: int) -> None:
        margin = self.margin
        self.put(let.keyword)
        self.write_bindings(let, margin)
        self.new_line(margin if self.has_level_body(let) else margin + self.style.indent)
        self.write(let.body, after)

    def has_level_body(self, let: Let) -> bool:
        """Whether the body goes under the group's `in`, as in a flat chain, and not a step further."""
        return False

    def write_below(self, node: Node, margin: str, after: int = 0) -> None:
        self.new_line(margin + self.style.indent)
        self.write(node, after)

    def write_bindings(self, let: Let, margin: str) -> None:
        for binding in let.bindings:
            if self.follows_blank_line(binding):
                self.new_line("")
            self.write_below(binding, margin)
        self.new_line(margin)
        self.put("in")

    def follows_blank_line(self, binding: Binding) -> bool:
        return False

    def _write_after_head(self, node: Expr, after: int, hangs: bool) -> None:
        """`hangs` lets the node start on this line even though it will break."""
        below = self.columns(self.margin + self.style.indent) + self.flat_width(node) + after
        better_below = not isinstance(node, Fun) and below <= self.style.width
        if self.fits(node, after + 1) or (hangs and not better_below):
            self.put(" ")
            self.write(node, after)
        else:
            self.write_below(node, self.margin, after)

    def write_list(self, items: Sequence[Node]) -> None:
        margin = self.margin
        self.put("(")
        for index, item in enumerate(items):
            comma = "," if index + 1 < len(items) else ""
            self.write_below(item, margin, len(comma))
            self.put(comma)
        if items:
            self.new_line(margin)
        self.put(")")

    def write_head(self, fun: Fun) -> None:
        if self.column + head_width(fun) <= self.style.width:
            self.put("fun(")
            for index, param in enumerate(fun.params):
                if index:
                    self.put(", ")
                self.write(param)
            self.put(")")
        else:
            self.put("fun")
            self.write_list(fun.params)
        self.put(" ->")

    def _write_function(self, fun: Fun, after: int) -> None:
        self.write_head(fun)
        curried = isinstance(fun.body, Fun) and self.column + 1 + head_width(fun.body) <= self.style.width
        self._write_after_head(fun.body, after, hangs=curried)

    def continues_chain(self, node: Expr) -> bool:
        """Whether an `if` after an `else` is laid out with the arms before it, or else by itself."""
        return True

    def stays_below(self, branch: Expr) -> bool:
        """Whether a branch opens a line even if it would fit beside its `then` or `else`."""
        return False

    def stays_beside(self, first: If, branch: Expr) -> bool:
        """Whether a branch that fits stays beside its keyword, though others of the chain go below."""
        return False

    def write_chained(self, node: Expr, after: int) -> None:
        self.write(node, after)

    def chain_written(self, arms: Sequence[If], firsts: Sequence[int]) -> None:
        """The later arms of a chain do not pass through `write`. `firsts` has the first piece of each."""

    def _write_conditional(self, first: If, after: int) -> None:
        arms = [first]
        while isinstance(last := arms[-1].otherwise, If) and self.continues_chain(last):
            arms.append(last)
        margin = self.margin
        room = self.style.width - self.columns(margin)
        widths = [
            len("else if  then ") + self.flat_width(arm.test) + self.flat_width(arm.then) for arm in arms
        ]
        widths[0] += self.column - self.columns(margin) - len("else ")
        branches = [arm.then for arm in arms]
        is_continued = isinstance(last, If) and not self.stays_below(last)
        if not is_continued:
            branches.append(last)
            widths.append(len("else ") + self.flat_width(last) + after)
        all_beside = max(widths) <= room and not any(map(self.stays_below, branches))

        def write_branch(index: int, after: int) -> None:
            branch = branches[index]
            if all_beside or (widths[index] <= room and self.stays_beside(first, branch)):
                self.put(" ")
                self.write(branch, after)
            else:
                self.write_below(branch, margin, after)

        firsts = []
        for index, arm in enumerate(arms):
            if index:
                self.put("else ")
                firsts.append(len(self.pieces))
            self.put("if")
            if isinstance(arm.test, Call) or self.fits(arm.test, len("  then")):
                self.put(" ")
                self.write(arm.test, len(" then"))
                self.put(" then")
            else:
                self.write_below(arm.test, margin)
                self.new_line(margin)
                self.put("then")
            write_branch(index, 0)
            self.new_line(margin)
        if is_continued:
            self.put("else ")
            self.write_chained(last, after)
        else:
            self.put("else")
            write_branch(-1, after)
        self.chain_written(arms[1:], firsts)


def flat_gaps(node: Node) -> list[str]:
    """The text before, between and after a node's children when it stands on one line."""
    if isinstance(node, Call):
        return ["", "(", *[", "] * (len(node.args) - 1), ")"] if node.args else ["", "()"]
    if isinstance(node, Fun):
        return ["fun(", *[", "] * (len(node.params) - 1), ") -> ", ""] if node.params else ["fun() -> ", ""]
    if isinstance(node, If):
        return ["if ", " then ", " else ", ""]
    if isinstance(node, Let):
        gaps = [*[" "] * len(node.bindings), " in ", ""]
        return [node.keyword + gaps[0], *gaps[1:]]
    return ["", " = ", ""] if isinstance(node, Binding) else [""]


def head_width(fun: Fun) -> int:
    return len(f"fun({', '.join([param.name for param in fun.params])}) ->")


def _holds_group(let: Let) -> bool:
    return isinstance(let.body, Let) or any(isinstance(binding.value, Let) for binding in let.bindings)
