"""Chris Pressey's strategy: each function is passed all the functions of its group.

letrec                         let
  f = fun(x) -> f(x)             f$0 = fun(x, f$1) ->
in                                 let f = fun(x$1) -> f$1(x$1, f$1) in f(x)
  f(1)                           f = fun(x) -> f$0(x, f$0)
                               in
                                 f(1)
"""

from collections.abc import Sequence

from lanthorn.syntax.rewriting import kept, made_for
from lanthorn.syntax.tree import Binding, Call, Fun, Let
from lanthorn.transform.desugar.group import Function, Group, Rule, Strategy
from lanthorn.transform.desugar.names import Name, Names
from lanthorn.transform.desugar.outline import Outline, Size
from lanthorn.transform.steps import listed

ADD_PARAMETERS, REBIND_INSIDE, WRAP_OUTSIDE = 1, 2, 3

_LONGEST_UNFOLDED = 12


class Knot:
    """Functions that are passed to one another. They are known by their place in `functions`."""

    def __init__(self, let: Let, functions: Sequence[Function], names: Names) -> None:
        self._let = let
        self.functions = functions
        self.workers = [_worker_name(function, names) for function in functions]
        self.passed = [_passed_name(function, names) for function in functions]
        self._forwarded = [forwarded_parameters(function, names) for function in functions]
        self.all_workers, self.all_passed = self.workers, self.passed
        if names.print_only and len(functions) > _LONGEST_UNFOLDED:
            self.all_workers = self._folded(self.workers, "with their extra parameters")
            self.all_passed = self._folded(self.passed, "as parameters, so that each can call the others")

    def _folded(self, names: Sequence[Name], role: str) -> list[Name]:
        note = f"The functions {listed([function.name for function in self.functions])}, {role}."
        return [Name(", ".join([name.text for name in names]), self._let, note)]

    def worker(self, at: int, rebindings: Sequence[Binding]) -> Binding:
        """The user's function with its extra parameters."""
        binding, fun = self.functions[at]
        body = Let(False, rebindings, fun.body, made_for(fun)) if rebindings else fun.body
        params = [*fun.params, *[name.binder() for name in self.all_passed]]
        return Binding(self.workers[at].binder(), Fun(params, body, kept(fun)), kept(binding))

    def rebinding(self, at: int) -> Binding:
        name = self.functions[at].name
        note = f"`{name}`, for code inside the group: it passes the group on to `{self.passed[at].text}`."
        return self._forwarder(at, note, self._forwarded[at], self.passed[at], self.all_passed)

    def wrapper(self, at: int) -> Binding:
        function = self.functions[at]
        worker = self.workers[at]
        note = f"`{function.name}`, for code outside the group: it passes the group to `{worker.text}`."
        params = [Name(param.name, param) for param in function.fun.params]
        return self._forwarder(at, note, params, worker, self.all_workers)

    def _forwarder(
        self, at: int, note: str, params: Sequence[Name], callee: Name, group: Sequence[Name]
    ) -> Binding:
        binding = self.functions[at].binding
        origin = made_for(binding)
        call = Call(callee.var(), [name.var() for name in (*params, *group)], origin)
        fun = Fun([param.binder() for param in params], call, origin)
        return Binding(Name(binding.name, binding.binder, note).binder(), fun, origin)

    def bindings(self, rebound: Sequence[Sequence[int]], stage: int) -> list[Binding]:
        """`rebound` says which functions each one rebinds."""
        workers = [
            self.worker(at, [self.rebinding(other) for other in others] if stage >= REBIND_INSIDE else [])
            for at, others in enumerate(rebound)
        ]
        return workers + [self.wrapper(at) for at in range(len(workers)) if stage >= WRAP_OUTSIDE]


def _worker_name(function: Function, names: Names) -> Name:
    note = f"The code of `{function.name}`, taking the functions of its group as extra parameters."
    return Name(names.spell(function.name, "0"), function.binding.binder, note)


def _passed_name(function: Function, names: Names) -> Name:
    worker = names.spell(function.name, "0")
    note = f"A parameter that receives `{worker}`, so that `{function.name}` can be called without `letrec`."
    return Name(names.spell(function.name, "1"), function.binding.binder, note)


def forwarded_parameters(function: Function, names: Names) -> list[Name]:
    return [
        Name(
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


def knot_rules(functions: Sequence[str], names: Names, passed: str, rebound: str) -> list[Rule]:
    """`passed` and `rebound` say, in words, which functions each one is given and rebinds."""
    first = functions[0]
    worker, parameter = listed([names.spell(first, "0")]), listed([names.spell(first, "1")])
    own, everyone = listed([first]), listed(functions)
    if len(functions) > 1:
        add = f"Give {everyone} a parameter for {passed}: {own} becomes {worker}, received as {parameter}."
        rebind = f"Inside each function, rebind {rebound}, so that {own} means a call of {parameter}"
        wrap = f"Bind {everyone} with the old parameters, so that {own} passes the group to {worker}"
    else:
        add = f"Give {own} a parameter {parameter}, through which it receives itself, and name it {worker}."
        rebind = f"Inside {worker}, bind {own} again, as a call of {parameter}"
        wrap = f"Bind {own} with the old parameters, as a call that passes {worker} to itself"
    return [
        Rule(ADD_PARAMETERS, "add the parameters", add),
        Rule(REBIND_INSIDE, "rebind inside", f"{rebind}; nothing is recursive now, and `let` will do."),
        Rule(WRAP_OUTSIDE, "wrap outside", f"{wrap}; the body needs no change."),
    ]


def _rewrite(group: Group, names: Names, stage: int) -> Let:
    everyone = range(len(group.functions))
    bindings = Knot(group.let, group.functions, names).bindings([everyone] * len(everyone), stage)
    return group.rebuilt(bindings, recursive=stage < REBIND_INSIDE)


def _rules(outlines: Sequence[Outline], names: Names) -> list[Rule]:
    functions = [name for outline in outlines for name in outline.names]
    return knot_rules(functions, names, "each function of the group", "all the group's names")


def _size(outline: Outline) -> Size:
    everyone = range(len(outline.names))
    return knot_size(outline, everyone, everyone, times=len(everyone))


PASSING = Strategy(_rewrite, _rules, _size, extra_depth=lambda outline: 2)
