"""Compiles a program and runs it."""

import sys
from _thread import allocate_lock
from collections import Counter
from collections.abc import Callable
from types import FunctionType, TracebackType
from typing import Any

from lanthorn.analysis.program import Program
from lanthorn.analysis.scopes import Resolution
from lanthorn.cpython import allow_deep_recursion, collector_paused, recursion_limit
from lanthorn.diagnostic import LanthornError
from lanthorn.runtime import errors, support
from lanthorn.runtime.compiler import Compiled, compile_program
from lanthorn.runtime.errors import MAX_CALL_DEPTH, Failed, Fault
from lanthorn.runtime.values import FUNCTION, Value
from lanthorn.runtime.writer import Places
from lanthorn.syntax.tree import Binder, Call, Expr, Node

_ROOMY_STACK = 1 << 20
_OWN_FRAMES = 100  # CPython 3.11 also counts calls made through C, which `_depth` cannot see.

# The recursion limit and the collector's switch belong to the whole process.
_one_at_a_time = allocate_lock()


def evaluate(
    program: Program, root: Expr | None = None, outer_values: dict[Binder, int] | None = None
) -> Value:
    """The program's value, or that of `root`, a rewrite of it. Raises LanthornError.

    Names may hold `$`: for a user's text, call `require_no_errors` first. `outer_values` is given the
    numbers and booleans that the `let`s around the whole program bind.
    """
    root = root or program.root
    allow_deep_recursion()
    try:
        return evaluate_tree(root, errors.runnable(program, root), outer_values)
    except Failed as failed:
        raise LanthornError(failed.diagnostic(program.starts)) from None


def evaluate_tree(root: Expr, resolution: Resolution, outer_values: dict[Binder, int] | None = None) -> Value:
    """For a well-scoped tree, wherever its parts come from. Raises Failed."""
    with _one_at_a_time, collector_paused():
        return _run(compile_program(root, resolution), root, outer_values)


def _run(compiled: Compiled, root: Expr, outer_values: dict[Binder, int] | None) -> Value:
    names: dict[str, Any] = {**support.NAMES, **compiled.constants}
    for module in compiled.modules:
        exec(module, names)
    # Each function may also have one tail call on the stack.
    frames = MAX_CALL_DEPTH * compiled.frames_per_call + compiled.functions
    try:
        with recursion_limit(_depth() + frames + _OWN_FRAMES):
            value = _with_roomy_stack(names["f0"])
        return value if isinstance(value, int) else FUNCTION
    except (support.Failure, RecursionError) as failure:
        path = _path(failure.__traceback__, compiled.places) or [root]
        if isinstance(failure, RecursionError):
            del path[MAX_CALL_DEPTH + 1 :]  # Inlined calls take no frame, so the run went on past the limit.
        *calls, node = path
        fault = _fault(failure, node)
        _release_traceback(failure)
    except (MemoryError, SystemError):  # CPython 3.11 raises the second when it has no room for a frame.
        calls, fault = [], None
    finally:
        if outer_values is not None:
            for binder, name in compiled.globals.items():
                if isinstance(names.get(name), int):
                    outer_values[binder] = names[name]
        names.clear()
    # Only now are the frames freed, and with them the memory.
    raise Failed(fault or errors.out_of_memory(root), Counter(reversed(calls)))


def _release_traceback(failure: Exception) -> None:
    """One frame at a time, innermost first. Freeing the chain at once recurses in C, and a browser cannot."""
    entries = []
    entry, failure.__traceback__ = failure.__traceback__, None
    while entry:
        entries.append(entry)
        entry.tb_next, entry = None, entry.tb_next
    while entries:
        entries.pop()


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


def _fault(failure: Exception, node: Node) -> Fault:
    if isinstance(failure, RecursionError):
        return errors.too_deep(node)
    value = failure.args[0]
    if isinstance(failure, support.NotNumber):
        return errors.not_a_number(node, value)
    if isinstance(failure, support.NotBoolean):
        return errors.not_a_boolean(node, value)
    assert isinstance(node, Call)
    if isinstance(failure, support.BadOperand):
        return errors.bad_operand(node.args[failure.args[1]], value, failure.args[2])
    if isinstance(value, tuple):
        return errors.wrong_count(node, value[1])
    return errors.not_a_function(node, value)


def _path(traceback: TracebackType | None, places: Places) -> list[Node]:
    """The unfinished calls, outermost first, and then the expression that failed."""
    path: list[Node] = []
    # Finding a line takes time in proportion to the code.
    known: dict[tuple[int, int], tuple[Node, ...]] = {}
    while traceback:
        code = traceback.tb_frame.f_code
        place = id(code), traceback.tb_lasti
        if place not in known:
            known[place] = places.get(code.co_filename, {}).get(traceback.tb_lineno, ())
        path += known[place]
        traceback = traceback.tb_next
    return path
