"""Drops a parameter that always receives the same variable or number, and uses that instead.

fun(k) ->                                         fun(k) ->
  letrec                                            letrec
    go = fun(step, n) -> go(step, add(n, step))       go = fun(n) -> go(add(n, k))
  in                                                in
    go(k, 0)                                          go(0)

An argument that is itself a parameter is followed back to its calls, so the value may go round a recursion.
"""

from collections.abc import Iterator
from functools import partial
from itertools import islice

from lanthorn.analysis.lookup import binding_of, lookup, uses
from lanthorn.analysis.program import Program
from lanthorn.analysis.site import Site
from lanthorn.diagnostic import Span, counted
from lanthorn.refactor.support.cursor import binder_at, quoted
from lanthorn.refactor.support.offer import Offer, Refusal, Rewrite, offer, require_room
from lanthorn.refactor.support.queries import argument_count, call_of, parent_of
from lanthorn.refactor.support.tree_editor import TreeEditor
from lanthorn.syntax.rewriting import rebuild
from lanthorn.syntax.tree import Binding, Expr, Node, Num
from lanthorn.transform.function_forms import in_place_of, passed_text

KIND = "refactor.inline.parameter"

_MOST_USES = 200  # More could not be checked at each move of the cursor.
_TOO_MANY = f"More than {_MOST_USES} uses would need checking. `lanthorn drop` has no such limit."


def offers(program: Program, span: Span) -> list[Offer]:
    param = binder_at(program, span)
    if not param or binding_of(param):
        return []
    fun = parent_of(param)
    region = parent_of(fun.parent) if _name_of(fun) and fun.parent else fun
    return offer(
        program, region, KIND, f"Drop parameter {quoted(param.name)}", partial(_plan, program, param)
    )


def _plan(program: Program, param: Site) -> Rewrite:
    fun = parent_of(param)
    binder = _name_of(fun)
    if not binder:
        raise Refusal("The function has no name, so its calls are not known.")
    passed = _ArgumentFinder(fun).only_source(param)
    if isinstance(passed, Num):
        found = list(islice(uses(param), _MOST_USES + 1))
        if any(map(call_of, found)):
            raise Refusal(f"It is called, and {quoted(passed.digits)} cannot stand there: only a name can.")
        if len(found) > _MOST_USES:
            raise Refusal(_TOO_MANY)
    growth = passed.width - param.node.width
    require_room(program, 0, max(growth, 0) * program.text.count(param.name, fun.start, fun.end))
    return partial(_drop, program, binder, param, passed)


def _name_of(fun: Site) -> Site | None:
    return fun.parent.child(0) if fun.parent and isinstance(fun.parent.node, Binding) else None


class _ArgumentFinder:
    """Finds what a parameter receives, in terms of what is in scope where its function is defined."""

    def __init__(self, definition: Site) -> None:
        self._definition = definition
        self._calls_left = _MOST_USES

    def only_source(self, param: Site) -> Node:
        found: dict[str, Node] = {}
        seen = {param.node}
        pending = [self._arguments(param)]
        for arguments in pending:
            for argument in arguments:
                node = argument.node
                if not (text := passed_text(node)):
                    raise Refusal("It receives an expression that is not a name or a number.")
                if isinstance(node, Num) or not (binder := self._out_of_reach(argument)):
                    found.setdefault(text, node)
                elif binder.node not in seen:
                    seen.add(binder.node)
                    pending.append(self._passed_on(binder))
                if len(found) > 1:
                    raise Refusal(f"It receives both {' and '.join(map(quoted, found))}.")
        if not found:
            raise Refusal("Nothing calls the function with a value for it.")
        return found.popitem()[1]

    def _out_of_reach(self, argument: Site) -> Site | None:
        """The binder of a variable, unless the definition sees it too."""
        binder = lookup(argument, argument.name)
        there = binder and lookup(self._definition, argument.name)
        return None if binder and there and there.node is binder.node else binder

    def _passed_on(self, binder: Site) -> Iterator[Site]:
        if binding_of(binder) or not _name_of(parent_of(binder)):
            name = quoted(binder.name)
            raise Refusal(f"It receives {name}, which is not in scope where the function is defined.")
        return self._arguments(binder)

    def _arguments(self, param: Site) -> Iterator[Site]:
        fun = parent_of(param)
        binder = parent_of(fun).child(0)
        for use in uses(binder):
            call = call_of(use)
            if not call:
                raise Refusal(f"{quoted(binder.name)} is used as a value, so not all of its calls are known.")
            if argument_count(call) != len(fun.node.offsets) - 1:
                raise Refusal(
                    f"A call of {quoted(binder.name)} has {counted(argument_count(call), 'argument')}."
                )
            self._calls_left -= 1
            if self._calls_left < 0:
                raise Refusal(_TOO_MANY)
            yield call.child(param.index + 1)


def _drop(program: Program, binder: Site, param: Site, passed: Node) -> Expr:
    editor = TreeEditor()
    for use in uses(param):
        editor.put(use, in_place_of(use.node, passed_text(passed)))
    for use in uses(binder):
        editor.change(parent_of(use), partial(_without_child, param.index + 1))
    editor.change(parent_of(param), partial(_without_child, param.index))
    return editor.finished(program.root)


def _without_child(index: int, node: Node) -> Node:
    children = node.children()
    return rebuild(node, [*children[:index], *children[index + 1 :]])
