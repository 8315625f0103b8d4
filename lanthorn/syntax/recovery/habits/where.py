"""Haskell's `e where f = …`."""

from lanthorn.diagnostic import Diagnostic, Edit, Fix
from lanthorn.syntax.builtins import BUILTINS
from lanthorn.syntax.lines import LINE_BREAK, line_ending
from lanthorn.syntax.recovery.context import RecoveryContext, Unreadable
from lanthorn.syntax.recovery.habits.correction import Habit, supplied_for
from lanthorn.syntax.recovery.habits.extents import (
    ATOMS,
    where_clause,
)
from lanthorn.syntax.recovery.habits.grouping import (
    Member,
    in_order_of_use,
    is_well_scoped,
    keywords_for,
    member_of,
)
from lanthorn.syntax.recovery.messages import LET_HINT
from lanthorn.syntax.recovery.splice import Splice
from lanthorn.syntax.stack import Stack, enclosing


def where_bindings(context: RecoveryContext, at: int) -> Habit | None:
    at -= context.is_binder(at - 1)
    if (
        context[at].word != "where"
        or (last := context.operand_before(at)) is None
        or not context.is_foreign_word(at, "where")
    ):
        return None
    base = context.stack_before(last)
    owner = base.below.start if base.symbol == "EQUALS" else None
    message = "Lanthorn has no `where`"
    error = Diagnostic("syntax", context[at].start, context[at].end, message, LET_HINT)
    try:
        clause = where_clause(context, at, base.start + 1, owner)
    except Unreadable:
        # The clause is unfinished. Its bindings are read as those of the group around it, or of a new one.
        opener = supplied_for("" if owner is not None else "letrec", context[at].start)
        return Habit(Splice(at if owner is not None else last, at + 1, opener), [error])
    members = [member_of(context, definition) for definition in clause]
    names = {member.name for member in members}

    first = _earliest_use(context, names, context[base.start].end, last, at)
    while not _starts_tail(context, first, base):
        first -= 1

    # The text keeps its order in the tree, as a function that sees every binding after it.
    tokens = [*supplied_for("letrec e = fun() ->", context[first].start), *context.look(first, at)]
    doubtful = []
    for definition in clause:
        own = context.look(definition.start, definition.end)
        tokens += own
        doubtful += [token.start for token in own[1:] if token.word in names]
    tokens += supplied_for("in e", context.end_before(clause[-1].end))
    context.invented.add(tokens[-2])
    fix = _where_fix(context, first, at, members)
    return Habit(Splice(first, clause[-1].end, tokens), [error._replace(fix=fix)], doubtful)


def _earliest_use(context: RecoveryContext, names: set[str], start: int, last: int, where: int) -> int:
    """The index of the first token before a `where` that needs one of its names, or else `last`."""
    found = [
        (offset, name) for name in names for offset in context.mentions(name, start, context[last].start)
    ]
    for offset, name in sorted(found):
        bound_at = context.signature_at(name, offset).bound_at
        if (bound_at is None or bound_at > context[where].start) and (
            index := context.index_at(offset)
        ) is not None:
            return index
    return last


def _starts_tail(context: RecoveryContext, index: int, base: Stack) -> bool:
    """Whether an expression starts here, in the user's text too, and ends with the one due at `base`."""
    stack = context.stacks[index]
    if stack is base:
        return True
    return enclosing(stack) is base and context[index - 1] not in context.invented


def _where_fix(context: RecoveryContext, first: int, where: int, members: list[Member]) -> Fix | None:
    ordered = in_order_of_use(members)
    keywords = keywords_for(ordered)
    if not is_well_scoped(ordered, keywords) or _is_too_eager(context, first, where, members):
        return None
    text, start = context.text, context[first].start
    if (
        context[first] in context.invented
        and text[start] in "+-*/=<>"
        and context.gap(first).rstrip().endswith("(")
    ):
        start = text.rindex("(", 0, start)  # `(+ a b)` is one expression, and its inside is none.
    removal = Edit(context.end_before(where), context.end_before(members[-1].definition.end), "")
    if context.gap(where).strip():
        removal = removal._replace(start=context.end_before(where) + len(context.gap(where).rstrip()))
    is_tall = bool(LINE_BREAK.search(text, removal.start, removal.end))
    indent = context.indent(first) + ("" if context.opens_line(first) else "  ")
    margin = line_ending(text) + indent
    written = ""
    for member, keyword in zip(ordered, keywords, strict=True):
        definition = member.definition
        if keyword:
            written += f"{margin if is_tall else ' '}in {keyword}" if written else keyword
        source = text[context[definition.start].start : context.end_before(definition.end)]
        if is_tall:
            written += f"{margin}  {_shifted(source, len(indent) + 2 - context.column(definition.start))}"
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


def _is_too_eager(context: RecoveryContext, first: int, where: int, members: list[Member]) -> bool:
    """Haskell works out a value only if it is needed. A call that an `if` guards there may not end here."""
    tokens = context.look(first, where)
    guard = next((index for index, token in enumerate(tokens) if token.kind == "THEN"), None)
    if guard is None:
        return False
    needed = {token.word for token in tokens[:guard]}
    for member in members:
        if member.is_function or member.name in needed:
            continue
        for index in range(member.definition.head.end, member.definition.end - 1):
            token = context[index]
            if token.kind == "NAME" and token.word not in BUILTINS and context[index + 1].kind in ATOMS:
                return True
    return False
