"""Bindings with no `let`: Python's `def`s and assignments, and Haskell's `where`."""

from collections.abc import Sequence
from typing import NamedTuple

from lanthorn.diagnostic import Diagnostic, Edit, Fix
from lanthorn.syntax.builtins import BUILTINS
from lanthorn.syntax.lines import LINE_BREAK, line_ending
from lanthorn.syntax.recovery.habits.draft import Draft, Habit, supplied_for
from lanthorn.syntax.recovery.habits.extents import (
    ATOMS,
    Definition,
    after_separator,
    starts_expression,
    statements,
    where_clause,
)
from lanthorn.syntax.recovery.habits.functions import write_definition
from lanthorn.syntax.recovery.habits.heads import binding_head, body_start, definition_head, function_head
from lanthorn.syntax.recovery.scene import Scene, Unreadable
from lanthorn.syntax.recovery.splice import Splice
from lanthorn.syntax.recovery.stack import Stack, enclosing, top

_LET_HINT = "Names are bound before their use, with `let a = 1  b = 2 in body`, or with `letrec`."


class _Member(NamedTuple):
    definition: Definition
    name: str
    is_function: bool
    uses: set[str]


def block(scene: Scene, at: int) -> Habit | None:
    start = next((index for index in (at - 2, at - 1, at) if _starts_block(scene, index, at)), None)
    if start is None:
        return None
    try:
        run = statements(scene, start)
    except Unreadable:
        return _unfinished_definition(scene, start)
    if not run:
        return None
    body = after_separator(scene, run[-1].end)
    has_in = scene[body].kind == "IN" and scene.imbalance.lets < 0
    if not starts_expression(scene, body) and run[-1].name == run[-1].start:
        return None
    draft = Draft(scene)
    for definition in run:
        if definition.name > definition.start:
            write_definition(draft, definition.start, definition.head)
        else:
            draft.report(
                definition.start, definition.head.end, "a binding needs `let` and `in`", _LET_HINT, "let"
            )
        if after_separator(scene, definition.end) > definition.end:
            draft.remove(definition.end)
    _write_groups(draft, run, body, has_in)
    return draft.habit("Write it with `let` or `letrec`", (start, body_start(scene, run[0].head)))


def _starts_block(scene: Scene, index: int, at: int) -> bool:
    if not scene.fits(index, "HOLE"):
        return False
    if definition_head(scene, index):
        return True
    return (
        index == at - 1 and scene[at].word == "=" and scene.imbalance.lets >= 0 and not scene.fits(at, "THEN")
    )


def _unfinished_definition(scene: Scene, start: int) -> Habit | None:
    if not (head := definition_head(scene, start)):
        return None
    draft = Draft(scene)
    draft.is_clear = False
    draft.before(start, "letrec")
    write_definition(draft, start, head)
    return draft.habit(advice="Write `letrec f = fun(x) -> body in …`.")


def _write_groups(draft: Draft, run: list[Definition], body: int, has_in: bool) -> None:
    scene = draft.scene
    is_tall = scene.opens_line(run[0].start) and bool(
        LINE_BREAK.search(scene.text, scene[run[0].start].start, scene[body].start)
    )
    new_line = line_ending(scene.text) + scene.indent(run[0].start) + "  " if is_tall else " "
    for index in range(run[0].start + 1, run[-1].end) if is_tall else ():
        if scene.opens_line(index) and not draft.has_gap(index):
            draft.set_gap(index, scene.gap(index) + "  ")
    keywords = _keywords([_member(scene, definition) for definition in run])
    for definition, keyword in zip(run, keywords, strict=True):
        is_first = definition is run[0]
        if keyword:
            draft.before(definition.start, f"{'' if is_first else 'in '}{keyword}{new_line}")
            if is_tall and not is_first:
                draft.set_gap(definition.start, scene.gap(definition.start))
        elif not scene.opens_line(definition.start):
            draft.set_gap(definition.start, "  ")
    if has_in:
        return
    is_outside = scene.opens_line(body) and scene.column(body) < len(scene.indent(run[0].start))
    if starts_expression(scene, body) and not is_outside:
        draft.before(body, "in ")
    else:
        draft.after(run[-1].end - 1, f"{new_line.removesuffix('  ')}in {scene[run[-1].name].word}")


