"""Where an expression ends, whatever habits it is written in. Each function raises `Unreadable` if in doubt.

A quick fix leaves the habits inside its expression for their own fixes, so it needs only their extent.
"""

from typing import NamedTuple

from lanthorn.syntax.lexer import KEYWORDS
from lanthorn.syntax.recovery.context import RecoveryContext, Unreadable
from lanthorn.syntax.recovery.habits.heads import (
    Head,
    binding_head,
    body_start,
    definition_head,
    function_head,
)

# How tightly each binds, and what stands before, between and after its operands in Lanthorn.
OPERATORS: dict[str, tuple[int, tuple[str, str, str] | None]] = {
    **dict.fromkeys(["||", "or"], (1, ("if ", " then true else", ""))),
    **dict.fromkeys(["&&", "and"], (2, ("if ", " then", " else false"))),
    **dict.fromkeys(["==", "="], (3, ("eq(", ",", ")"))),
    **dict.fromkeys(["!=", "≠"], (3, ("eq(eq(", ",", "), false)"))),
    **dict.fromkeys(["<", ">", "<=", ">=", "≤", "≥"], (3, None)),
    "+": (4, ("add(", ",", ")")),
    **dict.fromkeys(["-", "−"], (4, ("sub(", ",", ")"))),
    **dict.fromkeys(["*", "×"], (5, ("mul(", ",", ")"))),
    **dict.fromkeys(["/", "%", "÷", "^"], (5, None)),
}
COMPARISON = OPERATORS["=="][0]
MINUS = ("-", "−")
ELIFS = ("elif", "elsif", "elseif")
ENDS = ("end", "fi", "endif")
ATOMS = ("NAME", "NUMBER", "HOLE", "LPAR")
_FOREIGN_WORDS = frozenset(["where", "return", "def", "and", "or", "$", *ELIFS, *ENDS])


class Definition(NamedTuple):
    """A binding or a `def`, from index `start` up to `end`."""

    start: int
    name: int
    head: Head
    end: int


def starts_expression(context: RecoveryContext, at: int) -> bool:
    token = context[at]
    if token.kind == "NAME":
        return not context.is_foreign_word(at, "where", *ELIFS, *ENDS)
    return token.kind in (*ATOMS, "IF", "LET", "LETREC", "FUN") or token.word in (*MINUS, "\\", "{")


def is_operator(context: RecoveryContext, at: int, compares: bool = False) -> bool:
    """`compares` is for the test of an `if`, the one place where `=` surely means `==`."""
    token = context[at]
    if token.kind == "NAME":
        is_word = (
            token.word in OPERATORS
            and context.is_foreign_word(at, token.word)
            and context[at + 1].kind != "EQUALS"
        )
        return is_word and (compares or not binding_head(context, at + 1))
    return token.word in OPERATORS and (compares or token.kind != "EQUALS")


def starts_binding(context: RecoveryContext, at: int) -> bool:
    """For a name that could also be an argument, as `g` in `a = f x g y = 2`."""
    following = context[at + 1]
    if following.word == ":" and context[at + 2].word == ":":
        return True
    is_new = (
        stands_apart(context, at) or context.signature(at).unbound
        if following.kind in ("NAME", "LPAR")
        else True
    )
    if not is_new and not is_tight_call(context, at):
        return False
    head = binding_head(context, at)
    return head is not None and (is_new or not has_bare_parameters(context, at, head))


def has_bare_parameters(context: RecoveryContext, name: int, head: Head) -> bool:
    """Whether a head is like `f x y =`, which may also be a call and then `y =`."""
    return head.typed is None and head.end > name + 1 and context[head.end - 1].kind == "NAME"


def stands_apart(context: RecoveryContext, at: int) -> bool:
    return context.opens_line(at) or len(context.gap(at)) > 1


def is_argument(
    context: RecoveryContext, at: int, callee: int, compares: bool = False, free: bool = False
) -> bool:
    """Whether a token goes on with a call like `f a b`. Unless it is `free`, a new line must be indented."""
    token = context[at]
    if token.kind not in ATOMS:
        return False
    if not free and context.opens_line(at) and context.column(at) <= len(context.indent(callee)):
        return False
    if token.kind != "NAME":
        return True
    if (token.word in _FOREIGN_WORDS or token.word.lower() in KEYWORDS) and context.is_foreign_word(
        at, token.word
    ):
        return False
    return compares or not starts_binding(context, at)


def takes_bare_arguments(context: RecoveryContext, at: int) -> bool:
    """Whether the operand at an index is a name or a group that may stand for a function."""
    if context[at].kind != "NAME":
        return context[at].kind == "LPAR"
    return not is_tight_call(context, at) and not context.signature(at).is_plain_value


def is_tight_call(context: RecoveryContext, at: int) -> bool:
    following = context[at + 1]
    return following.kind == "LPAR" and (not following.word or following.start == context[at].end)


def after_bracket(context: RecoveryContext, at: int) -> int:
    """The index after the `)` or `}` that closes the bracket at an index."""
    depth = 0
    may_bind = False
    while True:
        token = context[at]
        depth += (token.kind == "LPAR" or token.word == "{") - (token.kind == "RPAR" or token.word == "}")
        if not depth:
            return at + 1
        may_bind = may_bind or token.kind in ("LET", "LETREC") or token.word in ("where", "{", ":", "def")
        is_next_binding = (
            token.kind == "EQUALS"
            and not may_bind
            and context[at - 1].kind == "NAME"
            and context.opens_line(at - 1)
        )
        if token.kind == "$END" or is_next_binding or (token.kind == "IN" and not may_bind):
            raise Unreadable
        at += 1


