"""Normal-order reduction, one redex at a time, as it is done by hand. `machine.py` is the quick way."""

from lanthorn.calculus.constants import ARITY, BOOLEANS, FUNCTION, operate
from lanthorn.calculus.derivation import Derivation
from lanthorn.calculus.limits import too_many_steps
from lanthorn.calculus.terms import App, Lam, Num, Term, Var, as_call
from lanthorn.calculus.variables import substitute
from lanthorn.runtime.values import integer, show


def reduce_by_steps(term: Term, derivation: Derivation, max_steps: int) -> Term:
    """The term must have no let."""
    inside = derivation.inside
    taken = 0

    def step(rule: str, result: Term) -> Term:
        nonlocal taken
        taken += 1
        if taken > max_steps:
            raise too_many_steps(max_steps)
        return derivation.step(rule, result)

    def normal(term: Term) -> Term:
        return below_head(head_reduced(term))

    def below_head(term: Term) -> Term:
        if isinstance(term, App):
            return inside(inside(term, below_head, only=0), normal, only=1)
        return inside(term, normal)

    def head_reduced(term: Term) -> Term:
        """Reduce only until it is plain what kind of value this is."""
        if not isinstance(term, App) or term in settled:
            return term
        term = inside(term, head_reduced, only=0)
        match term:
            case App(Lam(param, body), argument):
                # (λV.E) A  ⇒  E[V := A]
                return head_reduced(step("beta", substitute(body, {param: argument})))
            case App(App(App(Var("if"), _), _), _):
                # if true A B  ⇒  A        if false A B  ⇒  B
                term = argument_reduced(term, 2)
                test, then, otherwise = as_call(term)[1]
                if isinstance(chosen := _operand(test), bool):
                    return head_reduced(step("if", then if chosen else otherwise))
            case App(App(Var(name), _), _) if ARITY.get(name) == 2:
                # add 1 2  ⇒  3
                term = argument_reduced(argument_reduced(term, 1), 0)
                left, right = as_call(term)[1]
                if (value := operate(name, _operand(left), _operand(right))) is not None:
                    return step(name, constant(value))
        settled.add(term)
        return term

    def argument_reduced(call: Term, from_last: int) -> Term:
        if from_last == 0:
            return inside(call, head_reduced, only=1)
        return inside(call, lambda function: argument_reduced(function, from_last - 1), only=0)

    # Applications whose head is stuck, so that nested ones are not tried again at each level.
    settled: set[Term] = set()
    return normal(term)


def constant(value: int) -> Term:
    return Var(show(value)) if isinstance(value, bool) else Num(show(value))


def number(term: Num) -> int:
    return -integer(term.text[1:]) if term.text[0] == "-" else integer(term.text)


def _operand(term: Term) -> object:
    match as_call(term):
        case Num() as literal, []:
            return number(literal)
        case Var(name), [] if name in BOOLEANS:
            return BOOLEANS[name]
        case Var(name), arguments if len(arguments) < ARITY.get(name, 0):
            return FUNCTION
        case Lam(), []:
            return FUNCTION
        case _:
            return None
