"""One fixed-point combinator, over a tuple of the group's functions.

letrec                         let
  f = fun(x) -> g(x)             fix$ = …  pair$ = …  first$ = …  second$ = …
  g = fun(y) -> f(y)             f$0 = fun(g) -> fun(x) -> g(x)
in                               g$0 = fun(f) -> fun(y) -> f(y)
  f(1)                           f$make = fun(f$again) ->
                                   let
                                     f = fun(x$1) -> let f$1 = first$(f$again()) in f$1(x$1)
                                     g = fun(y$1) -> let g$1 = second$(f$again()) in g$1(y$1)
                                   in
                                     pair$(f$0(g), g$0(f))
                                 f$tuple = fix$(f$make)
                                 f = first$(f$tuple)
                                 g = second$(f$tuple)
                               in
                                 f(1)

The tuple is a balanced tree of pairs, so its depth, and the way to each function, grow with the logarithm
of the group.
"""

from collections.abc import Sequence

from lanthorn.analysis.scopes import is_letrec
from lanthorn.printing.original_layout import pretty
from lanthorn.printing.verbatim import Verbatim
from lanthorn.syntax.rewriting import kept, made_for, source_of
from lanthorn.syntax.tree import Binding, Call, Expr, Fun, Let, Origin, Var
from lanthorn.transform.desugar.combinators import Combinators
from lanthorn.transform.desugar.group import SMALLEST_FOLDED, Group, Layer, Rule, Stage, Strategy, likewise
from lanthorn.transform.desugar.names import Name, Names
from lanthorn.transform.desugar.outline import Outline, Size
from lanthorn.transform.desugar.passing import forwarded_parameters
from lanthorn.transform.steps import Interest, Step, listed

_OPEN, _TUPLE, _MAKE, _FIX = 1, 2, 3, 4

_MOST_AS_NODES = 6  # A longer way into the tuple is `Verbatim` where it can be.


class _Tuple:
    def __init__(self, group: Group, names: Names) -> None:
        self.functions = group.functions
        self.uses = group.outline.graph.uses
        self.names = names
        self.origin = made_for(group.let)
        self.combinators = Combinators(group.let, names)
        self.own = [Name(function.name, function.binding.binder) for function in self.functions]
        self.opened = [
            names.noted(
                names.spell(function.name, "0"),
                function.binding.binder,
                f"Returns `{function.name}`, given the functions of the group that it uses.",
            )
            for function in self.functions
        ]
        first, everyone = self.functions[0].name, listed(group.outline.names)
        whole = f"the tuple of {everyone}" if len(self.functions) > 1 else everyone
        self.make = names.noted(
            names.spell(first, "make"), group.let, f"Builds {whole}, given a way back to it."
        )
        self.again = names.noted(names.spell(first, "again"), group.let, f"Call it to get {whole} again.")
        self.whole = names.noted(
            names.spell(first, "tuple"), group.let, f"The fixed point of `{self.make.text}`: {whole}."
        )

    def layers(self, rule: int) -> list[Layer]:
        everyone = range(len(self.functions))
        opened = [self._opened(at) for at in everyone]
        if rule == _OPEN:
            return [Layer(False, opened), Layer(True, [self._delayed(at, self._made(at)) for at in everyone])]
        if rule == _TUPLE:
            again = self._again(self._paired(0, len(everyone)))
            return [Layer(False, opened), Layer(True, [again, *[self._delayed(at) for at in everyone]])]

        used = sorted({at for others in self.uses.values() for at in others})
        body = self._paired(0, len(everyone))
        if used:
            body = Let(False, [self._delayed(at) for at in used], body, self.origin)
        make = Binding(self.make.binder(), Fun([self.again.binder()], body, self.origin), self.origin)
        fixed: Expr = Call(self.combinators.fix.var(), [self.make.var()], self.origin)
        if rule == _MAKE:
            again = self._again(Call(self.make.var(), [self.again.var()], self.origin))
            fixed = Let(True, [again], Call(self.again.var(), [], self.origin), self.origin)
        whole = Binding(self.whole.binder(), fixed, self.origin)
        return [Layer(False, [*opened, make, whole, *[self._selected(at) for at in everyone]])]

    def _again(self, whole: Expr) -> Binding:
        return Binding(self.again.binder(), Fun([], whole, self.origin), self.origin)

    def _made(self, at: int) -> Expr:
        args = [self.own[used].var() for used in self.uses[at]]
        return Call(self.opened[at].var(), args, made_for(self.functions[at].binding))

    def _repeated(self, binding: Binding, kind: str) -> Origin:
        return made_for(binding, kind=kind if len(self.functions) >= SMALLEST_FOLDED else "")

    def _opened(self, at: int) -> Binding:
        binding, fun = self.functions[at]
        params = [self.own[used].binder() for used in self.uses[at]]
        return Binding(self.opened[at].binder(), Fun(params, fun, made_for(binding)), kept(binding))

    def _paired(self, start: int, end: int) -> Expr:
        if end - start == 1:
            return self._made(start)
        middle = (start + end) // 2
        halves = [self._paired(start, middle), self._paired(middle, end)]
        return Call(self.combinators.pair.var(), halves, self.origin)

    def _part(self, at: int, whole: Expr, origin: Origin) -> Expr:
        halves = []
        start, end = 0, len(self.functions)
        while end - start > 1:
            middle = (start + end) // 2
            halves.append(self.combinators.first if at < middle else self.combinators.second)
            start, end = (start, middle) if at < middle else (middle, end)
        if self.names.print_only and len(halves) > _MOST_AS_NODES:
            opening = "".join([f"{half.text}(" for half in reversed(halves)])
            return Var(Verbatim([opening + pretty(whole) + ")" * len(halves)]), origin)
        for half in halves:
            whole = Call(half.var(), [whole], origin)
        return whole

    def _delayed(self, at: int, made: Expr | None = None) -> Binding:
        """Asks for the tuple only when called: under eager evaluation, asking at once would never end."""
        function = self.functions[at]
        name, binder, origin = function.name, function.binding.binder, made_for(function.binding)
        params = forwarded_parameters(function, self.names)
        giver = self.opened[at] if made else self.again
        found = self.names.noted(
            self.names.spell(name, "1"), binder, f"`{name}`, as `{giver.text}` gives it."
        )
        fetch = Binding(found.binder(), made or self._part(at, Call(giver.var(), [], origin), origin), origin)
        body = Let(False, [fetch], Call(found.var(), [param.var() for param in params], origin), origin)
        note = f"`{name}` for the code inside the group: it asks `{giver.text}` only when it is called."
        fun = Fun([param.binder() for param in params], body, origin)
        return Binding(
            self.names.noted(name, binder, note).binder(), fun, self._repeated(function.binding, "stand-in")
        )

    def _selected(self, at: int) -> Binding:
        binding = self.functions[at].binding
        origin = made_for(binding)
        name = self.names.noted(
            binding.name, binding.binder, f"`{binding.name}`, taken from `{self.whole.text}`."
        )
        return Binding(
            name.binder(), self._part(at, self.whole.var(), origin), self._repeated(binding, "selection")
        )


