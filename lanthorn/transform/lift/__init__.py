"""Johnsson's lambda lifting, of a whole program.

let n = 1 in                      letrec f = fun(n, x) -> add(n, x) in
let f = fun(x) -> add(n, x) in    let n = 1 in
f(2)                              f(n, 2)
"""

from collections.abc import Iterator

from lanthorn.syntax.tree import Expr
from lanthorn.transform.draft import Names, stem
from lanthorn.transform.lift.captures import Captures, Passing
from lanthorn.transform.lift.hoisting import hoisted
from lanthorn.transform.lift.naming import name_anonymous, rename_apart
from lanthorn.transform.limits import Limit
from lanthorn.transform.rules import result_of, steps_of
from lanthorn.transform.shapes import named_functions
from lanthorn.transform.steps import Step, listed

MOST_ADDED = Limit(10_000_000, "")


def lift(root: Expr, limit: Limit = MOST_ADDED) -> Expr:
    """The root must be well scoped. Raises LanthornError if the result would be too large or too deep."""
    names = Names(root)
    return result_of(_drafts(names, limit), names)


def lift_steps(root: Expr, limit: Limit = MOST_ADDED) -> list[Step]:
    """Each is a program with the same outcome, and the last is the result. A lifted program has none."""
    names = Names(root)
    return steps_of(root, _drafts(names, limit), names)


def _drafts(names: Names, limit: Limit) -> Iterator[Step]:
    tree, invented = name_anonymous(names.draft, names)
    functions = named_functions(tree)
    captures = Captures(tree, functions)
    needs = captures.solve(limit)
    if invented:
        explanation = f"Give each anonymous function a name to be called by: {names.listed(invented)}."
        yield Step("name the functions", explanation, tree)

    if renamed := rename_apart(list(functions), list(captures.variables), names):
        clashing = listed(list(dict.fromkeys(map(stem, renamed))))
        explanation = (
            f"A lifted function is in scope everywhere and nothing may shadow it, "
            f"so rename every other {clashing}."
        )
        yield Step("rename apart", explanation, tree)

    if needs:
        passing = Passing(needs, captures.variables, functions, names)
        tree = passing.rewritten(tree)
        yield Step("pass the captured variables", _passing_explained(needs, passing.forwarded, names), tree)

    if functions:
        explanation = (
            f"No function captures a variable, so gather {names.listed(list(functions))} "
            f"in one `letrec` around the program."
        )
        yield Step("move to the top", explanation, hoisted(tree, functions))
    else:
        yield Step("use let", "There is no function to lift, so no `letrec` is needed.", hoisted(tree, {}))


def _passing_explained(needs: dict[str, list[str]], forwarded: list[str], names: Names) -> str:
    variables = list(dict.fromkeys([key for keys in needs.values() for key in keys]))
    sentence = (
        f"Give {names.listed(list(needs))} a leading parameter for each captured variable "
        f"({names.listed(variables)}) and pass it at each call"
    )
    if forwarded:
        sentence += f", leaving a forwarding closure for each use of {names.listed(forwarded)} as a value"
    return sentence + "."
