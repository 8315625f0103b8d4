"""What every view of a transformation can do, and the view of those that give Lanthorn programs."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from functools import cached_property
from operator import itemgetter

from lanthorn.analysis.program import Program
from lanthorn.analysis.site import Site
from lanthorn.diagnostic import Span
from lanthorn.printing.fitted_layout import DEFAULT_WIDTH
from lanthorn.syntax.rewriting import is_generated, source_of, substitute
from lanthorn.syntax.tree import Binding, Expr, Fun, Node, starts
from lanthorn.transform.steps import Step, Transformation
from lanthorn.views.changes import Changes
from lanthorn.views.focus import Cursor, counterpart, on_function, on_line, on_step
from lanthorn.views.folds import folds, kind_of
from lanthorn.views.page import MOST_CHARACTERS_IN_FULL, Pace, Page, Printed, landmarks
from lanthorn.views.shown import Shown

# A source of more nodes is linked to its result binding by binding, not expression by expression.
MOST_LINKED_NODES = 250_000

_ANY_WIDTH = 1 << 30


def is_outlined(site: Site, width: int | None) -> bool:
    """Whether every step is sure to be large, so that nothing need be worked out for notes and fine links."""
    return width is not None and site.node.width > MOST_CHARACTERS_IN_FULL


class View(ABC):
    """Of one site of a program. With no width, the text has the layout that the matching command prints."""

    nothing_to_do = ""

    def __init__(
        self, program: Program, site: Site, width: int | None, pace: Pace, cursor: Cursor | None = None
    ) -> None:
        assert isinstance(site.node, Expr)
        self.program = program
        self.site = site
        self.source = site.node
        self.width = width
        self.pace = pace
        self.cursor = cursor
        self.subject = cursor.subject if cursor else None
        self.in_outline = is_outlined(site, width)

    @abstractmethod
    def steps(self) -> Sequence[Step]: ...

    @abstractmethod
    def picture(self, number: int, is_result: bool) -> Shown:
        """Of a step from 1 on, with no caption or numbers yet."""

    @abstractmethod
    def result(self, last: Page | None = None) -> Page:
        """Linked in more detail than a large step is. `last` is the last step's page, if it is at hand."""

    @abstractmethod
    def runnable(self, number: int) -> Expr:
        """The whole program with a step from 1 on in place, for its value."""

    @cached_property
    def starts(self) -> Mapping[Node, int]:
        return starts(self.source, self.site.start)

    def printed(self, tree: Expr, width: int | None, in_outline: bool) -> Printed:
        parsed = self.program.parsed._replace(root=self.source, start=self.site.start)
        return Printed(tree, parsed, width, in_outline)

    def places(self, printed: Printed) -> Mapping[Node, int]:
        return self.starts if printed.is_small else landmarks(self.source, self.site.start)

    def landing(self, number: int) -> int:
        """The step that a number stands for: one below 0 or past the end is the last."""
        count = len(self.steps())
        return number if 0 <= number <= count else count

    def shown(self, wanted: int) -> Shown:
        """Builds that step alone. A number that is no step's gives the result."""
        steps, number = self.steps(), self.landing(wanted)
        is_result = number > 0 and number != wanted
        if number:
            step, shown = steps[number - 1], self.picture(number, is_result)
        else:
            count = "One step leads" if len(steps) == 1 else f"{len(steps):,} steps lead"
            step = Step(
                "source",
                f"Your code, as you wrote it. {count} to the result." if steps else self.nothing_to_do,
            )
            printed = self.printed(self.source, self.width if wanted else _ANY_WIDTH, self.in_outline)
            shown = Shown(printed.page(self.places(printed), False, self.pace))
            own = [printed.spans[self.subject.binding]] if self.subject else []
            shown = self.on_cursor(shown, own)
        openings = [at for at, each in enumerate(steps, 1) if each.opens_group]
        return shown._replace(
            rule=step.rule,
            explanation=step.explanation,
            number=number,
            count=len(steps),
            source=self.site.span,
            previous_group=max([at for at in [0, *openings] if at < number], default=None),
            next_group=min([at for at in openings if at > number], default=None),
            is_result=is_result,
        )

    def on_cursor(self, shown: Shown, own: Sequence[Span]) -> Shown:
        """For the source and the result. `own` is what the subject has become, its own code first."""
        text = shown.page.text
        place = counterpart(shown.page, self.program.text, self.cursor.offset) if self.cursor else None
        focus = on_function(text, shown.folds, own, own[0], place) if own else on_line(text, place or 0)
        return shown._replace(focus=focus._replace(subject=self.subject))

    def on_change(self, shown: Shown, own: Sequence[Span], topic: Sequence[Span]) -> Shown:
        """For any other step. `topic` is what the caption's example has become."""
        focus = on_step(shown.page.text, shown.folds, shown.changed, own, topic)
        return shown._replace(focus=focus._replace(subject=self.subject))


