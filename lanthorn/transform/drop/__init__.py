"""Lambda dropping, of a whole program: the reverse of lifting.

letrec f = fun(n, x) -> add(n, x) in    let n = 1 in
let n = 1 in                            let f = fun(x) -> add(n, x) in
mul(f(n, 2), f(n, 3))                   mul(f(2), f(3))
"""

from collections.abc import Iterator

from lanthorn.syntax.tree import Expr
from lanthorn.transform.draft import Keys
from lanthorn.transform.draft_steps import Drafted, DraftTransformation
from lanthorn.transform.drop.anonymous import once_anonymous, unnamed
from lanthorn.transform.drop.parameters import ParameterRemoval, needless_parameters
from lanthorn.transform.drop.sinking import Sinking
from lanthorn.transform.drop.survey import Survey
from lanthorn.transform.steps import Step

# Dropping a parameter that is always one function shows new calls of that function, and so more to drop.
# Each such round takes a pass over the program, and a contrived one could go on for thousands.
MOST_ROUNDS = 12


def drop(root: Expr) -> Expr:
    """The root must be well scoped. Raises LanthornError if the result would be too large or too deep."""
    return Dropping(root).result()


class Dropping(DraftTransformation):
    nothing_to_do = "No function of this program can sink, and no parameter is needless."

    def rules(self, keys: Keys) -> Iterator[Drafted]:
        survey = Survey(keys.draft)
        if invented := once_anonymous(survey):
            survey = Survey(unnamed(survey, invented))
            explanation = (
                f"Put back {keys.listed(invented)}, used just once, as an anonymous `fun` at that place."
            )
            yield Drafted(Step("restore anonymous functions", explanation), survey.root, {})

        sinking = Sinking(survey)
        step = Step(
            "regroup", "No function can sink, so only regroup, with `letrec` just where there is recursion."
        )
        if sinking.moved:
            step = Step(
                "sink", f"Move {keys.listed(sinking.moved)} into the smallest scope that holds every use."
            )
        yield Drafted(step, sinking.tree, {})

        for _ in range(MOST_ROUNDS):
            if not (same := needless_parameters(survey)):
                return
            removal = ParameterRemoval(sinking.tree, same, survey.functions)
            explanation = _dropping_explained(same, removal.unwrapped, survey, keys)
            # A function that takes a parameter's place has new uses, so its smallest scope is another.
            survey = Survey(removal.tree)
            sinking = Sinking(survey)
            yield Drafted(Step("drop parameters", explanation), sinking.tree, {})


def _dropping_explained(same: dict[str, str], unwrapped: list[str], survey: Survey, keys: Keys) -> str:
    owners = {param.name: key for key, fun in survey.functions.items() for param in fun.params}
    params = [param for param in owners if param in same]
    values = [same[param] for param in params]
    sentence = (
        f"Drop {keys.listed(params)} from {keys.listed([owners[param] for param in params])}, "
        f"as every call passes the same thing, and use {keys.listed(values)} directly"
    )
    if unwrapped:
        sentence += f", so that no forwarding closure is needed for {keys.listed(unwrapped)}"
    return sentence + "."
