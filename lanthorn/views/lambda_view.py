"""The `lambda` view: a program as one curried term with no let."""

from collections.abc import Sequence
from functools import cached_property

from lanthorn.calculus.de_let import de_plain_let
from lanthorn.calculus.derivation import Derivation
from lanthorn.calculus.limits import LimitError
from lanthorn.calculus.printer import Placed, show_with_places
from lanthorn.calculus.terms import Equation, Lam, Num, Term, Var, subterms
from lanthorn.calculus.translate import WIDTH, curried, refusal
from lanthorn.calculus.untie import untie
from lanthorn.diagnostic import Span, shortened
from lanthorn.syntax import tree
from lanthorn.transform.steps import NO_INTEREST, Step, listed
from lanthorn.views.changes import head_of
from lanthorn.views.lambda_run import as_program
from lanthorn.views.page import Link, Note, Page, joined
from lanthorn.views.shown import Shown
from lanthorn.views.view import MOST_LINKED_NODES, View

# A step of more nodes than this is linked binding by binding, as the full map would be slow to send.
_MOST_LINKED_IN_A_STEP = 50_000

_LONGEST_NAME = 24

_CURRY = Step(
    "curry", "Each function takes its arguments one at a time, and `if` becomes a constant that takes three."
)
_UNTIE = "untie the recursion"
_APPLY = "turn let into lambda"
_PASSED = "`{}` is passed along here, as a term has no other way to recur."
_DUMMY = "A dummy, as every function of a term takes one argument."


class LambdaView(View):
    def steps(self) -> Sequence[Step]:
        return self._steps

    @cached_property
    def _steps(self) -> Sequence[Step]:
        steps = [_CURRY]
        term, untied, _ = self._terms
        interest = self.subject.interest if self.subject else NO_INTEREST
        # Each rule of untying makes the term longer.
        if untied.length > term.length:
            recursive = [binding for let in self._lets if let.recursive for binding in let.bindings]
            steps.append(_untying(interest.first_of(recursive), untied))
        if bindings := interest.first_of([binding for let in self._lets for binding in let.bindings]):
            names = listed([binding.name for binding in bindings])
            explanation = f"The `let` that binds {names} gives way to a function applied to the value."
            # A name and its value end far apart, and the user is shown the value.
            if self.subject and isinstance(fun := self.subject.binding.value, tree.Fun) and fun.params:
                name, param = listed([self.subject.name]), shortened(fun.params[0].name, _LONGEST_NAME)
                explanation += f" The value of {name} is the argument with `λ{param}.` in its head."
            steps.append(Step(_APPLY, explanation))
        return steps

    def picture(self, number: int, is_result: bool) -> Shown:
        rule, *_, topic = self.steps()[number - 1]
        text, places = self._printed(rule)
        changed, replaced = self._changes(rule, text, places)
        shown = Shown(self._page(text, places, _MOST_LINKED_IN_A_STEP), changed=changed, replaced=replaced)
        own = _counterparts(self.subject and self.subject.binding, places)
        if is_result:
            return self.on_cursor(shown, own)
        return self.on_change(shown, own, _counterparts(topic, places))

    def _changes(self, rule: str, text: str, places: Sequence[Placed]) -> tuple[list[Span], list[Span]]:
        """In the text, and in the source."""
        everything = [Span(0, len(text) - 1)]
        if rule == _CURRY.rule:
            return everything, [self.site.span]
        lets = [let for let in self._lets if let.bindings and (let.recursive or rule == _APPLY)]
        bindings = {binding for let in lets for binding in let.bindings}
        binders = {binding.binder for binding in bindings}
        changed = [place for place in places if not binders.isdisjoint(place.term.origins)]
        if rule == _APPLY:
            # A function is now an argument, which may be far from its name.
            moved = [place for place in places if not bindings.isdisjoint(place.term.origins)]
            changed += [place for place in moved if isinstance(place.term, Lam)]
        else:
            changed += [place for place in places if _is_passed(place)]
        replaced = [head_of(node, self.program.text, self.starts[node]) for node in [*lets, *binders]]
        return sorted(set(map(_head, changed))) or everything, joined(self.program.text, replaced)

    def result(self, last: Page | None = None) -> Page:
        return last if last and last.is_detailed else self._page(*self._printed(_APPLY), MOST_LINKED_NODES)

    def runnable(self, number: int) -> tree.Expr:
        """A curried part does not fit in a program that is not, so all of the program takes the step."""
        whole = LambdaView(self.program.require_no_errors(), self.program.site, self.width, self.pace)
        return as_program(whole._after(self.steps()[number - 1].rule))

    @cached_property
    def _lets(self) -> list[tree.Let]:
        return [node for node in self.starts if isinstance(node, tree.Let)]

    @cached_property
    def _terms(self) -> tuple[Term, Term, Derivation]:
        """Curried, and then untied."""
        term = curried(self.source)
        derivation = Derivation(term)
        try:
            return term, untie(term, derivation), derivation
        except LimitError as error:
            raise refusal(self.program, error) from None

    def _after(self, rule: str) -> Term:
        term, untied, derivation = self._terms
        return term if rule == _CURRY.rule else untied if rule == _UNTIE else de_plain_let(untied, derivation)

    def _printed(self, rule: str) -> tuple[str, list[Placed]]:
        text, places = show_with_places(self._after(rule), self.width or WIDTH)
        return text + "\n", places

    def _page(self, text: str, places: Sequence[Placed], most_nodes: int) -> Page:
        in_detail = len(places) <= most_nodes
        links, notes = [], []
        for place in self.pace(reversed(places)):
            for node in place.term.origins:
                if in_detail or isinstance(node, (tree.Binding, tree.Let)):
                    source = Span(self.starts[node], self.starts[node] + node.width)
                    is_name = isinstance(node, tree.Binder)
                    links.append(Link(source, _name(place) if is_name else Span(place.start, place.end)))
            if in_detail and (note := _generated(place)):
                notes.append(note)
        return Page(text, links, sorted(note.span for note in notes), notes, in_detail)


