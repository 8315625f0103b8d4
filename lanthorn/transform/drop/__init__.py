"""Lambda dropping, of a whole program: the reverse of lifting.

letrec f = fun(n, x) -> add(n, x) in    let n = 1 in
let n = 1 in                            let f = fun(x) -> add(n, x) in
mul(f(n, 2), f(n, 3))                   mul(f(2), f(3))
"""

from collections.abc import Iterator

from lanthorn.syntax.tree import Expr
from lanthorn.transform.draft import Names
from lanthorn.transform.drop.anonymous import once_anonymous, unnamed
from lanthorn.transform.drop.parameters import Dropping, needless_parameters
from lanthorn.transform.drop.sinking import Sinking
from lanthorn.transform.drop.survey import Survey
from lanthorn.transform.rules import result_of, steps_of
from lanthorn.transform.steps import Step

# Dropping a parameter that is always one function shows new calls of that function, and so more to drop.
# Each such round takes a pass over the program, and a contrived one could go on for thousands.
MOST_ROUNDS = 12


def drop(root: Expr) -> Expr:
    """The root must be well scoped. Raises LanthornError if the result would be too large or too deep."""
    names = Names(root)
    return result_of(_drafts(names), names)


def drop_steps(root: Expr) -> list[Step]:
    """Each is a program with the same outcome, and the last is the result. A dropped program has none."""
    names = Names(root)
    return steps_of(root, _drafts(names), names)


def _drafts(names: Names) -> Iterator[Step]:
    survey = Survey(names.draft)
    if keys := once_anonymous(survey):
        survey = Survey(unnamed(survey, keys))
        explanation = f"Put back {names.listed(keys)}, used just once, as an anonymous `fun` at that place."
        yield Step("restore anonymous functions", explanation, survey.root)

    sinking = Sinking(survey)
    if sinking.moved:
        explanation = f"Move {names.listed(sinking.moved)} into the smallest scope that holds every use."
        yield Step("sink", explanation, sinking.tree)
    else:
        explanation = "No function can sink, so only regroup, with `letrec` just where there is recursion."
        yield Step("regroup", explanation, sinking.tree)

    for _ in range(MOST_ROUNDS):
        if not (same := needless_parameters(survey)):
            return
        dropping = Dropping(sinking.tree, same, survey.functions)
        explanation = _dropping_explained(same, dropping.unwrapped, survey, names)
        # A function that takes a parameter's place has new uses, so its smallest scope is another.
        survey = Survey(dropping.tree)
        sinking = Sinking(survey)
        yield Step("drop parameters", explanation, sinking.tree)


def _dropping_explained(same: dict[str, str], unwrapped: list[str], survey: Survey, names: Names) -> str:
    owners = {param.name: key for key, fun in survey.functions.items() for param in fun.params}
    params = [param for param in owners if param in same]
    values = [same[param] for param in params]
    sentence = (
        f"Drop {names.listed(params)} from {names.listed([owners[param] for param in params])}, "
        f"as every call passes the same thing, and use {names.listed(values)} directly"
    )
    if unwrapped:
        sentence += f", so that no forwarding closure is needed for {names.listed(unwrapped)}"
    return sentence + "."
