"""Why a name is not in scope, and which name may have been meant."""

import difflib
import re

from lanthorn.analysis.lookup import in_scope, inside_binders_of
from lanthorn.analysis.scopes import is_function
from lanthorn.analysis.site import Site
from lanthorn.analysis.summary import indexes_of
from lanthorn.diagnostic import Diagnostic, Edit, Fix
from lanthorn.syntax.builtins import BUILTINS, OPERATIONS
from lanthorn.syntax.foreign_names import FOREIGN_NAMES
from lanthorn.syntax.lexer import is_name
from lanthorn.syntax.parsed import Parsed
from lanthorn.syntax.tree import Binding, Call, Let, Num

_MOST_NAMES_TO_COMPARE = 300
_LONGEST_NAME_TO_COMPARE = 60
PLACEHOLDER = "todo"  # What a fix writes for a body that is still to come.
_NUMBERED_PLACEHOLDER = re.compile(rf"{PLACEHOLDER}\d*")


def hiding_group(use: Site) -> tuple[Let, int, int] | None:
    """The group that binds an unbound name out of its sight, the binding that uses it, and the one named."""
    for site, parent in inside_binders_of(use, use.name):
        group = parent.node
        if isinstance(group, Let) and (indexes := indexes_of(group, use.name)):
            return group, site.index, indexes[0]
    return None


def explain_unbound(use: Site) -> tuple[str, str]:
    """A message and a hint."""
    message = f"Not in scope: {use.name}"
    hidden = hiding_group(use)
    if not hidden:
        return message, "Bind it with `let`, `letrec` or a parameter."
    group, user, named = hidden
    if not group.recursive:
        reason = "itself" if user == named else "later ones"
        hint = "Move its binding up."
        if is_function(group.bindings[user]) and is_function(group.bindings[named]):
            hint = "Use `letrec` for functions that call themselves or each other."
        elif user == named:
            hint = "Only a function of a `letrec` can refer to itself."
        return f"{message} (a `let` binding cannot see {reason})", hint
    if user == named:
        unseen = "itself"
    else:
        unseen = "the group's functions" if is_function(group.bindings[named]) else "later values"
    value = group.bindings[user].name
    hint = f"Only a binding whose right side is directly a `fun` is recursive, and `{value}` is not."
    return f"{message} (a value in a `letrec` is bound first, so it cannot see {unseen})", hint


def as_habit(parsed: Parsed, root: Site, unbound: Diagnostic) -> Diagnostic:
    """`return (e)` parses, as a call of a name that is not in scope."""
    if parsed.text[unbound.start : unbound.end] != "return":
        return unbound
    call = root.at(unbound.start).parent
    if not call or not isinstance(call.node, Call) or call.start != unbound.start:
        return unbound
    fix = None
    if len(call.node.args) == 1:
        start = call.start + call.node.offsets[1]
        edits: tuple[Edit, ...] = (
            Edit(call.start, start, ""),
            Edit(start + call.node.args[0].width, call.end, ""),
        )
        if parsed.errors or parsed.text[call.end : call.end + 1].isalnum():
            # The parentheses may be needed, as in `return (a + b) * c`.
            edits = (Edit(unbound.start, unbound.end + parsed.text.startswith(" ", unbound.end), ""),)
        fix = Fix("Remove `return`", edits)
    hint = "The body of a function is an expression, and its value is the result."
    return unbound._replace(message="Lanthorn has no `return`", hint=hint, fix=fix)


def nearest_name(use: Site) -> str | None:
    name = use.name
    if len(name) > _LONGEST_NAME_TO_COMPARE or name in FOREIGN_NAMES or _NUMBERED_PLACEHOLDER.fullmatch(name):
        return None
    entries = list(in_scope(use))
    is_called = use.index == 0 and use.parent and isinstance(use.parent.node, Call)
    if is_called:
        entries = [each for each in entries if not (type(each) is Binding and type(each.value) is Num)]
    names = [*[entry.name for entry in entries], *(OPERATIONS if is_called else BUILTINS)]
    # One pattern finds those a single slip away, as there may be too many to compare each.
    slips = []
    for at in range(len(name) + 1):
        before, after = re.escape(name[:at]), name[at:]
        slips += [f"{before}.{re.escape(after)}", f"{before}.?{re.escape(after[1:])}"]
        slips.append(before + re.escape(after[1:2] + after[:1] + after[2:]))
    close = re.findall(f"\n({'|'.join(slips)})(?=\n)", "\n".join(["", *names, ""]), re.IGNORECASE)
    pool = [other for other in (close or names)[:_MOST_NAMES_TO_COMPARE] if is_name(other)]
    ratios = {other: difflib.SequenceMatcher(None, name.lower(), other.lower()).ratio() for other in pool}
    best = max(pool, key=ratios.__getitem__, default=None)
    return best if best and (close or ratios[best] >= 0.6) else None


def with_suggestion(root: Site, diagnostic: Diagnostic) -> Diagnostic:
    use = root.at(diagnostic.start)
    is_unexplained = diagnostic.code == "unbound" and not diagnostic.fix and not hiding_group(use)
    if is_unexplained and (meant := nearest_name(use)):
        return diagnostic._replace(hint=f"Did you mean `{meant}`?")
    return diagnostic
