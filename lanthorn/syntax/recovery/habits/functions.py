"""Functions as other languages write them: `λx. e`, `(x) => e`, `fun(x: int)` and `f x y = e`."""

from contextlib import suppress

from lanthorn.diagnostic import shortened
from lanthorn.syntax.builtins import BUILTINS
from lanthorn.syntax.lexer import Token
from lanthorn.syntax.recovery.habits.conditionals import remove_braces
from lanthorn.syntax.recovery.habits.draft import Draft, Habit
from lanthorn.syntax.recovery.habits.extents import starts_expression, value_end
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
from lanthorn.syntax.recovery.scene import Scene, Unreadable
from lanthorn.syntax.recovery.splice import Splice, supplied
from lanthorn.syntax.recovery.stack import top

_DECLARERS = ("val", "var", "const", "mut")
_MOST_MENTIONS = 200


def recent_starts(scene: Scene, at: int) -> list[int]:
    """The indexes at which a head may start that the parser failed to read at `at`, outermost first."""
    found = {at, at - 1, at - 2}
    stack = scene.stacks[at]
    for _ in range(4):
        if top(stack) not in ("NAME", "FUN", "LPAR", "RPAR", "COMMA", "args", "params"):
            break
        found.add(stack[2])
        stack = stack[1]
    if scene[at].word == "{":  # `fun(x) -> int {`
        found.update([index for index in range(max(at - 20, 0), at) if scene[index].word == "fun"][-1:])
    return sorted(index for index in found if index >= 0)


def write_function(draft: Draft, start: int, head: Head) -> None:
    """Make `fun(x, y) ->` of the tokens from `start` to the head's end."""
    scene = draft.scene
    end = body_start(scene, head)
    texts = ["fun(", *[", "] * len(head.names[1:]), ") ->"]
    if not head.names:
        texts = ["".join(texts)]
    at = start
    for name, text in zip([*head.names, end], texts, strict=True):
        if at < name:
            draft.replace(at, text, name)
        elif name < end:
            draft.before(name, text)
        else:
            draft.after(name - 1, text)
        for index in (at, name):
            if start < index < end:
                draft.set_gap(index, "")
        at = name + 1
    draft.space(end)
    if scene[end].word == "{" and end == head.end:
        draft.report(end, end, "Lanthorn has no braces", FUN_HINT)
        remove_braces(draft, end)
    report_type(draft, head)


def report_type(draft: Draft, head: Head) -> None:
    if head.typed is not None:
        draft.report(head.typed, head.typed + 1, "Lanthorn has no type annotations")


def other_function(scene: Scene, at: int) -> Habit | None:
    for start in recent_starts(scene, at):
        head = function_head(scene, start)
        if not head or head.end < at or not scene.fits(start, "HOLE"):
            continue
        token, arrow = scene[start], scene[head.end].word
        draft = Draft(scene)
        is_bare = head.names[:1] == [start] and (arrow == "->" or head.names[1:]) and token.word[:1] != "λ"
        if is_bare or token.kind == "LPAR" or (token.kind == "FUN" and scene[start + 1].kind != "LPAR"):
            draft.report(
                start, head.end, "a function starts with `fun`, and its parameters stand in parentheses"
            )
        elif head.end == start + 1 and head.names and not token.word.startswith("λ"):
            draft.report(
                start, head.end, f"a function starts with `fun`, and its arrow is `->`, not `{arrow}`"
            )
        elif token.kind != "FUN":
            opener = "λ" if token.word.startswith("λ") else token.word
            draft.report(start, head.end, f"a function starts with `fun`, not `{opener}`")
        elif arrow in (".", ":", *ARROWS[1:]):
            draft.report(head.end, head.end, f"the arrow is `->`, not `{arrow}`")
        elif head.typed is None and arrow != "{":
            if scene[at].kind != "LPAR" or scene[at - 1].kind != "RPAR":
                return None
            draft.report(start, head.end, "a function has one list of parameters")
        if head.names[:1] == [start] and token.word.startswith("λ") and len(token.word) > 1:
            return _joined_lambda(draft, start, head)
        write_function(draft, start, head)
        return draft.habit("Write it without braces" if arrow == "{" else "", (start, head.end + 1))
    return None


def _joined_lambda(draft: Draft, start: int, head: Head) -> Habit:
    """`λx` is one token."""
    token = draft.scene[start]
    name = Token("NAME", token.word[1:], token.start + 1, token.end)
    write_function(draft, start, head)
    draft.replace(start, name.word)
    habit = draft.habit()
    tokens = [*habit.splice.tokens]
    tokens[2] = name
    return habit._replace(splice=habit.splice._replace(tokens=tokens))


def misspelt_fun(scene: Scene, at: int) -> Habit | None:
    if scene[at].kind != "ARROW" or scene[at - 1].kind != "RPAR" or not starts_expression(scene, at + 1):
        return None
    name = scene.operand_before(at)
    if name is None or scene.reach(Splice(name, name + 1, [supplied("FUN", 0)]), at + 2) < at + 2:
        return None
    if not scene[name].word or scene.is_binding_head(at + 1):
        return None
    draft = Draft(scene)
    draft.replace(name, "fun")
    draft.report(name, name, f"expected `fun`, found `{shortened(scene[name].word)}`")
    return draft.habit()


