"""Functions as other languages write them: `λx. e`, `(x) => e`, `fun(x: int)` and `f x y = e`."""

from lanthorn.diagnostic import shortened
from lanthorn.syntax.builtins import BUILTINS
from lanthorn.syntax.lexer import Token
from lanthorn.syntax.recovery.context import RecoveryContext, Unreadable
from lanthorn.syntax.recovery.habits.conditionals import remove_braces
from lanthorn.syntax.recovery.habits.correction import Correction, Habit
from lanthorn.syntax.recovery.habits.extents import expression_end, starts_expression
from lanthorn.syntax.recovery.habits.heads import (
    ARROWS,
    Head,
    binding_head,
    body_start,
    definition_head,
    function_head,
    type_end,
)
from lanthorn.syntax.recovery.messages import FUN_HINT
from lanthorn.syntax.recovery.splice import Splice, supplied

_DECLARERS = ("val", "var", "const", "mut")
_MOST_MENTIONS = 200


def recent_starts(context: RecoveryContext, at: int) -> list[int]:
    """The indexes at which a head may start that the parser failed to read at `at`, outermost first."""
    found = {at, at - 1, at - 2}
    stack = context.stacks[at]
    for _ in range(4):
        if stack.symbol not in ("NAME", "FUN", "LPAR", "RPAR", "COMMA", "args", "params"):
            break
        found.add(stack.start)
        stack = stack.below
    if context[at].word == "{":  # `fun(x) -> int {`
        found.update([index for index in range(max(at - 20, 0), at) if context[index].word == "fun"][-1:])
    return sorted(index for index in found if index >= 0)


def write_function(correction: Correction, start: int, head: Head) -> None:
    """Make `fun(x, y) ->` of the tokens from `start` to the head's end."""
    context = correction.context
    end = body_start(context, head)
    texts = ["fun(", *[", "] * len(head.names[1:]), ") ->"]
    if not head.names:
        texts = ["".join(texts)]
    at = start
    for name, text in zip([*head.names, end], texts, strict=True):
        if at < name:
            correction.replace(at, text, name)
        elif name < end:
            correction.before(name, text)
        else:
            correction.after(name - 1, text)
        for index in (at, name):
            if start < index < end:
                correction.set_gap(index, "")
        at = name + 1
    correction.space(end)
    if context[end].word == "{" and end == head.end:
        correction.report(end, end, "Lanthorn has no braces", FUN_HINT)
        remove_braces(correction, end)
    report_type(correction, head)


def report_type(correction: Correction, head: Head) -> None:
    if head.typed is not None:
        correction.report(head.typed, head.typed + 1, "Lanthorn has no type annotations")


def other_function(context: RecoveryContext, at: int) -> Habit | None:
    for start in recent_starts(context, at):
        head = function_head(context, start)
        if not head or head.end < at or not context.fits(start, "HOLE"):
            continue
        token, arrow = context[start], context[head.end].word
        correction = Correction(context)
        is_bare = head.names[:1] == [start] and (arrow == "->" or head.names[1:]) and token.word[:1] != "λ"
        if is_bare or token.kind == "LPAR" or (token.kind == "FUN" and context[start + 1].kind != "LPAR"):
            correction.report(
                start, head.end, "a function starts with `fun`, and its parameters stand in parentheses"
            )
            if is_bare and head.names[1:] and len(token.word) > 1 and len(context.mentions(token.word)) == 1:
                correction.withhold_fix(f"`{shortened(token.word)}` may be a parameter, or a slip for `fun`.")
        elif head.end == start + 1 and head.names and not token.word.startswith("λ"):
            correction.report(
                start, head.end, f"a function starts with `fun`, and its arrow is `->`, not `{arrow}`"
            )
        elif token.kind != "FUN":
            opener = "λ" if token.word.startswith("λ") else token.word
            correction.report(start, head.end, f"a function starts with `fun`, not `{opener}`")
        elif arrow in (".", ":", *ARROWS[1:]):
            correction.report(head.end, head.end, f"the arrow is `->`, not `{arrow}`")
        elif head.typed is None and arrow != "{":
            if context[at].kind != "LPAR" or context[at - 1].kind != "RPAR":
                return None
            correction.report(start, head.end, "a function has one list of parameters")
        if head.names[:1] == [start] and token.word.startswith("λ") and len(token.word) > 1:
            return _joined_lambda(correction, start, head)
        write_function(correction, start, head)
        return correction.habit("Write it without braces" if arrow == "{" else "", (start, head.end + 1))
    return None


def _joined_lambda(correction: Correction, start: int, head: Head) -> Habit:
    """`λx` is one token."""
    token = correction.context[start]
    name = Token("NAME", token.word[1:], token.start + 1, token.end)
    write_function(correction, start, head)
    correction.replace(start, name.word)
    habit = correction.habit()
    tokens = [*habit.splice.tokens]
    tokens[2] = name
    return habit._replace(splice=habit.splice._replace(tokens=tokens))


