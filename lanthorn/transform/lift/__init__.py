"""Johnsson's lambda lifting, of a whole program.

let n = 1 in                      letrec f = fun(n, x) -> add(n, x) in
let f = fun(x) -> add(n, x) in    let n = 1 in
f(2)                              f(n, 2)
"""

from collections.abc import Iterator

from lanthorn.syntax.tree import Expr
from lanthorn.transform.draft import Keys, stem
from lanthorn.transform.draft_steps import Drafted, DraftTransformation
from lanthorn.transform.function_forms import named_functions
from lanthorn.transform.lift.captures import Captures, Passing
from lanthorn.transform.lift.hoisting import hoisted
from lanthorn.transform.lift.naming import name_anonymous, rename_apart
from lanthorn.transform.limits import LIFTED, Limit
from lanthorn.transform.steps import Step, listed


def lift(root: Expr) -> Expr:
    """The root must be well scoped. Raises LanthornError if the result would be too large or too deep."""
    return Lifting(root).result()


class Lifting(DraftTransformation):
    nothing_to_do = "This program has no function below the top level, so there is nothing to lift."

    def __init__(self, source: Expr, limit: Limit = LIFTED) -> None:
        super().__init__(source)
        self._limit = limit

    def rules(self, keys: Keys) -> Iterator[Drafted]:
        tree, invented = name_anonymous(keys.draft, keys)
        functions = named_functions(tree)
        captures = Captures(tree, functions)
        needs = captures.solve(self._limit)
        if invented:
            explanation = f"Give each anonymous function a name to be called by: {keys.listed(invented)}."
            yield Drafted(Step("name the functions", explanation), tree, {})

        if renamed := rename_apart(list(functions), list(captures.variables), keys):
            clashing = listed(list(dict.fromkeys(map(stem, renamed))))
            explanation = (
                f"A lifted function is in scope everywhere and nothing may shadow it, "
                f"so rename every other {clashing}."
            )
            yield Drafted(Step("rename apart", explanation), tree, keys.renamed)

        if needs:
            passing = Passing(needs, captures.variables, functions, keys)
            tree = passing.rewritten(tree)
            explanation = _passing_explained(needs, passing.has_closures, keys)
            yield Drafted(Step("pass the captured variables", explanation), tree, keys.renamed)

        step = Step("use let", "There is no function to lift, so no `letrec` is needed.")
        if functions:
            explanation = (
                f"No function captures anything, so {keys.listed(list(functions))} "
                f"can share one `letrec` at the top."
            )
            if needs:
                explanation += " There the new parameters need no numbers."
            step = Step("move to the top", explanation)
        yield Drafted(step, hoisted(tree, functions), keys.renamed)


def _passing_explained(needs: dict[str, list[str]], has_closures: bool, keys: Keys) -> str:
    variables = list(dict.fromkeys([key for needed in needs.values() for key in needed]))
    sentence = (
        f"What {keys.listed(list(needs))} {'capture' if len(needs) > 1 else 'captures'} "
        f"({keys.listed(variables)}) is now passed in, as parameters numbered so as not to shadow."
    )
    return sentence + " A use as a value becomes a closure." * has_closures