def after_atom(context: RecoveryContext, at: int) -> int:
    """A name, a number, a group, or a name with its arguments in parentheses."""
    if context[at].kind == "LPAR":
        return after_bracket(context, at)
    return (
        after_bracket(context, at + 1)
        if context[at].kind == "NAME" and is_tight_call(context, at)
        else at + 1
    )


def is_open_ended(context: RecoveryContext, at: int) -> bool:
    """Whether the operand at an index takes all that follows it, as an `if` does."""
    if context[at].kind in ("IF", "LET", "LETREC") or context.is_foreign_word(at, "return"):
        return True
    return bool(function_head(context, at) or definition_head(context, at))


def expression_end(context: RecoveryContext, at: int, compares: bool = False) -> int:
    """The index after the expression that starts at `at`."""
    while True:
        token = context[at]
        if token.kind == "IF":
            at = _last_branch(context, at)
        elif token.kind in ("LET", "LETREC"):
            at = _let_body(context, at)
        elif token.word in MINUS or context.is_foreign_word(at, "return"):
            at += 1
        elif not compares and (run := statements(context, at)):
            at = after_separator(context, run[-1].end)
        elif head := function_head(context, at):
            at = body_start(context, head)
        else:
            at = _operand_end(context, at, compares)
            if not is_operator(context, at, compares):
                return _after_ends(context, at)
            at += 1


def statements(context: RecoveryContext, at: int) -> list[Definition]:
    """`def`s and assignments that stand in place of an expression, as at the top of a Python block."""
    run: list[Definition] = []
    if not definition_head(context, at) and not _starts_assignments(context, at):
        return run
    while True:
        head, name = definition_head(context, at), at + 1
        if not head:
            if run and not _is_next_statement(context, run[-1].end, run[0].start):
                return run
            head, name = binding_head(context, at), at
        if not head or (run and context.opens_line(at) and context.column(at) < context.column(run[0].start)):
            return run
        run.append(Definition(at, name, head, expression_end(context, body_start(context, head))))
        if name == at and not _is_next_statement(context, run[-1].end, run[0].start):
            raise Unreadable
        at = after_separator(context, run[-1].end)


def after_separator(context: RecoveryContext, at: int) -> int:
    word: str = context[at].word
    return at + (word == ";" or (word in (",", "and") and binding_head(context, at + 1) is not None))


def is_implied_else(context: RecoveryContext, at: int, opener: int) -> bool:
    """Whether the statement at an index is what runs when the `if` before it returns nothing."""
    if not starts_expression(context, at):
        return False
    if context.opens_line(at):
        return context.column(at) == len(context.indent(opener)) and context[opener - 1].kind != "EQUALS"
    return context.is_foreign_word(at, "return")


def _starts_assignments(context: RecoveryContext, at: int) -> bool:
    if context[at].kind != "NAME" or context[at + 1].kind != "EQUALS":
        return False
    # A line that is not indented is the group's next binding, after an unfinished one.
    return (
        not at
        or not context.opens_line(at)
        or context.column(at) > len(context.indent(at - 1))
        or not context[at - 1].word
    )


def _is_next_statement(context: RecoveryContext, at: int, first: int) -> bool:
    return context[at].word == ";" or (context.opens_line(at) and context.column(at) == context.column(first))


def _operand_end(context: RecoveryContext, at: int, compares: bool) -> int:
    if context[at].word == "{":
        return after_bracket(context, at)
    if context[at].kind not in ATOMS or not starts_expression(context, at):
        raise Unreadable
    if not compares and context.is_binding_head(at):
        raise Unreadable
    end = after_atom(context, at)
    while is_argument(context, end, at, compares):
        if context[end].kind != "LPAR" and not takes_bare_arguments(context, at):
            break
        end = after_atom(context, end)
    return end


def _after_ends(context: RecoveryContext, at: int) -> int:
    first = at
    while context.is_foreign_word(at, *ENDS):
        at += 1
    if at > first and is_operator(context, at):
        raise Unreadable
    return at


def _last_branch(context: RecoveryContext, opener: int) -> int:
    at: int = opener
    while True:
        at = expression_end(context, at + 1, compares=True)
        word = context[at].word
        if context[at].kind != "THEN" and word not in (":", "{"):
            raise Unreadable
        at = expression_end(context, at + (word != "{"))
        at += int(context[at].word == ";")
        if context[at].kind == "ELSE":
            return at + (2 if context[at + 1].word == ":" else 1)
        if not context.is_foreign_word(at, *ELIFS):
            if word in (":", "{") and is_implied_else(context, at, opener):
                return at
            raise Unreadable


def _let_body(context: RecoveryContext, opener: int) -> int:
    at = first = opener + 1 + (context[opener + 1].word == "rec" and context[opener + 2].kind == "NAME")
    while head := definition_head(context, at) or binding_head(context, at):
        if context.opens_line(at) and context.column(at) < min(
            context.column(first), len(context.indent(opener)) + 1
        ):
            raise Unreadable  # It belongs to an outer group, so this one is unfinished.
        at = after_separator(context, expression_end(context, body_start(context, head)))
    if context[at].kind != "IN" and not context.is_foreign_word(at, "return"):
        raise Unreadable
    return at + 1