def misspelt_fun(context: RecoveryContext, at: int) -> Habit | None:
    if (
        context[at].kind != "ARROW"
        or context[at - 1].kind != "RPAR"
        or not starts_expression(context, at + 1)
    ):
        return None
    name = context.operand_before(at)
    if name is None or context.reach(Splice(name, name + 1, [supplied("FUN", 0)]), at + 2) < at + 2:
        return None
    if not context[name].word or context.is_binding_head(at + 1):
        return None
    correction = Correction(context)
    correction.replace(name, "fun")
    correction.report(name, name, f"expected `fun`, found `{shortened(context[name].word)}`")
    return correction.habit()


def named_function(context: RecoveryContext, at: int) -> Habit | None:
    """`def f(x):` or `fun f x =` among the bindings of a group."""
    start = context.first_suspect(at)
    if not context.fits(start, "REUSED"):
        return None
    head = definition_head(context, start)
    if not head and context[start].kind == "FUN" and (head := binding_head(context, start + 1)):
        head = head if head.names else None
    if not head:
        return None
    correction = Correction(context)
    write_definition(correction, start, head)
    return correction.habit(shown=(start, body_start(context, head)))


def write_definition(correction: Correction, start: int, head: Head) -> None:
    word = correction.context[start].word
    message = "`fun` takes no name" if word == "fun" else f"Lanthorn has no `{word}`"
    correction.report(start, start, f"{message}: a function is named by binding it")
    correction.replace(start, "")
    correction.set_gap(start + 1, "")
    _write_binding(correction, start + 1, head)


def _write_binding(correction: Correction, name: int, head: Head) -> None:
    correction.after(name, " =")
    if name + 1 < body_start(correction.context, head):
        correction.set_gap(name + 1, " ")
        write_function(correction, name + 1, head)
    else:
        correction.after(name, " fun() ->")


def parameters_on_the_left(context: RecoveryContext, at: int) -> Habit | None:
    name = at - 1
    if not context.is_binder(name) or not (head := binding_head(context, name)) or head.end == at:
        return None
    if context[name].word in BUILTINS or (context.imbalance.lets > 0 and _may_be_a_use(context, name)):
        return None
    correction = Correction(context)
    if context[at].word == ":":
        correction.replace(at, "", head.end)
        correction.set_gap(at, "")
        correction.space(head.end)
        report_type(correction, head)
    elif head.names == [at] and _binds_its_parameter(context, name, head):
        if context[name].word not in _DECLARERS:
            return None
        correction.replace(name, "")
        correction.set_gap(at, "")
        correction.report(name, name, f"a binding needs no `{context[name].word}`")
    else:
        correction.report(name, head.end, "a binding has no parameters of its own")
        _write_binding(correction, name, head)
    return correction.habit(shown=(name, head.end + 1))


def _may_be_a_use(context: RecoveryContext, name: int) -> bool:
    """Whether a missing `in` or a stray `let` may have made a binder of a name."""
    if context[name - 1].kind in ("LET", "LETREC"):
        bound_at = context.signature_at(context[name].word, context[name - 2].start).bound_at
        return bound_at is not None and bound_at < context[name].start
    return not context.opens_line(name) and context.operand_before(name) is not None


def _binds_its_parameter(context: RecoveryContext, name: int, head: Head) -> bool:
    """Whether in `f x = e` the rest of the program uses `x`, and has no use for `f`."""
    word, parameter = context[name].word, context[name + 1]
    if word in _DECLARERS:
        return not any(
            [context.signatures.is_use(word, offset) for offset in context.mentions(word)[:_MOST_MENTIONS]]
        )
    if len(context.mentions(word)) > 1:
        return False
    try:
        end = context.end_before(expression_end(context, head.end + 1))
    except Unreadable:
        return True
    for offset in context.mentions(parameter.word)[:_MOST_MENTIONS]:
        signature = context.signature_at(parameter.word, offset)
        if parameter.start <= offset < end:
            if signature.bound_at == offset != parameter.start:
                return True
        elif context.signatures.is_use(parameter.word, offset) and signature.bound_at in (
            None,
            parameter.start,
        ):
            return True
    return False


def type_signature(context: RecoveryContext, at: int) -> Habit | None:
    """Haskell's `f :: Int -> Int`, on the line above the binding."""
    if not (context[at].word == context[at + 1].word == ":" and context.is_binder(at - 1)):
        return None
    end = type_end(context, at + 2)
    if context[end].word != context[at - 1].word:
        return None
    correction = Correction(context)
    correction.replace(at - 1, "", end)
    correction.set_gap(end, "")
    correction.report(at, end - 1, "Lanthorn has no type annotations", "Remove the signature.")
    return correction.habit("Remove the signature")
