"""Reduction in any order, one redex at a time, as it is done by hand. `machine.py` is a quick way for one."""

from collections.abc import Callable
from functools import partial
from typing import Literal, NamedTuple, get_args

from lanthorn.calculus.beta import Substitution, free_set
from lanthorn.calculus.constants import ARITY, BOOLEANS, constant, operand, operate
from lanthorn.calculus.definitions import Definitions
from lanthorn.calculus.derivation import Derivation
from lanthorn.calculus.limits import too_large, too_many_steps, too_much_copying
from lanthorn.calculus.loops import EndlessError, LoopWatch, Visits
from lanthorn.calculus.names import spelling
from lanthorn.calculus.terms import App, Equation, Lam, Let, Term, Var
from lanthorn.diagnostic import shortened

Order = Literal["normal", "applicative", "name", "value"]
ORDERS: tuple[Order, ...] = get_args(Order)

_STEPS_OF_GROWTH = 3  # Taken after it is known that a term grows for ever, to show how.
_NODES_PER_STEP = 20  # What a step may build on average.
_NODES_FOR_ANY_REDUCTION = 2_000_000
_MOST_SETTLED = 100_000


class Budget(NamedTuple):
    steps: int
    is_chosen: bool = False  # By the user, who then gets them all even of a term that grows for ever.


def reduce_by_steps(term: Term, derivation: Derivation, order: Order, budget: Budget) -> Term:
    """The term must come from `distinct`."""
    return _Reduction(term, derivation, order, budget).result()