def _rewrite(group: Group, names: Names, stage: Stage) -> Let:
    return group.rebuilt(
        *(_Tuple(group, names).layers(stage.rule) if group.functions else [Layer(False, [])])
    )


def _add_helpers(
    root: Expr, outlines: Sequence[Outline], names: Names, stage: Stage, finished: Sequence[Outline]
) -> Expr:
    def largest(rule: int) -> int:
        """Of the groups that have got as far as this rule."""
        reached = [*finished, *outlines] if stage.rule >= rule else finished
        return max([len(outline.names) for outline in reached], default=0)

    combinators = Combinators(root, names)
    helpers = combinators.fix_bindings() if largest(_FIX) else []
    helpers += combinators.pair_bindings() if largest(_TUPLE) > 1 else []
    if not helpers:
        return root
    if isinstance(root, Let) and not root.recursive and is_letrec(source_of(root)):
        return Let(False, [*helpers, *root.bindings], root.body, kept(root))
    return Let(False, helpers, root, made_for(root))


def _rules(outlines: Sequence[Outline], names: Names, interest: Interest) -> list[Rule]:
    outline = outlines[0]
    functions = interest.first_of(outline.functions)
    group, example = [function.name for function in functions], listed([functions[0].name])
    opened = listed([names.spell(group[0], "0")])
    make, again, whole = [
        listed([names.spell(outline.names[0], suffix)]) for suffix in ("make", "again", "tuple")
    ]
    members, fix = listed(group), listed([names.spell("fix")])
    if len(group) > 1:
        opening = (
            f"The code of {members} moves out to a `let`, as {opened} and so on, and takes the names that it "
            "uses as parameters. Stand-ins under the old names supply them."
        )
        gather = (
            f"Now {again} builds the {len(group):,} functions, as a tuple made of pairs. "
            f"Each stand-in, such as {example}, takes its own from that tuple, and only when it is called."
        )
        select = f"the body takes {example} and the rest from {whole}"
    else:
        opening = (
            f"The code of {members} moves out to a `let`, as {opened}, and takes the names that it "
            "uses as parameters. A stand-in under the old name supplies them."
        )
        gather = f"Now {again} builds {members}, a tuple of one. The stand-in asks for it only when called."
        select = f"the body takes {example} from {whole}"
    isolate = (
        f"Building the tuple becomes {make}, which is given {again} as a parameter, and {select}. "
        "One line of recursion is left."
    )
    fixed = f"The combinator {fix} does what that `letrec` did for {make}, by applying a function to itself."
    steps = {
        _OPEN: Step("open the recursion", opening, topic=functions[0]),
        _TUPLE: Step("build the tuple", gather, topic=outline.let),
        _MAKE: Step("isolate the recursion", isolate, topic=outline.let),
        _FIX: Step("take the fixed point", fixed),
    }
    return [Rule(Stage(rule), likewise(step, len(outlines) - 1)) for rule, step in steps.items()]


def _levels(outline: Outline) -> int:
    return (len(outline.names) - 1).bit_length()


def _size(outline: Outline) -> Size:
    count = len(outline.names)
    if not count:
        return Size(0, 0)
    each = 2 * (_levels(outline) * len("first$()") + len(outline.names[0])) + 85
    used = sum(
        [len(outline.names[at]) + len(", ") for others in outline.graph.uses.values() for at in others]
    )
    characters = (
        count * each + 5 * sum(map(len, outline.names)) + 2 * (sum(outline.parameter_characters) + used)
    )
    return Size(characters + 60, 5 * count + 4)


FIXPOINT = Strategy(_rewrite, _rules, _size, lambda outline: _levels(outline) + 6, _add_helpers)
