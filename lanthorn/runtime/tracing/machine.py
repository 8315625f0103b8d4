"""Takes a state to a later one. It shares no code with the compiler."""

from collections import Counter
from collections.abc import Container, Mapping
from typing import Any

from lanthorn.runtime import errors
from lanthorn.runtime.errors import MAX_CALL_DEPTH, MAX_TRACED_BITS, Failed, Fault
from lanthorn.runtime.primitives import OPERATION_OF
from lanthorn.runtime.tracing.code import (
    ACTIVE_CALL,
    AT_TOP,
    BIND,
    CALL,
    CONSTANT,
    FUN,
    IF,
    NAME,
    Code,
    Loaded,
)
from lanthorn.runtime.tracing.state import END, ENTER, FAILED, REDUCE, RETURN, Closure, Scope, State
from lanthorn.syntax.tree import Call, If

SLICE = 5_000  # Moves. They take a millisecond or two.

_SLOW_BITS = 4_000
_MOVES_KEEPING_ARGUMENTS = 1_000_000
_NOTHING: frozenset[Code] = frozenset()


class Everything:
    def __contains__(self, code: object) -> bool:
        return True


EVERYTHING = Everything()


class Tally:
    """What a run has done so far, for those who want it counted."""

    __slots__ = ("deepest", "entries", "widest")

    def __init__(self, loaded: Loaded) -> None:
        self.entries = [0] * len(loaded.codes)  # How often each code was entered, by its index.
        self.deepest = 0  # The most calls that were unfinished at once.
        self.widest = 0  # The bits of the longest product that was slow to work out.


def run(
    state: State,
    moves: int = SLICE,
    entering: Container[Code] = _NOTHING,
    reducing: Container[Code] = _NOTHING,
    floor: int = -1,
    tally: Tally | None = None,
) -> State:
    """Makes at least one move, unless the run is over, and at most `moves`. It never takes long.

    It stops early on coming to enter or to reduce one of the given codes, on a return to a depth of `floor`
    or less, and after slow arithmetic.

    This is one loop over locals because the debugger's speed is the speed of this function.
    """
    if state.phase >= END:
        return state
    values: Any
    value: Any
    frames: Any
    time, steps, phase, code, scope, values, frames, depth, returned, numbers, top = state
    last = time + moves
    counts: dict[str, int] | None = None  # A copy of `numbers`, once it must change.
    while time < last:
        time += 1
        kind = code.kind
        following = None
        if phase == ENTER:
            if tally:
                tally.entries[code.index] += 1
            if kind == NAME:
                hops = code.hops
                holder = top if hops == AT_TOP else scope
                while hops > 0:
                    holder, hops = holder[0], hops - 1
                value = holder[code.slot]
            elif kind == CONSTANT:
                value = code.value
            elif code.parts:
                frames = code, scope, (), frames
                following = code.parts[0]
            elif kind == FUN:
                value = Closure(code.functions[0], _kept(code, scope, time) if code.unused else scope, steps)
            else:
                phase, values = REDUCE, ()
                if code in reducing:
                    break
                continue
        elif phase == RETURN:
            value = values[0]
        elif kind == CALL:
            name = code.callee
            if name.kind == CONSTANT:
                callee = name.value
            else:
                hops = name.hops
                holder = top if hops == AT_TOP else scope
                while hops > 0:
                    holder, hops = holder[0], hops - 1
                callee = holder[name.slot]
            if type(callee) is Closure:
                routine = callee.routine
                if len(values) != len(routine.params):
                    phase = FAILED
                    break
                if frames and frames[0].kind == ACTIVE_CALL:
                    site, holder, tail, frames = frames
                    frames = site, holder, (tail[0] + 1 if tail else 1, code), frames
                elif depth < MAX_CALL_DEPTH:
                    frames = code.active, scope, None, frames
                    depth += 1
                    if tally and depth > tally.deepest:
                        tally.deepest = depth
                else:
                    phase = FAILED
                    break
                scope = [callee.scope, *values, *routine.blanks]
                returned, following = None, routine.body
            elif type(callee) is not str or len(values) != 2:
                phase = FAILED
                break
            else:
                left, right = values
                meaning, left_type, right_type, _, _ = OPERATION_OF[callee]
                if (left_type and type(left) is not left_type) or (
                    right_type and type(right) is not right_type
                ):
                    phase = FAILED
                    break
                # Only a product can grow so fast that a few steps take hours.
                if callee == "mul" and (bits := left.bit_length() + right.bit_length()) > _SLOW_BITS:
                    if bits > MAX_TRACED_BITS:
                        phase = FAILED
                        break
                    if tally:
                        tally.widest = max(tally.widest, bits)
                    last = time
                value = meaning(left, right)
            steps += 1
        elif kind == IF:
            if type(values[0]) is not bool:
                phase = FAILED
                break
            steps += 1
            following = code.then if values[0] else code.otherwise
        elif kind == BIND:
            if values:
                scope[code.variables[0].slot] = values[0]
            else:
                numbers = counts = counts or dict(numbers)
                _bind_functions(code, scope, time, steps + 1, counts)
            steps += 1
            following = code.then
        else:
            value = values[0]

        if following:
            phase, code = ENTER, following
        elif not frames:
            phase, values = END, (value,)
            break
        else:
            code, scope, values, frames = frames
            if code.kind == ACTIVE_CALL:
                phase, values, returned = RETURN, (value,), (code, value)
                depth -= 1
                if depth <= floor:
                    break
                continue
            values += (value,)
            if len(values) >= len(code.parts):
                phase = REDUCE
                if code in reducing:
                    break
                continue
            frames = code, scope, values, frames
            phase, code = ENTER, code.parts[len(values)]
        if code in entering:
            break
    return State(time, steps, phase, code, scope, values, frames, depth, returned, numbers, top)


