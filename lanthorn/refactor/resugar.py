"""Turns a `let` in the shape that `passing` gives back into its `letrec`, whatever its names.

let                                                                   letrec
  f_0 = fun(x, f_1) -> let f = fun(x_1) -> f_1(x_1, f_1) in f(x)        f = fun(x) -> f(x)
  f = fun(x) -> f_0(x, f_0)                                           in
in                                                                      f(1)
  f(1)
"""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from lanthorn.analysis.program import Program
from lanthorn.analysis.scopes import is_function
from lanthorn.analysis.site import Site
from lanthorn.analysis.summary import summarize
from lanthorn.diagnostic import Span
from lanthorn.refactor.support.cursor import is_on_keyword
from lanthorn.refactor.support.offer import Offer, error_in_bindings, refused, replace
from lanthorn.syntax.rewriting import kept, made_for
from lanthorn.syntax.tree import Binder, Binding, Call, Expr, Fun, Let, Var

KIND, TITLE = "refactor.rewrite.resugar", "Resugar to letrec"


class _Function(NamedTuple):
    """`passing` makes two of each: a worker, `f_0`, and the wrapper `f` that hands it the group."""

    worker: Binding
    wrapper: Binding
    params: Sequence[Binder]
    passed: Sequence[str]  # The worker's extra parameters.
    body: Expr


def offers(program: Program, span: Span) -> list[Offer]:
    for site in program.site.at(span.start).outward():
        let = site.node
        if isinstance(let, Let) and site.start <= span.start <= site.end and (functions := _recognised(let)):
            # A preview pasted into a file has `$` names, and they go.
            if reason := error_in_bindings(program, site, ["dollar-name"]) or _direct_use(let, functions):
                found = refused(KIND, TITLE, reason)
            else:
                found = Offer(KIND, TITLE, partial(_rewrite, site, let, functions))
            return [found._replace(only_if_asked=not is_on_keyword(site, span))]
    return []


def _recognised(let: Let) -> list[_Function]:
    """Empty unless the `let` ends in n workers and their n wrappers."""
    last = let.bindings[-1].value if let.bindings and not let.recursive else None
    if not isinstance(last, Fun) or not isinstance(last.body, Call):
        return []
    count = len(last.body.args) - len(last.params)
    if not 0 < 2 * count <= len(let.bindings):
        return []
    workers, wrappers = let.bindings[-2 * count : -count], let.bindings[-count:]
    worker_names = [worker.name for worker in workers]
    arities = [len(wrapper.value.params) if isinstance(wrapper.value, Fun) else 0 for wrapper in wrappers]
    functions = []
    for worker, wrapper, arity in zip(workers, wrappers, arities, strict=True):
        fun = worker.value
        if not _forwards(wrapper, arity, worker.name, worker_names):
            return []
        if not isinstance(fun, Fun) or len(fun.params) != arity + count:
            return []
        inner, passed = fun.body, [param.name for param in fun.params[arity:]]
        if not isinstance(inner, Let) or inner.recursive or len(inner.bindings) != count:
            return []
        for rebinding, outer, its_arity, callee in zip(
            inner.bindings, wrappers, arities, passed, strict=True
        ):
            if rebinding.name != outer.name or not _forwards(rebinding, its_arity, callee, passed):
                return []
        functions.append(_Function(worker, wrapper, fun.params[:arity], passed, inner.body))
    return functions


def _forwards(binding: Binding, arity: int, callee: str, group: Sequence[str]) -> bool:
    """Whether it is `fun(params) -> callee(params, group)`."""
    fun = binding.value
    if not isinstance(fun, Fun) or len(fun.params) != arity or not isinstance(fun.body, Call):
        return False
    args = [arg.name if isinstance(arg, Var) else None for arg in fun.body.args]
    return fun.body.callee.name == callee and args == [*[param.name for param in fun.params], *group]


def _direct_use(let: Let, functions: Sequence[_Function]) -> str:
    """A refusal, if other code uses a worker or an extra parameter: the `letrec` has neither."""
    workers = [function.worker.name for function in functions]
    # A function sees only the workers before it, and may bind a later one's name for itself.
    users = [(one.body, [*workers[:at], *one.passed]) for at, one in enumerate(functions)]
    for code, hidden in [*users, (let.body, workers)]:
        used = summarize(code).used
        for name in hidden:
            if name in used:
                return f"`{name}` is used directly, and a `letrec` would not have it."
    return ""


def _rewrite(site: Site, let: Let, functions: Sequence[_Function]) -> Expr:
    earlier = let.bindings[: -2 * len(functions)]
    bindings = [
        Binding(one.wrapper.binder, Fun(one.params, one.body, made_for(one.worker)), kept(one.worker))
        for one in functions
    ]
    if any(is_function(binding) for binding in earlier):
        # In the `letrec` these would join the group, and see other names than they do now.
        return replace(site, Let(False, earlier, Let(True, bindings, let.body, made_for(let)), kept(let)))
    return replace(site, Let(True, [*earlier, *bindings], let.body, kept(let)))
