"""Compiles a program and runs it."""

import gc
import sys
from _thread import allocate_lock
from collections import Counter
from collections.abc import Callable
from types import CodeType, FunctionType, TracebackType
from typing import Any

from lanthorn.analysis.program import Program
from lanthorn.runtime import errors, support
from lanthorn.runtime.compiler import Compiler
from lanthorn.runtime.errors import MAX_CALL_DEPTH, Fault
from lanthorn.runtime.values import FUNCTION, Value
from lanthorn.syntax.limits import allow_deep_recursion
from lanthorn.syntax.tree import Call, Expr, Node

Places = dict[str, dict[int, Node]]

_ROOMY_STACK = 1 << 20

# The recursion limit and the collector's switch belong to the whole process.
_one_at_a_time = allocate_lock()


def evaluate(program: Program, root: Expr | None = None) -> Value:
    """The program's value, or that of `root`, a rewrite of it. Raises LanthornError.

    Names may hold `$`: for a user's text, call `require_no_errors` first.
    """
    root = root or program.root
    allow_deep_recursion()
    with _one_at_a_time:
        limit, collecting = sys.getrecursionlimit(), gc.isenabled()
        gc.disable()  # Lanthorn's values hold no cycles.
        try:
            return _compile_and_run(program, root, limit)
        finally:
            sys.setrecursionlimit(limit)
            if collecting:
                gc.enable()


def _compile_and_run(program: Program, root: Expr, limit: int) -> Value:
    compiler = Compiler(root, errors.runnable(program, root))
    names: dict[str, Any] = {**support.NAMES, **compiler.constants}
    for module in compiler.out.modules:
        exec(module, names)
    # Besides a frame for each call, there may be one of `resume`, and one tail call from each function.
    frames = MAX_CALL_DEPTH * (1 + compiler.needs_resume) + len(compiler.flow.reached) + _depth()
    places = compiler.out.places
    del compiler
    sys.setrecursionlimit(frames)
    try:
        value = _with_roomy_stack(names["f0"])
    except (support.Failure, RecursionError, MemoryError) as failure:
        names.clear()
        fault, calls = _explain(failure, places, root)
    else:
        return value if isinstance(value, int) else FUNCTION
    finally:
        names.clear()
    sys.setrecursionlimit(limit)
    raise errors.error_in(program, fault, calls)


def _depth() -> int:
    depth, frame = 1, sys._getframe()
    while frame.f_back:
        depth, frame = depth + 1, frame.f_back
    return depth


def _with_roomy_stack(function: Callable[[], object]) -> object:
    """CPython maps memory for frames 16 KB at a time, and unmaps each piece as soon as it is left.

    A recursion that goes up and down spends most of its time on that. One frame that claims a large
    stack, which it never touches, gets a piece with as much again to spare.
    """
    code = (lambda run: run()).__code__.replace(co_stacksize=_ROOMY_STACK)
    return FunctionType(code, {})(function)


def _explain(failure: Exception, places: Places, root: Node) -> tuple[Fault, dict[Node, int]]:
    traceback, failure.__traceback__ = failure.__traceback__, None
    path = _path(traceback, places)
    node = path.pop() if path else root
    calls = Counter(reversed(path))
    if isinstance(failure, RecursionError):
        return errors.too_deep(node), calls
    if isinstance(failure, MemoryError):
        return errors.out_of_memory(node), calls
    value = failure.args[0]
    if isinstance(failure, support.NotNumber):
        return errors.not_a_number(node, value), calls
    if isinstance(failure, support.NotBoolean):
        return errors.not_a_boolean(node, value), calls
    assert isinstance(node, Call)
    if isinstance(failure, support.BadOperand):
        return errors.not_a_number(node.args[failure.args[1]], value), calls
    if isinstance(value, tuple):
        return errors.wrong_count(node, value[1]), calls
    return errors.not_a_function(node, value), calls


def _path(traceback: TracebackType | None, places: Places) -> list[Node]:
    """The expression that each frame was at, outermost first."""
    path = []
    known: dict[tuple[int, int], Node | None] = {}  # Finding a line takes time in proportion to the code.
    while traceback:
        code: CodeType = traceback.tb_frame.f_code
        place = id(code), traceback.tb_lasti
        if place not in known:
            known[place] = places.get(code.co_filename, {}).get(traceback.tb_lineno)
        if node := known[place]:
            path.append(node)
        traceback = traceback.tb_next
    return path
