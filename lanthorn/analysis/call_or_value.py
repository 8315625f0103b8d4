"""Guesses whether a function's name, as it is typed, starts a call or stands for the function itself.

There are no types to ask, and programs keep their data in closures, so the guess rests on how names are
already used. Where that leaves doubt it says no call: a `(` is easier to add than a pair is to remove.
"""

import re
from itertools import islice

from lanthorn.analysis.cursor import open_calls
from lanthorn.analysis.lookup import binding_of, function_of, lookup, uses
from lanthorn.analysis.program import Program
from lanthorn.analysis.site import Site
from lanthorn.syntax.builtins import BUILTINS
from lanthorn.syntax.tree import Call, Fun, Node, Var

# A list of parameters, to be passed over; or a name, with the `(` or `=` after it.
_MENTION = re.compile(r"\bfun\s*\([^()]*\)|([^\W\d]\w*)\s*([(=]?)")
_REST_OF_A_CALLEE = re.compile(r"\w|\s*\(")

_NEARBY = 10_000  # Characters on each side of the cursor that are read for mentions.
_MOST_PARAMETERS, _MOST_USES = 8, 20  # How far an argument is followed.


class CallOrValue:
    """For the word being typed from `start` to `cursor`."""

    def __init__(self, program: Program, start: int, cursor: int) -> None:
        text = program.text
        self._may_add_parentheses = not _REST_OF_A_CALLEE.match(text, cursor)
        before, after = text[max(start - _NEARBY, 0) : start], text[cursor : cursor + _NEARBY]
        mentions = set(_MENTION.findall(f"{before} 0 {after}"))
        self._called = {name for name, following in mentions if following == "("}
        self._passed = {name for name, following in mentions if not following}

        self._wanted_counts: set[int] = set()  # The argument being typed will be called with so many.
        self._wants_data = False  # It will be given a `fun`, as a list is to take it apart.
        self._is_handed_on = False  # It reaches a function of which nothing is known.
        if before.rstrip().endswith(("(", ",")):
            for callee, index in islice(open_calls(program, start), 1):
                self._follow_argument(callee, index)

    def is_call(self, name: str, count: int, fun: Fun | None) -> bool:
        """For a function of `count` parameters. `fun` is None for a built-in."""
        if not self._may_add_parentheses:
            return False
        if fun and isinstance(fun.body, Fun) and len(fun.body.params) in self._wanted_counts:
            return True  # Its result is what is wanted, as with `cons` where a list is.
        if count in self._wanted_counts:
            # It would fit by itself. But where a list is wanted, `merge` is to be called, unlike `nil`.
            is_only_called = not fun or (name in self._called and not _uses_a_case(fun))
            return self._wants_data and is_only_called and name not in self._passed
        if not fun or name in self._called:
            return True
        return not (self._is_handed_on or name in self._passed or _is_constant(fun))

    def _follow_argument(self, first_callee: Site, first_index: int) -> None:
        """Through each function that passes it to another."""
        pending = [(first_callee, first_index)]
        followed: set[Node] = set()
        for callee, index in pending:
            binder = lookup(callee, callee.name)
            binding, fun = binder and binding_of(binder), binder and function_of(binder)
            if not binding or not fun:
                self._is_handed_on |= callee.name not in BUILTINS
            elif index < len(fun.params) and fun.params[index] not in followed:
                followed.add(fun.params[index])
                for use in islice(uses(binding.child(1).child(index)), _MOST_USES):
                    call = use.parent
                    if call and isinstance(call.node, Call) and not use.index:
                        self._wanted_counts.add(len(call.node.args))
                        self._wants_data |= any([isinstance(arg, Fun) for arg in call.node.args])
                    elif call and isinstance(call.node, Call) and len(followed) < _MOST_PARAMETERS:
                        pending.append((call.child(0), use.index - 1))


def _uses_a_case(fun: Fun) -> bool:
    """Whether it gives one of its parameters, or what one of them returns."""
    result = fun.body.callee if isinstance(fun.body, Call) else fun.body
    return isinstance(result, Var) and result.name in [each.name for each in fun.params]


def _is_constant(fun: Fun) -> bool:
    """Whether it only picks one of several parameters, as `nil = fun(onNil, onCons) -> onNil()` does."""
    has_arguments = isinstance(fun.body, Call) and bool(fun.body.args)
    return len(fun.params) > 1 and _uses_a_case(fun) and not has_arguments