class TransformationView(View):
    def __init__(
        self,
        program: Program,
        site: Site,
        transformation: Transformation,
        width: int | None,
        pace: Pace = iter,
        cursor: Cursor | None = None,
    ) -> None:
        super().__init__(program, site, width, pace, cursor)
        self._transformation = transformation
        self.nothing_to_do = transformation.nothing_to_do

    def steps(self) -> Sequence[Step]:
        return self._transformation.steps()

    def picture(self, number: int, is_result: bool) -> Shown:
        tree = self._transformation.after(number)
        changes = Changes(self._transformation.after(number - 1), tree, self.in_outline, self.pace)
        printed = self.printed(tree, self.width, self.in_outline)
        places = self.places(printed)
        changed, replaced = changes.spans(printed), changes.replaced(self.program.text, places)
        asked, topic = self.subject and self.subject.binding, self.steps()[number - 1].topic
        own, example = counterparts_of(asked, tree), counterparts_of(None if is_result else topic, tree)
        folded = folds(printed, () if is_result else changed, self.width or DEFAULT_WIDTH, {*own, *example})
        page = printed.page(places, False, self.pace)
        shown = Shown(page, changed=changed, replaced=replaced, folds=folded)

        def spans(nodes: Sequence[Node]) -> list[Span]:
            # Dropping may have taken a function's binding away.
            return [printed.spans[node] for node in nodes if node in printed.spans]

        return (
            self.on_cursor(shown, spans(own))
            if is_result
            else self.on_change(shown, spans(own), spans(example))
        )

    def result(self, last: Page | None = None) -> Page:
        links_expressions = len(self.starts) <= MOST_LINKED_NODES
        if last and (last.is_detailed or not links_expressions):
            return last
        printed = self.printed(self._transformation.after(len(self.steps())), self.width, False)
        return printed.page(self.starts, links_expressions, self.pace)

    def runnable(self, number: int) -> Expr:
        return substitute(self.program.root, {self.source: self._transformation.after(number)})


def counterparts_of(parsed: Node | None, tree: Expr) -> list[Node]:
    """The bindings that a function or a group has become: its own code, then any such as its wrapper."""
    if not parsed:
        return []
    found: list[tuple[bool, int, Node]] = []
    pending: list[tuple[Node, int]] = [(tree, 0)]  # With the number of the user's functions around each.
    for node, depth in pending:
        if isinstance(node, Binding) and _stands_for(node, parsed):
            found.append((is_generated(node), depth, node))
        elif node.origin and node.height > 1 and not kind_of(node):
            depth += isinstance(node, Fun) and not is_generated(node)
            pending += [(child, depth) for child in node.children()]
    found.sort(key=itemgetter(0))
    # Those that stand deeper are rebindings, which belong to the other functions.
    return [node for _, depth, node in found if depth <= found[0][1]] or [parsed]


def _stands_for(binding: Binding, parsed: Node) -> bool:
    if isinstance(parsed, Fun):
        return source_of(binding.value) is parsed
    # Helpers are made for the whole program, which may be this very group.
    return source_of(binding) is parsed and (isinstance(parsed, Binding) or not kind_of(binding))
