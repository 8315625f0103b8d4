"""Sorts bindings that came with no keyword into the `let`s and `letrec`s in which they see what they use."""

from collections.abc import Sequence
from typing import NamedTuple

from lanthorn.syntax.recovery.context import RecoveryContext
from lanthorn.syntax.recovery.habits.extents import Definition
from lanthorn.syntax.recovery.habits.heads import binding_head, body_start, definition_head, function_head


class Member(NamedTuple):
    name: str
    is_function: bool
    uses: set[str]


def member_of(context: RecoveryContext, definition: Definition) -> Member:
    head = definition.head
    first = body_start(context, head)
    bound = {context[index].word for index in head.names}
    used = set()
    for index in range(first, definition.end):
        token = context[index]
        inner = function_head(context, index) or definition_head(context, index)
        if token.kind == "NAME":
            used.add(token.word)
            before = context[index - 1]
            if context.opens_line(index) or before.word in ("let", "letrec", "rec", "def", "and", ";"):
                inner = inner or binding_head(context, index)
                bound.update([token.word] if inner or before.word == "def" else [])
            elif context[index + 1].kind == "EQUALS" and before.kind != "IF":
                bound.add(token.word)
        bound.update([context[name].word.removeprefix("λ") or "λ" for name in inner.names] if inner else [])
    has_parameters = definition.name > definition.start or context[definition.name + 1].kind in (
        "NAME",
        "LPAR",
    )
    is_function = (
        has_parameters or function_head(context, first + (context[first].kind == "LPAR")) is not None
    )
    is_function = is_function or bool(function_head(context, first))
    return Member(context[definition.name].word, is_function, used - bound)


def keywords_for(members: Sequence[Member]) -> list[str]:
    """For each member, the keyword of the group that it opens, or an empty string."""
    for keyword in ("let", "letrec"):
        keywords = [keyword, *[""] * (len(members) - 1)]
        if _is_well_scoped(members, keywords):
            return keywords
    kinds = ["letrec" if member.is_function else "let" for member in members]
    return [
        kind if kinds[index - 1 : index] != [kind] or not index else "" for index, kind in enumerate(kinds)
    ]


def _is_well_scoped(members: Sequence[Member], keywords: Sequence[str]) -> bool:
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
