"""Puts a binding's value in place of its uses, or of the one at the cursor. A call becomes the body.

let                                  add(
  square = fun(x) -> mul(x, x)         mul(3, 3),
in                                     let x = sub(9, 5) in mul(x, x)
  add(square(3), square(sub(9, 5)))  )
"""

from functools import partial
from itertools import islice

from lanthorn.analysis.effects import Risk
from lanthorn.analysis.lookup import binding_of, definition, uses
from lanthorn.analysis.program import Program
from lanthorn.analysis.site import Site
from lanthorn.diagnostic import Span, counted
from lanthorn.refactor.support.cursor import binding_at, names_of, use_at
from lanthorn.refactor.support.inline_call import LEVELS_PER_CALL, Callee
from lanthorn.refactor.support.motion import DelayedWork, is_guarded, path_down
from lanthorn.refactor.support.names import without_clashes
from lanthorn.refactor.support.offer import Offer, Refusal, Rewrite, offer, require_room
from lanthorn.refactor.support.queries import argument_count, call_of, is_recursive, mentions, parent_of
from lanthorn.refactor.support.tree_editor import TreeEditor
from lanthorn.syntax.rewriting import copy
from lanthorn.syntax.tree import Expr, Fun, Var

KIND = "refactor.inline.binding"

_USES_CHECKED = 50  # When offering. A later use that cannot be replaced is left, and keeps the binding.


def offers(program: Program, span: Span) -> list[Offer]:
    if binding := binding_at(program, span):
        title = f"Inline {names_of([binding])}"
        plan, added = partial(_plan, program, binding), partial(_added, program, binding)
        return offer(program, parent_of(binding), KIND, title, plan, added)
    use = use_at(program, span)
    binder = use and definition(use)
    if use and binder and (binding := binding_of(binder)):
        title = f"Inline this use of {names_of([binding])}"
        return offer(program, parent_of(binding), KIND, title, partial(_plan_one, program, binding, use))
    return []


def _added(program: Program, binding: Site) -> int:
    return (mentions(program.text, binding.child(0).name) - 2) * binding.child(1).node.width


def _plan_one(program: Program, binding: Site, use: Site) -> Rewrite:
    """If the binding stays, it has given a value before the use is reached, so a copy will give one too."""
    binder, value = binding.children()
    if reason := _misfit(value, use):
        raise Refusal(reason)
    require_room(program, value.node.height + LEVELS_PER_CALL, value.node.width)
    if not is_recursive(binding) and len(list(islice(uses(binder), 2))) == 1:
        _require_same_outcome(binding, [use])
        return partial(_inline, program, binding)
    if DelayedWork(value).risk is Risk.ANY:
        raise Refusal("Its value may take any time to work out, and this use would do that work again.")
    return partial(_inline, program, binding, use)


def _plan(program: Program, binding: Site) -> Rewrite:
    binder, value = binding.children()
    if is_recursive(binding):
        raise Refusal("It uses itself, so inlining would never be done.")
    found = list(islice(uses(binder), _USES_CHECKED))
    if not found:
        raise Refusal("Nothing uses it.")
    for use in found:
        if reason := _misfit(value, use):
            raise Refusal(reason)
    _require_same_outcome(binding, found)
    count = len(found) if len(found) < _USES_CHECKED else mentions(program.text, binder.name)
    require_room(program, value.node.height + LEVELS_PER_CALL, (count - 1) * value.node.width)
    return partial(_inline, program, binding)


def _misfit(value: Site, use: Site) -> str:
    """Why the value cannot be written in place of a use, if it cannot."""
    call = call_of(use)
    if not call or isinstance(value.node, Var):
        return ""
    if not isinstance(value.node, Fun):
        return "It is called, and only a name can stand before the arguments."
    if argument_count(call) != len(value.node.params):
        takes = counted(len(value.node.params), "argument")
        return f"It takes {takes}, but a call gives {argument_count(call)}."
    return ""


def _require_same_outcome(binding: Site, found: list[Site]) -> None:
    """One copy must run just when the value did. It fails or loops first, so the others do not matter."""
    work = DelayedWork(binding.child(1))
    if work.risk is Risk.NONE:
        return
    if work.risk is Risk.ANY and len(found) > 1:
        raise Refusal("Its value may take any time to work out, and each use would do that work again.")
    paths = [path_down(parent_of(binding), use) for use in found]
    surest = next((path for path in paths if not any(map(is_guarded, path))), paths[0])
    if obstacle := work.first_obstacle(surest):
        raise Refusal(f"Its value {obstacle}.")


def _inline(program: Program, binding: Site, only: Site | None = None) -> Expr:
    binder, value = binding.children()
    wanted = [only] if only else list(uses(binder))
    found = [use for use in wanted if not _misfit(value, use)]
    stays = only or len(found) < len(wanted)
    is_only_copy = len(found) == 1 and not stays
    callee = Callee(value, is_only_copy) if isinstance(value.node, Fun) else None
    editor = TreeEditor()
    for use in found:
        if callee and (call := call_of(use)):
            editor.change(call, partial(callee.applied, call))
        else:
            editor.put(use, without_clashes(value.node if is_only_copy else copy(value.node), use))
    if not stays:
        editor.remove(binding)
    return editor.finished(program.root)