def where(scene: Scene, at: int) -> Habit | None:
    at -= scene.is_binder(at - 1)
    if scene[at].word != "where" or (last := scene.operand_before(at)) is None or not scene.says(at, "where"):
        return None
    base = scene.context(last)
    owner = base[1][2] if top(base) == "EQUALS" else None
    message = "Lanthorn has no `where`"
    error = Diagnostic("syntax", scene[at].start, scene[at].end, message, _LET_HINT)
    try:
        clause = where_clause(scene, at, base[2] + 1, owner)
    except Unreadable:
        # The clause is unfinished. Its bindings are read as those of the group around it, or of a new one.
        opener = supplied_for("" if owner is not None else "letrec", scene[at].start)
        return Habit(Splice(at if owner is not None else last, at + 1, opener), [error])
    members = [_member(scene, definition) for definition in clause]
    names = {member.name for member in members}

    first = _earliest_use(scene, names, scene[base[2]].end, last, at)
    while not _starts_tail(scene, first, base):
        first -= 1

    # The text keeps its order in the tree, as a function that sees every binding after it.
    tokens = [*supplied_for("letrec e = fun() ->", scene[first].start), *scene.look(first, at)]
    doubtful = []
    for definition in clause:
        own = scene.look(definition.start, definition.end)
        tokens += own
        doubtful += [token.start for token in own[1:] if token.word in names]
    tokens += supplied_for("in e", scene.end_before(clause[-1].end))
    fix = _where_fix(scene, first, at, members)
    return Habit(Splice(first, clause[-1].end, tokens), [error._replace(fix=fix)], doubtful)


def _earliest_use(scene: Scene, names: set[str], start: int, last: int, where: int) -> int:
    """The index of the first token before a `where` that needs one of its names, or else `last`."""
    found = [(offset, name) for name in names for offset in scene.mentions(name, start, scene[last].start)]
    for offset, name in sorted(found):
        scene.work += 1
        bound_at = scene.shapes.of(name, offset).bound_at
        if (bound_at is None or bound_at > scene[where].start) and (
            index := scene.index_at(offset)
        ) is not None:
            return index
    return last


def _starts_tail(scene: Scene, index: int, base: Stack) -> bool:
    """Whether an expression starts here, in the user's text too, and ends with the one due at `base`."""
    stack = scene.stacks[index]
    if stack is base:
        return True
    return enclosing(stack) is base and scene[index - 1] not in scene.invented


def _where_fix(scene: Scene, first: int, where: int, members: list[_Member]) -> Fix | None:
    ordered = _in_order_of_use(members)
    keywords = _keywords(ordered)
    if not _is_well_scoped(ordered, keywords) or _is_too_eager(scene, first, where, members):
        return None
    text, start = scene.text, scene[first].start
    if (
        scene[first] in scene.invented
        and text[start] in "+-*/=<>"
        and scene.gap(first).rstrip().endswith("(")
    ):
        start = text.rindex("(", 0, start)  # `(+ a b)` is one expression, and its inside is none.
    removal = Edit(scene.end_before(where), scene.end_before(members[-1].definition.end), "")
    if scene.gap(where).strip():
        removal = removal._replace(start=scene.end_before(where) + len(scene.gap(where).rstrip()))
    is_tall = bool(LINE_BREAK.search(text, removal.start, removal.end))
    indent = scene.indent(first) + ("" if scene.opens_line(first) else "  ")
    margin = line_ending(text) + indent
    written = ""
    for member, keyword in zip(ordered, keywords, strict=True):
        definition = member.definition
        if keyword:
            written += f"{margin if is_tall else ' '}in {keyword}" if written else keyword
        source = text[scene[definition.start].start : scene.end_before(definition.end)]
        if is_tall:
            written += f"{margin}  {_shifted(source, len(indent) + 2 - scene.column(definition.start))}"
        else:
            written += f" {source}" if keyword else f"  {source}"
    written += f"{margin}in " if is_tall else " in "
    lead = " " if text[start - 1 : start].isalnum() else ""
    return Fix(f"Bind it first, with `{keywords[0]}`", (Edit(start, start, lead + written), removal))


