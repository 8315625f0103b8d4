"""Johnsson's lambda lifting, of a whole program.

let n = 1 in                      letrec f = fun(n, x) -> add(n, x) in
let f = fun(x) -> add(n, x) in    let n = 1 in
f(2)                              f(n, 2)
"""

from collections.abc import Iterator, Sequence

from lanthorn.syntax.rewriting import source_of
from lanthorn.syntax.tree import Expr, Let
from lanthorn.transform.function_forms import named_functions
from lanthorn.transform.keyed_steps import KeyedStep, KeyedTransformation
from lanthorn.transform.keys import Keys, stem
from lanthorn.transform.lift.captures import Captures, Passing
from lanthorn.transform.lift.explanation import explain_captures
from lanthorn.transform.lift.hoisting import hoisted
from lanthorn.transform.lift.naming import name_anonymous, rename_apart
from lanthorn.transform.limits import LIFTED, Limit
from lanthorn.transform.steps import NO_INTEREST, Interest, Step, listed, plain

# The characters in which to say what each function captures.
_ROOM_IN_CAPTION = 130
_ROOM_IN_TERMINAL = 4_000
_ROOM_FOR_ENDING = 70


def lift(root: Expr) -> Expr:
    """The root must be well scoped. Raises LanthornError if the result would be too large or too deep."""
    return Lifting(root).result()


class Lifting(KeyedTransformation):
    nothing_to_do = "This program has no function below the top level, so there is nothing to lift."

    def __init__(
        self, source: Expr, limit: Limit = LIFTED, interest: Interest = NO_INTEREST, is_brief: bool = False
    ) -> None:
        """With `is_brief`, an explanation is short enough for a caption."""
        super().__init__(source, interest)
        self._limit = limit
        self._room = _ROOM_IN_CAPTION if is_brief else _ROOM_IN_TERMINAL

    def rules(self, keys: Keys) -> Iterator[KeyedStep]:
        tree, invented = name_anonymous(keys.root, keys)
        functions = named_functions(tree)
        captures = Captures(tree, functions)
        needs = captures.solve(self._limit)

        def step(rule: str, explanation: str, about: Sequence[str]) -> Step:
            return Step(rule, explanation, topic=source_of(functions[about[0]]))

        if invented := self.in_order(invented, functions):
            explanation = f"Give each anonymous function a name to be called by: {keys.listed(invented)}."
            yield KeyedStep(step("name the functions", explanation, invented), tree, {})

        if renamed := rename_apart(list(functions), list(captures.variables), keys):
            clashing = listed(list(dict.fromkeys(map(stem, renamed))))
            explanation = (
                f"A lifted function is in scope everywhere and nothing may shadow it, "
                f"so rename every other {clashing}, as in {keys.listed(renamed[:1])}."
            )
            yield KeyedStep(Step("rename apart", explanation), tree, keys.renamed)

        if needs:
            passing = Passing(needs, captures.variables, functions, keys)
            tree = passing.rewritten(tree)
            capturing = self.in_order([key for key in captures.in_text_order if key in needs], functions)
            explanation = explain_captures(capturing, needs, captures, keys, self._room)
            endings = [" Each becomes a parameter, numbered so as not to shadow."]
            endings += [" A use as a value becomes a closure."] * passing.has_closures
            if len(plain(explanation + "".join(endings))) > self._room + _ROOM_FOR_ENDING:
                endings = [" Each becomes a numbered parameter."]
            explanation += "".join(endings)
            yield KeyedStep(step("pass the captured variables", explanation, capturing), tree, keys.renamed)

        last = Step("use let", "There is no function to lift, so no `letrec` is needed.")
        if functions:
            at_top = (
                {binding.name for binding in tree.bindings}
                if isinstance(tree, Let) and tree.recursive
                else set()
            )
            moving = [key for key in functions if key not in at_top]
            named = self.in_order(moving or list(functions), functions)
            place = "join the `letrec`" if moving and at_top & functions.keys() else "share one `letrec`"
            explanation = f"No function captures anything, so {keys.listed(named)} can {place} at the top."
            if needs:
                explanation += " There the new parameters need no numbers."
            last = step("move to the top", explanation, named)
        yield KeyedStep(last, hoisted(tree, functions), keys.renamed)