def named_function(scene: Scene, at: int) -> Habit | None:
    """`def f(x):` or `fun f x =` among the bindings of a group."""
    start = at - 1 if scene.is_binder(at - 1) else at
    if not scene.fits(start, "REUSED"):
        return None
    head = definition_head(scene, start)
    if not head and scene[start].kind == "FUN" and (head := binding_head(scene, start + 1)):
        head = head if head.names else None
    if not head:
        return None
    draft = Draft(scene)
    write_definition(draft, start, head)
    return _seeing_itself(draft, start, start + 1, head)


def write_definition(draft: Draft, start: int, head: Head) -> None:
    word = draft.scene[start].word
    message = "`fun` takes no name" if word == "fun" else f"Lanthorn has no `{word}`"
    draft.report(start, start, f"{message}: a function is named by binding it")
    draft.replace(start, "")
    draft.set_gap(start + 1, "")
    _write_binding(draft, start + 1, head)


def _write_binding(draft: Draft, name: int, head: Head) -> None:
    draft.after(name, " =")
    if name + 1 < body_start(draft.scene, head):
        draft.set_gap(name + 1, " ")
        write_function(draft, name + 1, head)
    else:
        draft.after(name, " fun() ->")


def parameters_on_the_left(scene: Scene, at: int) -> Habit | None:
    name = at - 1
    if not scene.is_binder(name) or not (head := binding_head(scene, name)) or head.end == at:
        return None
    if scene[name].word in BUILTINS or (scene.imbalance.lets > 0 and _may_be_a_use(scene, name)):
        return None
    draft = Draft(scene)
    if scene[at].word == ":":
        draft.replace(at, "", head.end)
        draft.set_gap(at, "")
        draft.space(head.end)
        report_type(draft, head)
    elif head.names == [at] and _binds_its_parameter(scene, name, head):
        if scene[name].word not in _DECLARERS:
            return None
        draft.replace(name, "")
        draft.set_gap(at, "")
        draft.report(name, name, f"a binding needs no `{scene[name].word}`")
    else:
        draft.report(name, head.end, "a binding has no parameters of its own")
        _write_binding(draft, name, head)
        return _seeing_itself(draft, name, name, head)
    return draft.habit(shown=(name, head.end + 1))


def _seeing_itself(draft: Draft, start: int, name: int, head: Head) -> Habit:
    """In Haskell and Python a function can call itself. If it does, and is alone, its `let` must change."""
    scene = draft.scene
    calls: list[int] = []
    with suppress(Unreadable):
        end = value_end(scene, body_start(scene, head), start)
        calls = [token.start for token in scene.look(head.end, end) if token.word == scene[name].word]
        is_alone = scene[start - 1].word == "let" and scene[end].kind == "IN"
        if is_alone and any(
            [scene.shape_at(scene[name].word, at).bound_at == scene[name].start for at in calls]
        ):
            draft.replace(start - 1, "letrec")
    return draft.habit(shown=(start, body_start(scene, head)))._replace(doubtful=calls)


def _may_be_a_use(scene: Scene, name: int) -> bool:
    """Whether a missing `in` or a stray `let` may have made a binder of a name."""
    if scene[name - 1].kind in ("LET", "LETREC"):
        bound_at = scene.shape_at(scene[name].word, scene[name - 2].start).bound_at
        return bound_at is not None and bound_at < scene[name].start
    return not scene.opens_line(name) and scene.operand_before(name) is not None


def _binds_its_parameter(scene: Scene, name: int, head: Head) -> bool:
    """Whether in `f x = e` the rest of the program uses `x`, and has no use for `f`."""
    word, parameter = scene[name].word, scene[name + 1]
    if word in _DECLARERS:
        return not any(
            [scene.shapes.is_use(word, offset) for offset in scene.mentions(word)[:_MOST_MENTIONS]]
        )
    if len(scene.mentions(word)) > 1:
        return False
    try:
        end = scene.end_before(value_end(scene, head.end + 1, name))
    except Unreadable:
        return True
    for offset in scene.mentions(parameter.word)[:_MOST_MENTIONS]:
        shape = scene.shape_at(parameter.word, offset)
        if parameter.start <= offset < end:
            if shape.bound_at == offset != parameter.start:
                return True
        elif scene.shapes.is_use(parameter.word, offset) and shape.bound_at in (None, parameter.start):
            return True
    return False


def type_signature(scene: Scene, at: int) -> Habit | None:
    """Haskell's `f :: Int -> Int`, on the line above the binding."""
    if not (scene[at].word == scene[at + 1].word == ":" and scene.is_binder(at - 1)):
        return None
    end = type_end(scene, at + 2)
    if scene[end].word != scene[at - 1].word:
        return None
    draft = Draft(scene)
    draft.replace(at - 1, "", end)
    draft.set_gap(end, "")
    draft.report(at, end - 1, "Lanthorn has no type annotations", "Remove the signature.")
    return draft.habit("Remove the signature")
