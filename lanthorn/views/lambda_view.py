"""The `lambda` view: a program as one curried term with no let."""

from collections.abc import Callable, Mapping

from lanthorn.analysis.program import Program
from lanthorn.analysis.site import Site
from lanthorn.calculus.de_let import de_plain_let
from lanthorn.calculus.derivation import Derivation
from lanthorn.calculus.limits import LimitError
from lanthorn.calculus.printer import Placed, show_with_places
from lanthorn.calculus.terms import Equation, Lam, Num, Term, Var
from lanthorn.calculus.translate import WIDTH, curried, refusal
from lanthorn.calculus.untie import untie
from lanthorn.diagnostic import LanthornError, Span
from lanthorn.syntax import tree
from lanthorn.transform.steps import listed
from lanthorn.views.page import Link, Note, Pace, Page, ShownStep

# A text of more nodes than this is linked binding by binding, as the full map would be slow to send.
_MOST_LINKED_NODES = 250_000
_MOST_LINKED_NODES_IN_A_STEP = 50_000

_CURRY = "Each function takes its arguments one at a time, and `if` becomes a constant that takes three."
_UNTIE = "Each of {} gets a `let` of its own, and takes as parameters the functions that it cannot see there."
_APPLY = "The `let` that binds {} gives way to a function applied to the value."
_PASSED = "`{}` is passed along here, as a term has no other way to recur."
_DUMMY = "A dummy, as every function of a term takes one argument."


def lambda_expansion(program: Program, site: Site, pace: Pace = iter) -> tuple[Page, list[ShownStep]]:
    """Raises LanthornError if the source is broken, or (with the code `limit`) too large."""
    program.require_syntax()
    if errors := [error for error in program.errors if site.start <= error.start < site.end]:
        raise LanthornError(*errors)
    assert isinstance(site.node, tree.Expr)
    starts = tree.starts(site.node, site.start)
    lets = [node for node in starts if isinstance(node, tree.Let)]
    binders = {binding.binder for let in lets for binding in let.bindings}
    recursive = [binding.name for let in lets if let.recursive for binding in let.bindings]

    term = curried(site.node)
    derivation = Derivation(term)
    try:
        untied = untie(term, derivation)
    except LimitError as error:
        raise refusal(program, error) from None

    def is_passed(place: Placed) -> bool:
        note = _generated(place)
        return isinstance(place.term, Equation) or (note is not None and note.text != _DUMMY)

    def was_let(place: Placed) -> bool:
        return not binders.isdisjoint(place.term.origins)

    shown = _Shown(term, starts, pace)
    steps = [shown.step("Curry", _CURRY, None)]
    if recursive and (after := _Shown(untied, starts, pace)).text != shown.text:
        shown = after
        steps.append(shown.step("Untie the recursion", _UNTIE.format(listed(recursive)), is_passed))
    if binders:
        shown = _Shown(de_plain_let(untied, derivation), starts, pace)
        names = listed([binding.name for let in lets for binding in let.bindings])
        steps.append(shown.step("Turn let into lambda", _APPLY.format(names), was_let))
    is_small = len(shown.places) <= _MOST_LINKED_NODES_IN_A_STEP
    return steps[-1].page if is_small else shown.page(_MOST_LINKED_NODES), steps


class _Shown:
    def __init__(self, term: Term, starts: Mapping[tree.Node, int], pace: Pace) -> None:
        text, self.places = show_with_places(term, WIDTH)
        self.text = text + "\n"
        self._starts = starts
        self._pace = pace

    def step(self, rule: str, explanation: str, is_changed: Callable[[Placed], bool] | None) -> ShownStep:
        """All of the text counts as changed unless some nodes are picked out."""
        changed = sorted(_head(place) for place in self.places if is_changed and is_changed(place))
        page = self.page(_MOST_LINKED_NODES_IN_A_STEP)
        return ShownStep(rule, explanation, page, changed or [Span(0, len(self.text) - 1)])

    def page(self, most_nodes: int) -> Page:
        in_detail = len(self.places) <= most_nodes
        links, notes = [], []
        for place in self._pace(reversed(self.places)):
            for node in place.term.origins:
                if in_detail or isinstance(node, (tree.Binding, tree.Let)):
                    source = Span(self._starts[node], self._starts[node] + node.width)
                    is_name = isinstance(node, tree.Binder)
                    links.append(Link(source, _name(place) if is_name else Span(place.start, place.end)))
            if in_detail and (note := _generated(place)):
                notes.append(note)
        return Page(self.text, links, sorted(note.span for note in notes), notes)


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
