"""Where an expression ends, whatever habits it is written in. Each function raises `Unreadable` if in doubt.

A quick fix leaves the habits inside its expression for their own fixes, so it needs only their extent.
"""

from typing import NamedTuple

from lanthorn.syntax.lexer import KEYWORDS
from lanthorn.syntax.recovery.habits.heads import (
    Head,
    binding_head,
    body_start,
    definition_head,
    function_head,
)
from lanthorn.syntax.recovery.scene import Scene, Unreadable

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


def starts_expression(scene: Scene, at: int) -> bool:
    token = scene[at]
    if token.kind == "NAME":
        return not scene.says(at, "where", *ELIFS, *ENDS)
    return token.kind in (*ATOMS, "IF", "LET", "LETREC", "FUN") or token.word in (*MINUS, "\\", "{")


def is_operator(scene: Scene, at: int, compares: bool = False) -> bool:
    """`compares` is for the test of an `if`, the one place where `=` surely means `==`."""
    token = scene[at]
    if token.kind == "NAME":
        is_word = token.word in OPERATORS and scene.says(at, token.word) and scene[at + 1].kind != "EQUALS"
        return is_word and (compares or not binding_head(scene, at + 1))
    return token.word in OPERATORS and (compares or token.kind != "EQUALS")


def starts_binding(scene: Scene, at: int) -> bool:
    """For a name that could also be an argument, as `g` in `a = f x g y = 2`."""
    following = scene[at + 1]
    if following.word == ":" and scene[at + 2].word == ":":
        return True
    is_new = (
        stands_apart(scene, at) or scene.shape(at).unbound if following.kind in ("NAME", "LPAR") else True
    )
    if not is_new and not is_tight_call(scene, at):
        return False
    head = binding_head(scene, at)
    return head is not None and (is_new or not has_bare_parameters(scene, at, head))


def has_bare_parameters(scene: Scene, name: int, head: Head) -> bool:
    """Whether a head is like `f x y =`, which may also be a call and then `y =`."""
    return head.typed is None and head.end > name + 1 and scene[head.end - 1].kind == "NAME"


def stands_apart(scene: Scene, at: int) -> bool:
    return scene.opens_line(at) or len(scene.gap(at)) > 1


def is_argument(scene: Scene, at: int, callee: int, compares: bool = False, free: bool = False) -> bool:
    """Whether a token goes on with a call like `f a b`. Unless it is `free`, a new line must be indented."""
    token = scene[at]
    if token.kind not in ATOMS:
        return False
    if not free and scene.opens_line(at) and scene.column(at) <= len(scene.indent(callee)):
        return False
    if token.kind != "NAME":
        return True
    if (token.word in _FOREIGN_WORDS or token.word.lower() in KEYWORDS) and scene.says(at, token.word):
        return False
    return compares or not starts_binding(scene, at)


def takes_bare_arguments(scene: Scene, at: int) -> bool:
    """Whether the operand at an index is a name or a group that may stand for a function."""
    if scene[at].kind != "NAME":
        return scene[at].kind == "LPAR"
    return not is_tight_call(scene, at) and not scene.shape(at).is_plain_value


def is_tight_call(scene: Scene, at: int) -> bool:
    following = scene[at + 1]
    return following.kind == "LPAR" and (not following.word or following.start == scene[at].end)


def after_bracket(scene: Scene, at: int) -> int:
    """The index after the `)` or `}` that closes the bracket at an index."""
    depth = 0
    may_bind = False
    while True:
        token = scene[at]
        depth += (token.kind == "LPAR" or token.word == "{") - (token.kind == "RPAR" or token.word == "}")
        if not depth:
            return at + 1
        may_bind = may_bind or token.kind in ("LET", "LETREC") or token.word in ("where", "{", ":", "def")
        is_next_binding = (
            token.kind == "EQUALS"
            and not may_bind
            and scene[at - 1].kind == "NAME"
            and scene.opens_line(at - 1)
        )
        if token.kind == "$END" or is_next_binding or (token.kind == "IN" and not may_bind):
            raise Unreadable
        at += 1


def after_atom(scene: Scene, at: int) -> int:
    """A name, a number, a group, or a name with its arguments in parentheses."""
    if scene[at].kind == "LPAR":
        return after_bracket(scene, at)
    return after_bracket(scene, at + 1) if scene[at].kind == "NAME" and is_tight_call(scene, at) else at + 1


def is_open_ended(scene: Scene, at: int) -> bool:
    """Whether the operand at an index takes all that follows it, as an `if` does."""
    if scene[at].kind in ("IF", "LET", "LETREC") or scene.says(at, "return"):
        return True
    return bool(function_head(scene, at) or definition_head(scene, at))


def expression_end(scene: Scene, at: int, compares: bool = False) -> int:
    """The index after the expression that starts at `at`. A `where` is not part of it."""
    while True:
        token = scene[at]
        if token.kind == "IF":
            at = _last_branch(scene, at)
        elif token.kind in ("LET", "LETREC"):
            at = _let_body(scene, at)
        elif token.word in MINUS or scene.says(at, "return"):
            at += 1
        elif not compares and (run := statements(scene, at)):
            at = after_separator(scene, run[-1].end)
        elif head := function_head(scene, at):
            at = body_start(scene, head)
        else:
            at = _operand_end(scene, at, compares)
            if not is_operator(scene, at, compares):
                return _after_ends(scene, at)
            at += 1