def _kept(code: Code, scope: Scope, time: int) -> Scope:
    """The scope for the closures that a code makes. It keeps all that it can, for a debugger to look at.

    But it lets go of inner functions that they have no use for, or a loop that passes a new one each time
    would keep them all. Early in a run, a function's result keeps these too, to be written as its call.
    """
    if time < _MOVES_KEEPING_ARGUMENTS and any([function.maker for function in code.functions]):
        return scope
    kept = scope
    for slot in code.unused:
        if type(scope[slot]) is Closure and scope[slot].routine.level > 1:
            kept = list(scope) if kept is scope else kept
            kept[slot] = None
    return kept


def _bind_functions(code: Code, scope: Scope, time: int, step: int, counts: dict[str, int]) -> None:
    kept = _kept(code, scope, time) if code.unused else scope
    for variable, routine in zip(code.variables, code.functions, strict=True):
        number = 0
        if not variable.is_unique:
            number = counts[variable.name] = counts.get(variable.name, 0) + 1
        scope[variable.slot] = kept[variable.slot] = Closure(routine, kept, step, number)


def next_reduction(state: State) -> State:
    """The next state in which one is about to be made, or else the last."""
    state = run(state, reducing=EVERYTHING)
    while state.phase != REDUCE and not state.is_over:
        state = run(state, reducing=EVERYTHING)
    return state


def fault_of(state: State) -> Fault:
    """Why a state is FAILED."""
    node, values = state.code.node, state.values
    if isinstance(node, If):
        return errors.not_a_boolean(node.test, values[0])
    assert isinstance(node, Call)
    callee = state.callee()
    if isinstance(callee, int):
        return errors.not_a_function(node, callee)
    wanted = len(callee.routine.params) if isinstance(callee, Closure) else 2
    if len(values) != wanted:
        return errors.wrong_count(node, wanted)
    if isinstance(callee, Closure):
        return errors.too_deep(node)
    operation = OPERATION_OF[callee]
    for operand, value, needed in zip(node.args, values, (operation.left, operation.right), strict=True):
        if needed and type(value) is not needed:
            return errors.bad_operand(operand, value, needed)
    return errors.too_long_to_trace(node)


def failure_of(state: State) -> Failed:
    calls: Mapping[Any, int] = Counter(
        [(tail[1] if tail else site).node for site, _, tail, _ in state.calls()]
    )
    return Failed(fault_of(state), calls)
