"""Lanthorn to Python: a definition for each function, or for each loop of functions.

None of the user's text is in the Python. Parameters are p0, p1, …, other locals v0, …, globals g0, …,
functions f0, …, their closures, when empty, c0, …, long numbers k0, … and built-ins b0, …. The running
function's closure is `e`, and `s` says which function of a loop is next.
"""

from types import CodeType
from typing import NamedTuple

from lanthorn.analysis.scopes import Resolution
from lanthorn.runtime.body import RETURN, Body, Context, bounced_call
from lanthorn.runtime.flow import Function
from lanthorn.runtime.plan import Plan
from lanthorn.runtime.writer import Places, Writer
from lanthorn.syntax.tree import Binder, Expr

_BINDINGS_IN_A_PART = 500


class Compiled(NamedTuple):
    """Run in order, with the constants as globals, the modules define the program as `f0`."""

    modules: list[CodeType]
    constants: dict[str, int]
    places: Places
    globals: dict[Binder, str]
    functions: int
    frames_per_call: int  # At most.


def compile_program(root: Expr, resolution: Resolution) -> Compiled:
    plan, out = Plan(root, resolution), Writer()
    for loop in plan.calls.loops:
        if loop[0] is not plan.flow.main:
            _define(plan, out, loop)
    _define_main(plan, out)
    if plan.needs_resume:
        _define_resume(plan, out)
    out.end_definition(is_last=True)
    functions, frames = len(plan.flow.reached), 1 + plan.needs_resume
    return Compiled(out.modules, out.constants, out.places, plan.closures.globals, functions, frames)


def _define_main(plan: Plan, out: Writer) -> None:
    """Most large programs are one long `let`, so that is bound in parts, which are compiled separately."""
    flow = plan.flow
    body = Body(plan, out, flow.main, "e", (), Context(flow.main))
    parts = range(0, len(flow.outer_values), _BINDINGS_IN_A_PART)
    out.live = 0
    for first in parts:
        out.line(f"def part{first}():")
        out.indent = 1
        for binding in flow.outer_values[first : first + _BINDINGS_IN_A_PART]:
            body.bind(binding)
        out.end_definition()
    out.line("def f0():")
    out.indent = 1
    for first in parts:
        out.line(f"part{first}()")
    body.put(flow.core, RETURN)
    out.end_definition()


def _define(plan: Plan, out: Writer, loop: list[Function]) -> None:
    is_shared = len(loop) > 1
    params = ["e"] * (loop[0] in plan.calls.takes_closure)
    params += _parameters(max([len(member.params) for member in loop])) + ["s"] * is_shared
    name = "loop" if is_shared else f"f{loop[0].number}"
    out.line(f"def {name}({', '.join(params)}):")
    out.indent = 1
    if is_shared or plan.calls.jumps_or_bounces(loop[0]):
        out.line("while True:")
        out.indent = 2
    _write_bodies(plan, out, loop, 0, len(loop))
    out.indent = 0
    for index, member in enumerate(loop):
        if is_shared:
            out.line(f"f{member.number} = entry(loop, {index})")
        if plan.closures.of[member].is_empty:
            out.line(f"c{member.number} = f{member.number}, {len(member.params)}")
    out.end_definition()


def _write_bodies(plan: Plan, out: Writer, loop: list[Function], first: int, end: int) -> None:
    """A binary search on `s`, with a body at each leaf."""
    while end - first > 1:
        middle = (first + end) // 2
        out.line(f"if s < {middle}:")
        out.indent += 1
        _write_bodies(plan, out, loop, first, middle)
        out.indent -= 1
        first = middle
    function = loop[first]
    out.live = 0
    body = Body(plan, out, function, "e", _parameters(len(function.params)), Context(function))
    body.put(function.body, RETURN)


def _parameters(count: int) -> list[str]:
    return [f"p{index}" for index in range(count)]


def _define_resume(plan: Plan, out: Writer) -> None:
    """A call with `*` would recurse through C, so each number of arguments is spelled out."""
    out.line("def resume(b):")
    out.line(" while type(b) is list:")
    for width in sorted(plan.calls.all_widths):
        out.line(f"  if len(b) == {width + 1}: b = {bounced_call('b', width)}; continue")
    out.line(" return b")