def value_end(scene: Scene, at: int, owner: int | None) -> int:
    """Like `expression_end`, but with any `where`. `owner` is the start of the binding that it ends."""
    return after_where(scene, expression_end(scene, at), at, owner)


def after_where(scene: Scene, at: int, first: int, owner: int | None) -> int:
    while scene.says(at, "where") and not _follows_closer(scene, at):
        at = where_clause(scene, at, first, owner)[-1].end
    return at


def where_clause(scene: Scene, where: int, first: int, owner: int | None) -> list[Definition]:
    """The bindings after a `where`. Those of the group around it are told apart by indentation, or by use."""
    clause: list[Definition] = []
    at = where + 1
    while (head := binding_head(scene, at)) and not _follows_closer(scene, at):
        if clause and owner is not None:
            opener = next((index for index in (clause[-1].end, at) if scene.opens_line(index)), None)
            if opener is not None:
                is_aligned = scene.column(at) == scene.column(clause[0].start)
                if scene.column(opener) <= scene.column(owner) and not is_aligned:
                    break
            elif not scene.mentions(scene[at].word, scene[first].start, scene[at].start):
                break
        clause.append(Definition(at, at, head, value_end(scene, body_start(scene, head), at)))
        at = after_separator(scene, clause[-1].end)
    if not clause:
        raise Unreadable
    return clause


def statements(scene: Scene, at: int) -> list[Definition]:
    """`def`s and assignments that stand in place of an expression, as at the top of a Python block."""
    run: list[Definition] = []
    if not definition_head(scene, at) and not _starts_assignments(scene, at):
        return run
    while True:
        head, name = definition_head(scene, at), at + 1
        if not head:
            if run and not _is_next_statement(scene, run[-1].end, run[0].start):
                return run
            head, name = binding_head(scene, at), at
        if not head or (run and scene.opens_line(at) and scene.column(at) < scene.column(run[0].start)):
            return run
        run.append(Definition(at, name, head, value_end(scene, body_start(scene, head), at)))
        if name == at and not _is_next_statement(scene, run[-1].end, run[0].start):
            raise Unreadable
        at = after_separator(scene, run[-1].end)


def after_separator(scene: Scene, at: int) -> int:
    word: str = scene[at].word
    return at + (word == ";" or (word in (",", "and") and binding_head(scene, at + 1) is not None))


def is_implied_else(scene: Scene, at: int, opener: int) -> bool:
    """Whether the statement at an index is what runs when the `if` before it returns nothing."""
    if not starts_expression(scene, at):
        return False
    if scene.opens_line(at):
        return scene.column(at) == len(scene.indent(opener)) and scene[opener - 1].kind != "EQUALS"
    return scene.says(at, "return")


def _follows_closer(scene: Scene, at: int) -> bool:
    """Whether a `)` or `}` stands before a token. An outer habit has dropped it from the tokens."""
    return scene.gap(at).lstrip("; \t\r\n").startswith((")", "}"))


def _starts_assignments(scene: Scene, at: int) -> bool:
    if scene[at].kind != "NAME" or scene[at + 1].kind != "EQUALS":
        return False
    # A line that is not indented is the group's next binding, after an unfinished one.
    return (
        not at
        or not scene.opens_line(at)
        or scene.column(at) > len(scene.indent(at - 1))
        or not scene[at - 1].word
    )


def _is_next_statement(scene: Scene, at: int, first: int) -> bool:
    return scene[at].word == ";" or (scene.opens_line(at) and scene.column(at) == scene.column(first))


def _operand_end(scene: Scene, at: int, compares: bool) -> int:
    if scene[at].word == "{":
        return after_bracket(scene, at)
    if scene[at].kind not in ATOMS or not starts_expression(scene, at):
        raise Unreadable
    if not compares and scene.is_binding_head(at):
        raise Unreadable
    end = after_atom(scene, at)
    while is_argument(scene, end, at, compares):
        if scene[end].kind != "LPAR" and not takes_bare_arguments(scene, at):
            break
        end = after_atom(scene, end)
    return end


def _after_ends(scene: Scene, at: int) -> int:
    first = at
    while scene.says(at, *ENDS) and not _follows_closer(scene, at):
        at += 1
    if at > first and is_operator(scene, at):
        raise Unreadable
    return at


def _last_branch(scene: Scene, opener: int) -> int:
    at: int = opener
    while True:
        at = expression_end(scene, at + 1, compares=True)
        word = scene[at].word
        if scene[at].kind != "THEN" and word not in (":", "{"):
            raise Unreadable
        at = value_end(scene, at + (word != "{"), None)
        at += int(scene[at].word == ";")
        if scene[at].kind == "ELSE":
            return at + (2 if scene[at + 1].word == ":" else 1)
        if not scene.says(at, *ELIFS):
            if word in (":", "{") and is_implied_else(scene, at, opener):
                return at
            raise Unreadable


def _let_body(scene: Scene, opener: int) -> int:
    at = first = opener + 1 + (scene[opener + 1].word == "rec" and scene[opener + 2].kind == "NAME")
    while head := definition_head(scene, at) or binding_head(scene, at):
        if scene.opens_line(at) and scene.column(at) < min(
            scene.column(first), len(scene.indent(opener)) + 1
        ):
            raise Unreadable  # It belongs to an outer group, so this one is unfinished.
        at = after_separator(scene, value_end(scene, body_start(scene, head), at))
    if scene[at].kind != "IN" and not scene.says(at, "return"):
        raise Unreadable
    return at + 1
