"""Chris Pressey's strategy: each function is passed all the functions of its group.

letrec                         let
  f = fun(x) -> f(x)             f$0 = fun(x, f$1) ->
in                                 let f = fun(x$1) -> f$1(x$1, f$1) in f(x)
  f(1)                           f = fun(x) -> f$0(x, f$0)
                               in
                                 f(1)
"""

from collections.abc import Sequence

from lanthorn.printing.verbatim import Verbatim
from lanthorn.syntax.rewriting import kept, made_for
from lanthorn.syntax.tree import Binding, Call, Fun, Let
from lanthorn.transform.desugar.group import (
    SMALLEST_FOLDED,
    Function,
    Group,
    Layer,
    Rule,
    Stage,
    Strategy,
    likewise,
)
from lanthorn.transform.desugar.names import Name, Names
from lanthorn.transform.desugar.outline import Outline, Size
from lanthorn.transform.steps import Interest, Step, listed

SPLIT, _PASS, _REBIND, TIED = 1, 2, 3, 4

_MOST_AS_NODES = 12  # A longer list of workers is `Verbatim` where it can be.


class Knot:
    """Functions that are passed to one another. They are known by their place in `functions`."""

    def __init__(self, let: Let, functions: Sequence[Function], names: Names) -> None:
        self._let = let
        self._names = names
        self.functions = functions
        kind = "worker" if len(functions) >= SMALLEST_FOLDED else ""
        self.workers = [_worker_name(function, names, kind) for function in functions]
        self.passed = [_passed_name(function, names, kind) for function in functions]
        self._forwarded = [forwarded_parameters(function, names) for function in functions]
        self.all_workers, self.all_passed = self.workers, self.passed
        if names.print_only and len(functions) > _MOST_AS_NODES:
            self.all_workers = self._verbatim(self.workers, "with their extra parameters")
            self.all_passed = self._verbatim(self.passed, "as parameters, so that each can call the others")

    def _verbatim(self, names: Sequence[Name], role: str) -> list[Name]:
        note = f"The functions {listed([function.name for function in self.functions])}, {role}."
        return [Name(Verbatim([name.text for name in names]), self._let, note, "worker")]

    def worker(self, at: int, rebindings: Sequence[Binding], is_passed: bool = True) -> Binding:
        """The user's function with its extra parameters."""
        binding, fun = self.functions[at]
        if is_passed:
            body = Let(False, rebindings, fun.body, made_for(fun)) if rebindings else fun.body
            fun = Fun([*fun.params, *[name.binder() for name in self.all_passed]], body, kept(fun))
        return Binding(self.workers[at].binder(), fun, kept(binding))

    def rebinding(self, at: int) -> Binding:
        name = self.functions[at].name
        note = f"`{name}`, for code inside the group: it passes the group on to `{self.passed[at].text}`."
        return self._forwarder(at, "rebinding", note, self._forwarded[at], self.passed[at], self.all_passed)

    def wrapper(self, at: int, is_passed: bool = True) -> Binding:
        function = self.functions[at]
        worker = self.workers[at]
        note = f"`{function.name}`, for code outside the group: it passes the group to `{worker.text}`."
        if not is_passed:
            note = f"`{function.name}`, now a wrapper that only calls `{worker.text}`."
        params = [Name(param.name, param) for param in function.fun.params]
        return self._forwarder(at, "wrapper", note, params, worker, self.all_workers if is_passed else ())

    def _forwarder(
        self, at: int, kind: str, note: str, params: Sequence[Name], callee: Name, group: Sequence[Name]
    ) -> Binding:
        binding = self.functions[at].binding
        origin = made_for(binding)
        call = Call(callee.var(), [name.var() for name in (*params, *group)], origin)
        fun = Fun([param.binder() for param in params], call, origin)
        if len(self.functions) >= SMALLEST_FOLDED:
            origin = made_for(binding, kind=kind)
        return Binding(self._names.noted(binding.name, binding.binder, note).binder(), fun, origin)

    def layers(self, rebound: Sequence[Sequence[int]], rule: int) -> list[Layer]:
        """`rebound` says which functions each one rebinds."""
        workers = [
            self.worker(
                at, [self.rebinding(other) for other in others] if rule >= _REBIND else [], rule >= _PASS
            )
            for at, others in enumerate(rebound)
        ]
        wrappers = [self.wrapper(at, rule >= _PASS) for at in range(len(workers))]
        if rule == _REBIND:
            return [Layer(False, workers), Layer(True, wrappers)]
        return [Layer(rule < _REBIND, workers + wrappers)]


