"""Lambda dropping, of a whole program: the reverse of lifting.

letrec f = fun(n, x) -> add(n, x) in    let n = 1 in
let n = 1 in                            let f = fun(x) -> add(n, x) in
mul(f(n, 2), f(n, 3))                   mul(f(2), f(3))
"""

from collections.abc import Iterator

from lanthorn.syntax.rewriting import source_of
from lanthorn.syntax.tree import Expr
from lanthorn.transform.drop.anonymous import once_anonymous, unnamed
from lanthorn.transform.drop.parameters import ParameterRemoval, needless_parameters
from lanthorn.transform.drop.sinking import Sinking
from lanthorn.transform.drop.survey import Survey
from lanthorn.transform.keyed_steps import KeyedStep, KeyedTransformation
from lanthorn.transform.keys import Keys
from lanthorn.transform.steps import Step

# Dropping a parameter that is always one function shows new calls of that function, and so more to drop.
# Each such round takes a pass over the program, and a contrived one could go on for thousands.
MOST_ROUNDS = 12


def drop(root: Expr) -> Expr:
    """The root must be well scoped. Raises LanthornError if the result would be too large or too deep."""
    return Dropping(root).result()


class Dropping(KeyedTransformation):
    nothing_to_do = "No function of this program can sink, and no parameter is needless."

    def rules(self, keys: Keys) -> Iterator[KeyedStep]:
        survey = Survey(keys.root)
        if invented := once_anonymous(survey):
            survey = Survey(unnamed(survey, invented))
            explanation = (
                f"Put back {keys.listed(invented)}, used just once, as an anonymous `fun` at that place."
            )
            yield KeyedStep(Step("restore anonymous functions", explanation), survey.root, {})

        sinking = Sinking(survey)
        step = Step(
            "regroup", "No function can sink, so only regroup, with `letrec` just where there is recursion."
        )
        if moved := self.in_order(sinking.moved, survey.functions):
            explanation = f"Move {keys.listed(moved)} into the smallest scope that holds every use."
            step = Step("sink", explanation, topic=source_of(survey.functions[moved[0]]))
        yield KeyedStep(step, sinking.tree, {})

        for _ in range(MOST_ROUNDS):
            if not (same := needless_parameters(survey)):
                return
            removal = ParameterRemoval(sinking.tree, same, survey.functions)
            step = self._dropping_step(same, removal.unwrapped, survey, keys)
            # A function that takes a parameter's place has new uses, so its smallest scope is another.
            survey = Survey(removal.tree)
            sinking = Sinking(survey)
            yield KeyedStep(step, sinking.tree, {})

    def _dropping_step(self, same: dict[str, str], unwrapped: list[str], survey: Survey, keys: Keys) -> Step:
        dropped = {
            key: params
            for key, fun in survey.functions.items()
            if (params := [param.name for param in fun.params if param.name in same])
        }
        example, *others = self.in_order(list(dropped), survey.functions)
        params = dropped[example]
        explanation = (
            f"Drop {keys.listed(params)} from {keys.listed([example])}, as every call passes the same thing, "
            f"and use {keys.listed([same[param] for param in params])} directly."
        )
        if others:
            explanation += f" Likewise for {keys.listed(others)}."
        elif unwrapped:
            explanation += f" Then {keys.listed(unwrapped)} can be passed with no closure around."
        return Step("drop parameters", explanation, topic=source_of(survey.functions[example]))