def _untying(recursive: Sequence[tree.Binding], untied: Term) -> Step:
    """The example is the first of the functions that is passed to itself, if any is."""
    names = listed([binding.name for binding in recursive])
    explanation = (
        f"{'Each of ' * (len(recursive) > 1)}{names} gets its own `let`, "
        "and is passed the functions that it cannot see there."
    )
    self_applied: dict[object, str] = {}
    for term in subterms(untied):
        if isinstance(term, Equation) and term.name in term.params:
            self_applied.update(dict.fromkeys(term.origins, term.name))
    for binding in recursive:
        if name := shortened(self_applied.get(binding.binder, ""), _LONGEST_NAME):
            explanation += f" So `{name}` is passed to itself: `{name} {name}`."
            return Step(_UNTIE, explanation, topic=binding)
    return Step(_UNTIE, explanation, topic=recursive[0] if recursive else None)


def _counterparts(binding: tree.Node | None, places: Sequence[Placed]) -> list[Span]:
    """A function's equation; or once there is none, its value and then the abstraction that names it."""
    if not isinstance(binding, tree.Binding):
        return []
    named = [place for place in places if binding.binder in place.term.origins]
    if named and isinstance(named[0].term, Equation):
        return [Span(named[0].start, named[0].end)]
    values = [Span(place.start, place.end) for place in places if binding in place.term.origins]
    return [*values[:1], *map(_head, named)]


def _is_passed(place: Placed) -> bool:
    note = _generated(place)
    return note is not None and note.text != _DUMMY


def _generated(place: Placed) -> Note | None:
    """The part of a node that stands for nothing in the source, and why it is there."""
    match place.term:
        case Num(origins=()) | Lam(origins=(tree.Fun(), *_)):
            return Note(_head(place), _DUMMY)
        case Var("if"):
            return None
        case Var(name, origins=()) | Lam(name, origins=()):
            return Note(_head(place), _PASSED.format(name))
        case Equation(_, [name]):
            return Note(Span(_name(place).end + 1, _head(place).end), _PASSED.format(name))
    return None


def _head(place: Placed) -> Span:
    """A node without its body."""
    term = place.term
    if isinstance(term, Lam):
        return Span(place.start, place.start + len(f"λ{term.param}."))
    if isinstance(term, Equation):
        return Span(place.start, place.start + len(" ".join([term.name, *term.params])))
    return Span(place.start, place.end)


def _name(place: Placed) -> Span:
    """The name that an abstraction or an equation binds."""
    if isinstance(place.term, Equation):
        return Span(place.start, place.start + len(place.term.name))
    return Span(place.start + 1, _head(place).end - 1)