def _shifted(source: str, columns: int) -> str:
    """With its later lines moved, so that they keep their place under the first."""
    lines = source.split("\n")
    if columns >= 0:
        return "\n".join([lines[0], *[" " * columns + line if line.strip() else line for line in lines[1:]]])
    return "\n".join([lines[0], *[line[:-columns].lstrip(" \t") + line[-columns:] for line in lines[1:]]])


def _member(scene: Scene, definition: Definition) -> _Member:
    head = definition.head
    first = body_start(scene, head)
    bound = {scene[index].word for index in head.names}
    used = set()
    for index in range(first, definition.end):
        token = scene[index]
        inner = function_head(scene, index) or definition_head(scene, index)
        if token.kind == "NAME":
            used.add(token.word)
            before = scene[index - 1]
            if scene.opens_line(index) or before.word in ("let", "letrec", "rec", "where", "def", "and", ";"):
                inner = inner or binding_head(scene, index)
                bound.update([token.word] if inner or before.word == "def" else [])
            elif scene[index + 1].kind == "EQUALS" and before.kind != "IF":
                bound.add(token.word)
        bound.update([scene[name].word.removeprefix("λ") or "λ" for name in inner.names] if inner else [])
    has_parameters = definition.name > definition.start or scene[definition.name + 1].kind in ("NAME", "LPAR")
    is_function = has_parameters or function_head(scene, first + (scene[first].kind == "LPAR")) is not None
    return _Member(
        definition,
        scene[definition.name].word,
        is_function or bool(function_head(scene, first)),
        used - bound,
    )


def _keywords(members: Sequence[_Member]) -> list[str]:
    """For each member, the keyword of the group that it opens, or an empty string."""
    for keyword in ("let", "letrec"):
        keywords = [keyword, *[""] * (len(members) - 1)]
        if _is_well_scoped(members, keywords):
            return keywords
    kinds = ["letrec" if member.is_function else "let" for member in members]
    return [
        kind if kinds[index - 1 : index] != [kind] or not index else "" for index, kind in enumerate(kinds)
    ]


def _is_well_scoped(members: Sequence[_Member], keywords: Sequence[str]) -> bool:
    hidden = {member.name for member in members}
    starts = [index for index, keyword in enumerate(keywords) if keyword]
    for start, end in zip(starts, [*starts[1:], len(members)], strict=True):
        together = [each for each in members[start:end] if each.is_function and keywords[start] == "letrec"]
        for member in members[start:end]:
            if not (member.is_function and together):
                if member.uses & hidden:
                    return False
                hidden.discard(member.name)
        hidden.difference_update([member.name for member in together])
        if any([member.uses & hidden for member in together]):
            return False
    return True


def _in_order_of_use(members: list[_Member]) -> list[_Member]:
    """A `where` is mostly written top down, but a value must come after what it uses."""
    if _is_well_scoped(members, _keywords(members)):
        return members
    pending = {member.name: member for member in members}
    if len(pending) < len(members):
        return members
    ordered: list[_Member] = []

    def visit(member: _Member) -> None:
        del pending[member.name]
        for name in sorted(member.uses & pending.keys(), key=lambda name: (pending[name].is_function, name)):
            if name in pending:
                visit(pending[name])
        ordered.append(member)

    for member in members:
        if member.name in pending:
            visit(member)
    return ordered


def _is_too_eager(scene: Scene, first: int, where: int, members: list[_Member]) -> bool:
    """Haskell works out a value only if it is needed. A call that an `if` guards there may not end here."""
    tokens = scene.look(first, where)
    guard = next((index for index, token in enumerate(tokens) if token.kind == "THEN"), None)
    if guard is None:
        return False
    needed = {token.word for token in tokens[:guard]}
    for member in members:
        if member.is_function or member.name in needed:
            continue
        for index in range(member.definition.head.end, member.definition.end - 1):
            token = scene[index]
            if token.kind == "NAME" and token.word not in BUILTINS and scene[index + 1].kind in ATOMS:
                return True
    return False
