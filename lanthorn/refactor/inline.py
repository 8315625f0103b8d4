"""Puts a binding's value in place of its uses. A call of a function becomes the function's body.

let                                  add(
  square = fun(x) -> mul(x, x)         mul(3, 3),
in                                     let x = sub(9, 5) in mul(x, x)
  add(square(3), square(sub(9, 5)))  )
"""

from functools import partial
from itertools import islice

from lanthorn.analysis.effects import Risk
from lanthorn.analysis.program import Program
from lanthorn.analysis.site import Site
from lanthorn.diagnostic import Span, counted
from lanthorn.refactor.support.cursor import binding_at, names_of
from lanthorn.refactor.support.draft import Draft
from lanthorn.refactor.support.inline_call import LEVELS_PER_CALL, Callee
from lanthorn.refactor.support.motion import Work, is_guarded, path_down
from lanthorn.refactor.support.names import fitted
from lanthorn.refactor.support.offer import Offer, Refusal, Rewrite, offer, require_room
from lanthorn.refactor.support.uses import argument_count, call_of, is_recursive, parent_of, uses_of
from lanthorn.syntax.rewriting import copy
from lanthorn.syntax.tree import Expr, Fun, Var

KIND = "refactor.inline.binding"

_USES_CHECKED = 50  # While listing. If a later one cannot be replaced, the binding stays for it.


def offers(program: Program, span: Span) -> list[Offer]:
    binding = binding_at(program, span)
    if not binding:
        return []
    title = f"Inline {names_of([binding])}"
    return offer(program, parent_of(binding), KIND, title, partial(_plan, program, binding))


def _plan(program: Program, binding: Site) -> Rewrite:
    binder, value = binding.children()
    if is_recursive(binding):
        raise Refusal("It uses itself, so inlining would never be done.")
    uses = list(islice(uses_of(binder), _USES_CHECKED))
    if not uses:
        raise Refusal("Nothing uses it.")
    for use in uses:
        if reason := _misfit(value, use):
            raise Refusal(reason)
    _require_same_outcome(binding, uses)
    count = len(uses) if len(uses) < _USES_CHECKED else program.text.count(binder.name)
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


def _require_same_outcome(binding: Site, uses: list[Site]) -> None:
    """If one copy runs when the value did, any other can only repeat what that one does."""
    work = Work(binding.child(1))
    if work.risk is Risk.NONE:
        return
    if work.risk is Risk.ANY and len(uses) > 1:
        raise Refusal("Its value may take any time to work out, and each use would do that work again.")
    paths = [path_down(parent_of(binding), use) for use in uses]
    surest = next((path for path in paths if not any(map(is_guarded, path))), paths[0])
    if obstacle := work.first_obstacle(surest):
        raise Refusal(f"Its value {obstacle}.")


def _inline(program: Program, binding: Site) -> Expr:
    binder, value = binding.children()
    every_use = list(uses_of(binder))
    uses = [use for use in every_use if not _misfit(value, use)]
    is_only_copy = len(every_use) == 1
    callee = Callee(value, is_only_copy) if isinstance(value.node, Fun) else None
    draft = Draft()
    for use in uses:
        if callee and (call := call_of(use)):
            draft.change(call, partial(callee.applied, call))
        else:
            draft.put(use, fitted(value.node if is_only_copy else copy(value.node), use))
    if len(uses) == len(every_use):
        draft.remove(binding)
    return draft.finished(program.root)
