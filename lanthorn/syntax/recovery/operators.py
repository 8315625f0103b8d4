"""Infix operators, signs and grouping parentheses, read as other languages would and rewritten as calls."""

from collections.abc import Sequence
from typing import NamedTuple

from lanthorn.diagnostic import Diagnostic, Edit, Fix, shortened
from lanthorn.syntax.lexer import Token
from lanthorn.syntax.recovery.splice import Habit, Splice, is_binding_head, matching_paren, supplied

# How tightly each binds, and its Lanthorn form if it has one.
_OPERATORS: dict[str, tuple[int, str | None]] = {
    "||": (1, "if {} then true else {}"),
    "&&": (2, "if {} then {} else false"),
    **dict.fromkeys(["==", "="], (3, "eq({}, {})")),
    **dict.fromkeys(["!=", "≠"], (3, "eq(eq({}, {}), false)")),
    **dict.fromkeys(["<", ">", "<=", ">=", "≤", "≥"], (3, None)),
    "+": (4, "add({}, {})"),
    **dict.fromkeys(["-", "−"], (4, "sub({}, {})")),
    **dict.fromkeys(["*", "×"], (5, "mul({}, {})")),
    **dict.fromkeys(["/", "%", "÷", "^"], (5, None)),
}
_MINUS = ("-", "−")
_LONGEST_CHAIN = 100  # In operands. This also bounds the recursion here.


class _Operand(NamedTuple):
    end: int  # The index after it.
    tokens: list[Token]  # With operators turned into calls of a nameless function, so that names resolve.
    text: str | None


def operator_habit(text: str, tokens: Sequence[Token], at: int, expects_expression: bool) -> Habit | None:
    token = tokens[at]
    reader = _Reader(text, tokens)
    first: int | None = at
    if not expects_expression:
        first = _operand_start(tokens, at - 1) if reader.is_operator(at) else None
    elif token.word not in (*_MINUS, "("):
        return None
    whole = None if first is None else reader.chain(first, 0)
    if first is None or whole is None or whole.end <= at:
        if token.kind != "SYMBOL" or not reader.is_operator(at):
            return None
        # The right operand is missing, or of a kind whose end only the parser can find.
        has_right = tokens[at + 1].kind in ("IF", "LET", "LETREC", "FUN")
        return _lone_operator(token, Splice(first if has_right and first is not None else at, at + 1))

    start, end = tokens[first].start, tokens[whole.end - 1].end
    operator = reader.first_operator
    if operator:
        message = f"Lanthorn has no `{operator.word}` operator"
    elif token.word == "(":
        message = "Lanthorn has no grouping parentheses"
    else:
        message = "a number has no sign in Lanthorn"
    fix = None
    hint = "The only operations are the functions `add`, `sub`, `mul` and `eq`."
    if whole.text is not None:
        hint = f"Write `{shortened(' '.join(whole.text.split()))}`."
        fix = Fix(hint[:-1], (Edit(start, end, whole.text),))
    marked = operator or token
    error = Diagnostic("syntax", marked.start, marked.end, message, hint, fix=fix)
    return Habit(Splice(first, whole.end, whole.tokens), error)


def _lone_operator(token: Token, splice: Splice) -> Habit:
    message = f"Lanthorn has no `{token.word}` operator"
    hint = "Call `add`, `sub`, `mul` or `eq`, as in `add(a, b)`."
    return Habit(splice, Diagnostic("syntax", token.start, token.end, message, hint))


def _operand_start(tokens: Sequence[Token], last: int) -> int | None:
    if tokens[last].kind == "RPAR":
        opening = matching_paren(tokens, last)
        return opening - 1 if opening and tokens[opening - 1].kind == "NAME" else None
    return last if tokens[last].kind in ("NAME", "NUMBER", "HOLE") else None


class _Reader:
    def __init__(self, text: str, tokens: Sequence[Token]) -> None:
        self.text = text
        self.tokens = tokens
        self.steps_left = _LONGEST_CHAIN
        self.first_operator: Token | None = None

    def is_operator(self, at: int) -> bool:
        token = self.tokens[at]
        if token.kind == "EQUALS":  # Only in a test is `=` surely meant to compare.
            right = self.operand(at + 1)
            return right is not None and self.tokens[right.end].kind == "THEN"
        return token.kind == "SYMBOL" and token.word in _OPERATORS

    def chain(self, at: int, above: int) -> _Operand | None:
        left = self.operand(at)
        while left and self.is_operator(left.end):
            operator = self.tokens[left.end]
            strength, form = _OPERATORS[operator.word]
            if strength <= above:
                break
            self.first_operator = self.first_operator or operator
            right = self.chain(left.end + 1, strength)
            if right is None:
                break
            comma = operator._replace(kind="COMMA")
            written = form.format(left.text, right.text) if form and left.text and right.text else None
            left = _Operand(right.end, _nameless_call([*left.tokens, comma, *right.tokens]), written)
        return left

    def operand(self, at: int) -> _Operand | None:
        self.steps_left -= 1
        token = self.tokens[at]
        if self.steps_left < 0:
            return None
        if token.kind == "SYMBOL" and token.word in _MINUS:
            inner = self.operand(at + 1)
            return inner and inner._replace(text=inner.text and f"sub(0, {inner.text})")
        if token.kind == "LPAR":
            return self._group(at)
        if token.kind not in ("NAME", "NUMBER", "HOLE"):
            return None
        if is_binding_head(self.tokens, at) and not self.is_operator(at + 1):
            return None
        is_call = token.kind == "NAME" and self.tokens[at + 1].kind == "LPAR"
        last = matching_paren(self.tokens, at + 1) if is_call else at
        return None if last is None else self._verbatim(at, last + 1)

    def _group(self, at: int) -> _Operand | None:
        closing = matching_paren(self.tokens, at)
        if closing is None or closing == at + 1:
            return None
        earlier_operator = self.first_operator
        inner = self.chain(at + 1, 0)
        if inner is None or inner.end != closing:
            self.first_operator = earlier_operator
            inner = self._verbatim(at + 1, closing)
        if _has_top_comma(inner.tokens):
            return _Operand(closing + 1, _nameless_call(inner.tokens), None)
        return inner._replace(end=closing + 1)

    def _verbatim(self, first: int, end: int) -> _Operand:
        tokens = list(self.tokens[first:end])
        return _Operand(end, tokens, self.text[tokens[0].start : tokens[-1].end])


def _has_top_comma(tokens: Sequence[Token]) -> bool:
    depth = 0
    for token in tokens:
        depth += (token.kind == "LPAR") - (token.kind == "RPAR")
        if token.kind == "COMMA" and depth == 0:
            return True
    return False


def _nameless_call(arguments: list[Token]) -> list[Token]:
    start, end = arguments[0].start, arguments[-1].end
    return [supplied("NAME", start), supplied("LPAR", start), *arguments, supplied("RPAR", end)]