class _Reduction:
    def __init__(self, term: Term, derivation: Derivation, order: Order, budget: Budget) -> None:
        self._derivation = derivation
        self._order = order
        self._is_eager = order in ("applicative", "value")
        self._budget = budget
        self._last_step = budget.steps
        self._taken = self._work = 0
        self._length = term.length
        self._substitution = Substitution(term, derivation.recording)
        self._definitions = definitions = Definitions(term, derivation)
        self._values = definitions.values
        self._exposed = {spelling(name) for name in definitions.brought_in(self._values)}
        self._evaluated: set[str] = set()  # The definitions that an eager order may pass by their names.
        self._settled: set[Term] = set()  # What `_evaluate` has done with, so that it is not searched again.
        self._watch = LoopWatch()

    def result(self) -> Term:
        if self._is_eager:
            self._evaluate_definitions()
        body = self._definitions.body
        if self._order in ("normal", "applicative"):
            body = self._normal_form(body)
        else:
            body = self._definitions.around(self._spelled_out(self._needed(body)))
        return self._substitution.as_written(body)

    def _evaluate_definitions(self) -> None:
        """`let V = E in L` means `(λV.L) E`, so an eager order reduces E first."""
        definitions = self._definitions
        self._evaluated |= {name for name in definitions.recursive if isinstance(self._values[name], Lam)}
        for name in definitions.in_order:
            if name not in self._evaluated:
                let = Let([Equation(name, (), self._values[name])], definitions.body)
                evaluate = partial(self._derivation.within, index=0, convert=self._evaluate)
                self._values[name] = self._derivation.within(let, 0, evaluate).parts[0].parts[0]
                self._evaluated.add(name)

    def _normal_form(self, term: Term) -> Term:
        """Also reduces what `_needed` leaves: arguments, bodies, or the branches of an undecided `if`."""
        visits: Visits = {}
        reduced = self._needed(term)
        if reduced is not term:
            self._visit(reduced, visits, "normal form")
        reduced = self._in_each_part(reduced, self._normal_form)
        self._watch.finish(visits)
        return reduced

    def _spelled_out(self, term: Term) -> Term:
        """Unfold the names that were never needed, but for those whose unfolding has no end."""
        if not any([name in self._values for name in free_set(term) - self._definitions.recursive]):
            return term
        if isinstance(term, Var):
            return self._spelled_out(self._unfold(term))
        return self._in_each_part(term, self._spelled_out)

    def _needed(self, term: Term) -> Term:
        """Evaluate it, and unfold a name too: it must be plain what kind of value this is."""
        term = self._evaluate(term)
        if isinstance(term, Var) and term.name in self._values:
            visits: Visits = {}
            while isinstance(term, Var) and term.name in self._values:
                self._visit(term, visits, "needed")
                term = self._evaluate(self._unfold(term))
            self._watch.finish(visits)
        return term

    def _evaluate(self, term: Term) -> Term:
        """Reduce the head; in an eager order its arguments first, and in applicative order under λ too."""
        visits: Visits = {}
        while term not in self._settled:
            term = self._prepared(term)
            if (contract := self._contraction(term)) is None:
                self._settle(term)
                break
            self._visit(term, visits, "value")
            term = contract()
        self._watch.finish(visits)
        return term

    def _prepared(self, term: Term) -> Term:
        """With the parts reduced that this order takes before the term itself."""
        within = self._derivation.within
        if isinstance(term, Lam) and self._order == "applicative":
            return self._in_each_part(term, self._evaluate)
        if not isinstance(term, App):
            return term
        term = within(term, 0, self._needed)
        match term:
            case App(App(App(Var("if"), _), _), _):
                return self._with_operand(2, term)
            case App(App(Var("if"), _), _):
                return term  # A branch waits for the test in every order.
            case App(App(Var(name), _), _) if ARITY.get(name) == 2:
                return self._with_operand(0, self._with_operand(1, term))
        return within(term, 1, self._evaluate) if self._is_eager else term

    def _with_operand(self, from_last: int, call: Term) -> Term:
        if from_last == 0:
            return self._derivation.within(call, 1, self._needed)
        return self._derivation.within(call, 0, partial(self._with_operand, from_last - 1))

    def _contraction(self, term: Term) -> Callable[[], Term] | None:
        """The step that a redex takes."""
        match term:
            case Var(name) if name in self._values and name not in self._evaluated:
                return partial(self._unfold, term)
            case App(Lam() as function, argument):
                return partial(self._beta, term, function, argument)
            case App(App(App(Var("if"), Var(test)), then), otherwise) if test in BOOLEANS:
                # if true A B  ⇒  A        if false A B  ⇒  B
                return partial(self._step, "if", term, then if BOOLEANS[test] else otherwise)
            case App(App(Var(name), left), right) if ARITY.get(name) == 2:
                # add 1 2  ⇒  3
                if (value := operate(name, operand(left), operand(right))) is not None:
                    self._work += term.length // _NODES_PER_STEP  # Long numbers take time too.
                    return partial(self._step, name, term, constant(value))
        return None

    def _beta(self, redex: Term, function: Lam, argument: Term) -> Term:
        """(λV.E) A  ⇒  E[V := A]"""
        body, name = function.body, function.param
        if exposed := {spelling(each) for each in free_set(argument)}:
            body = self._substitution.made_safe(body, name, exposed)
            if body is not function.body:
                self._alpha(App(Lam(name, body), argument))
        return self._step("beta", redex, self._substitution.replaced(body, name, argument))

    def _unfold(self, name: Var) -> Term:
        return self._step(f"unfold ({shortened(spelling(name.name), 20)})", name, self._values[name.name])

    def _alpha(self, result: Term) -> Term:
        """It does not count towards the limit, which is then the same whatever the names."""
        renamed, self._substitution.renamed = self._substitution.renamed, {}
        if self._derivation.recording:
            pairs = dict.fromkeys(f"{old} to {spelling(new.bound[0])}" for new, old in renamed.items())
            self._derivation.reduction_step(f"alpha ({shortened(', '.join(pairs), 20)})", result, renamed)
        return result

    def _in_each_part(self, term: Term, reduce: Callable[[Term], Term]) -> Term:
        if isinstance(term, Lam) and spelling(term.param) in self._exposed:
            # A definition that is unfolded below must not be captured.
            exposed = {*map(spelling, self._definitions.brought_in(free_set(term)))}
            if spelling(term.param) in exposed:
                term = self._alpha(self._substitution.rename(term, exposed))
        for index in range(len(term.parts)):
            term = self._derivation.within(term, index, reduce)
        return term

    def _step(self, rule: str, redex: Term, result: Term) -> Term:
        self._taken += 1
        self._length += result.length - redex.length
        growth = None if self._budget.is_chosen else self._watch.growth
        if self._taken > self._last_step:
            raise EndlessError(*growth) if growth else too_many_steps(self._budget.steps, self._goal())
        if self._length > self._derivation.room:
            raise too_large(self._derivation.room, f"It may have no {self._goal()}.")
        work = self._work + self._substitution.nodes_built
        if work > max(_NODES_PER_STEP * self._budget.steps, _NODES_FOR_ANY_REDUCTION):
            raise too_much_copying()
        self._derivation.reduction_step(rule, result)
        return result

    def _visit(self, term: Term, visits: Visits, purpose: str) -> None:
        self._watch.visit(term, visits, self._taken, purpose)
        if self._watch.growth and not self._budget.is_chosen:
            self._last_step = min(self._last_step, self._taken + _STEPS_OF_GROWTH)

    def _settle(self, term: Term) -> None:
        if not isinstance(term, Var):
            if len(self._settled) > _MOST_SETTLED:
                self._settled.clear()  # It keeps terms alive that are long gone.
            self._work += 1
            self._settled.add(term)

    def _goal(self) -> str:
        return "normal form" if self._order in ("normal", "applicative") else "value"
