"""The indentation that a line should have. On formatted text it agrees with the formatter."""

from collections.abc import Iterable, Sequence
from itertools import chain, pairwise

from lanthorn.printing.fitted_layout import Style
from lanthorn.printing.indenting.open_constructs import after
from lanthorn.syntax.lexer import Token
from lanthorn.syntax.lines import Lines
from lanthorn.syntax.stack import EMPTY, Stack, reduced, shifted

_LIKELY_NEXT = ("NAME", "ELSE", "THEN", "RPAR", "ARROW", "EQUALS")


def margins(
    lines: Lines, tokens: Iterable[Token], wanted: Sequence[int], style: Style, cursor: int
) -> dict[int, str]:
    """For the wanted lines, which are in order. Each is placed as if those before it had been moved."""
    placer = _Placer(lines, style)
    pending = list(reversed(wanted))
    top = EMPTY
    end = Token("$END", "", len(lines.text), len(lines.text))
    for token, following in pairwise(chain(tokens, [end, end])):
        before = top
        if token is not end:
            top = after(top, token, token.kind == "NAME" and following.kind == "EQUALS")
        while pending and lines.starts[pending[-1]] <= token.start:
            line = pending.pop()
            is_placed = top.start == token.start < lines.end_of(line) and top.symbol == token.kind
            if (
                token.kind == "RPAR"
                and before.symbol in ("LPAR", "COMMA")
                and lines.starts[line] <= cursor <= token.start
            ):
                is_placed = False  # The editor closed the bracket, and an argument is still to come.
            placer.moved[line] = placer.margin_before(top if is_placed else _likely(before))
    return placer.moved


def _likely(top: Stack) -> Stack:
    """The stack after the token that is most likely to come next."""
    for kind in _LIKELY_NEXT:
        if found := shifted(top, kind, -1):
            return found
    return Stack(reduced(top, "$END").state, EMPTY, -1)


class _Placer:
    def __init__(self, lines: Lines, style: Style) -> None:
        self._lines = lines
        self._style = style
        self.moved: dict[int, str] = {}

    def margin_before(self, token: Stack) -> str:
        """For a token that opens its line."""
        before, step = token.below, self._style.indent
        if token.symbol == "IN":
            return self._base(token.down(2))
        if token.symbol in ("THEN", "ELSE"):
            return self._arm(token)
        if token.symbol in ("RPAR", "COMMA"):
            return self._base(before if before.symbol == "LPAR" else before.below)
        match before.symbol:
            case "":
                return ""
            case "bindings":
                return self._under(before) if before.start >= 0 else self._base(before.below) + step
            case "COMMA" if self._opens_line(before.below):
                return self._margin(before.below)
            case "COMMA":
                return self._base(before.down(2)) + step
            case "ARROW":
                return self._base(before.down(3 if before.down(3).symbol == "FUN" else 4)) + step
            case "IN":
                return self._body(before, token)
            case "THEN" | "ELSE" if not self._opens_line(before):
                return self._base(before.down(2 if before.symbol == "THEN" else 4)) + step
        return self._base(before) + step

    def _arm(self, keyword: Stack) -> str:
        if keyword.symbol == "ELSE" and self._opens_line(keyword.down(2)):
            return self._margin(keyword.down(2))
        conditional = keyword.down(2 if keyword.symbol == "THEN" else 4)
        # At the margin of `f = fun(n) -> if a then b`, an `else` would pass for the next binding.
        is_trailing = conditional.below.symbol in ("EQUALS", "ARROW") and not self._opens_line(conditional)
        if is_trailing and self._line(keyword.below) == self._line(conditional):
            return self._base(conditional) + self._style.indent
        return self._base(conditional)

    def _body(self, keyword: Stack, first: Stack) -> str:
        """A chain of `let … in`, one to a line, stays level."""
        let = keyword.down(2)
        margin = self._margin(keyword) if self._opens_line(keyword) else self._base(let)
        starts_chain = first.symbol in ("LET", "LETREC") and not self._opens_line(keyword)
        is_in_chain = let.below.symbol == "IN" and self._margin(let.down(3)) == margin
        is_level = self._opens_line(let) and (starts_chain or is_in_chain)
        return margin if is_level else margin + self._style.indent

    def _base(self, opener: Stack) -> str:
        """The margin of the opener's line, or of the binding that holds it in the middle of that line."""
        line_start, frame = self._lines.starts[self._line(opener)], opener
        while frame.start >= line_start:
            if frame.symbol == "EQUALS" and frame.below.start >= line_start:
                return self._under(frame.below)
            frame = frame.down(2 if frame.below.symbol == "bindings" else 1)
        return self._margin(opener)

    def _under(self, frame: Stack) -> str:
        inset = self._inset(frame)
        return self._margin(frame) + ("\t" if inset and self._style.indent == "\t" else " " * inset)

    def _margin(self, frame: Stack) -> str:
        line = self._line(frame)
        return self.moved[line] if line in self.moved else self._lines.margin_of(line)

    def _opens_line(self, frame: Stack) -> bool:
        return not self._inset(frame)

    def _inset(self, frame: Stack) -> int:
        line = self._line(frame)
        return frame.start - self._lines.starts[line] - len(self._lines.margin_of(line))

    def _line(self, frame: Stack) -> int:
        return self._lines.line_of(max(frame.start, 0))