def _worker_name(function: Function, names: Names, kind: str) -> Name:
    note = f"The code of `{function.name}`, taking the functions of its group as extra parameters."
    return names.noted(names.spell(function.name, "0"), function.binding.binder, note, kind)


def _passed_name(function: Function, names: Names, kind: str) -> Name:
    worker = names.spell(function.name, "0")
    note = f"A parameter that receives `{worker}`, so that `{function.name}` can be called without `letrec`."
    return names.noted(names.spell(function.name, "1"), function.binding.binder, note, kind)


def forwarded_parameters(function: Function, names: Names) -> list[Name]:
    return [
        names.noted(
            names.spell(param.name, "1"),
            param,
            f"The parameter `{param.name}` of `{function.name}`, renamed so that it shadows nothing.",
        )
        for param in function.fun.params
    ]


def knot_size(outline: Outline, members: Sequence[int], rebound: Sequence[int], times: int = 1) -> Size:
    """Of a knot that has `times` rebindings for each entry of `rebound`."""
    names, parameters = outline.names, outline.parameter_characters

    def own_parts(forwarders: Sequence[int]) -> int:
        return 2 * sum([len(names[at]) + parameters[at] for at in forwarders])

    group = sum([len(names[at]) for at in members]) + len("$1, ") * len(members)
    forwarders = len(members) + times * len(rebound)
    own = own_parts(members)
    characters = (
        own
        + times * (own if rebound is members else own_parts(rebound))
        + forwarders * (group + len(" = fun() -> ()"))
        + len(members) * (group + len("$0let\nin\n"))
    )
    return Size(characters, forwarders + 2 * len(members))


def knot_steps(
    functions: Sequence[Binding], names: Names, rebinds_all: bool, is_slow: bool
) -> list[tuple[int, Step]]:
    """The first function is the example. With `is_slow`, the wrappers leave the `letrec` last."""
    topic, first = functions[0], functions[0].name
    worker, parameter = listed([names.spell(first, "0")]), listed([names.spell(first, "1")])
    everyone = listed([function.name for function in functions])
    if len(functions) > 1:
        split = (
            f"The code of {everyone} moves into workers, such as {worker}. "
            "The old names become wrappers that only call them."
        )
        hand_over = (
            f"Each wrapper hands all the workers to its own, as extra parameters: {worker} arrives as "
            f"{parameter}, and so on. Nothing uses them yet."
        )
        rebound = "the group's names" if rebinds_all else "the group's names that it uses"
        rebind = (
            f"Inside each worker, such as {worker}, {rebound} are bound again, "
            "as calls of the new parameters. No worker needs the `letrec` now, so "
        )
    else:
        split = (
            f"The code of {everyone} moves into a worker, {worker}. "
            "The old name becomes a wrapper that only calls it."
        )
        hand_over = (
            f"The wrapper hands the worker to itself: {worker} arrives as the extra parameter {parameter}. "
            "Nothing uses it yet."
        )
        rebind = (
            f"Inside the worker, {everyone} is bound again, as a call of the parameter {parameter}. "
            "Nothing is recursive now, so "
        )
    steps = [
        (SPLIT, Step("split into worker and wrapper", split, topic=topic)),
        (_PASS, Step("pass the group along", hand_over, topic=topic)),
    ]
    if not is_slow:
        return [*steps, (TIED, Step("rebind inside", rebind + "a plain `let` will do.", topic=topic))]
    finish = (
        f"The wrappers {everyone} call only workers. "
        "Nothing is recursive, so a plain `let` will do for them too."
    )
    return [
        *steps,
        (_REBIND, Step("rebind inside", rebind + "they move to a plain `let`.", topic=topic)),
        (TIED, Step("use let", finish, topic=topic)),
    ]


def _rewrite(group: Group, names: Names, stage: Stage) -> Let:
    everyone = range(len(group.functions))
    if not everyone:
        return group.rebuilt(Layer(False, []))
    return group.rebuilt(
        *Knot(group.let, group.functions, names).layers([everyone] * len(everyone), stage.rule)
    )


def _rules(outlines: Sequence[Outline], names: Names, interest: Interest) -> list[Rule]:
    functions = interest.first_of(outlines[0].functions)
    is_slow = max([len(outline.names) for outline in outlines]) >= SMALLEST_FOLDED
    steps = knot_steps(functions, names, True, is_slow)
    return [Rule(Stage(rule), likewise(step, len(outlines) - 1)) for rule, step in steps]


def _size(outline: Outline) -> Size:
    everyone = range(len(outline.names))
    return knot_size(outline, everyone, everyone, times=len(everyone))


PASSING = Strategy(_rewrite, _rules, _size, extra_depth=lambda outline: 2)
