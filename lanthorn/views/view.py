"""What every view of a transformation can do, and the view of those that give Lanthorn programs."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from lanthorn.analysis.program import Program
from lanthorn.analysis.site import Site
from lanthorn.diagnostic import Span
from lanthorn.printing.fitted_layout import DEFAULT_WIDTH
from lanthorn.syntax.rewriting import substitute
from lanthorn.syntax.tree import Expr, Node, starts
from lanthorn.transform.steps import Step, Transformation, plain
from lanthorn.views.changes import Changes
from lanthorn.views.folds import folds
from lanthorn.views.page import MOST_CHARACTERS_IN_FULL, Note, Pace, Page, Printed, landmarks
from lanthorn.views.shown import Shown

# A source of more nodes is linked to its result binding by binding, not expression by expression.
MOST_LINKED_NODES = 250_000

_ANY_WIDTH = 1 << 30


class Picture(NamedTuple):
    page: Page
    changed: Sequence[Span] = ()
    replaced: Sequence[Span] = ()
    folds: Sequence[Note] = ()


def is_outlined(site: Site, width: int | None) -> bool:
    """Whether every step is sure to be large, so that nothing need be worked out for notes and fine links."""
    return width is not None and site.node.width > MOST_CHARACTERS_IN_FULL


class View(ABC):
    """Of one site of a program. With no width, the text has the layout that the matching command prints."""

    nothing_to_do = ""

    def __init__(self, program: Program, site: Site, width: int | None, pace: Pace) -> None:
        assert isinstance(site.node, Expr)
        self.program = program
        self.site = site
        self.source = site.node
        self.width = width
        self.pace = pace
        self.in_outline = is_outlined(site, width)

    @abstractmethod
    def steps(self) -> Sequence[Step]: ...

    @abstractmethod
    def picture(self, number: int) -> Picture:
        """Of a step from 1 on."""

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
        """Builds that step alone."""
        steps, number = self.steps(), self.landing(wanted)
        if number:
            step, picture = steps[number - 1], self.picture(number)
        else:
            count = "One step leads" if len(steps) == 1 else f"{len(steps):,} steps lead"
            step = Step(
                "source",
                f"Your code, as you wrote it. {count} to the result." if steps else self.nothing_to_do,
            )
            printed = self.printed(self.source, self.width if wanted else _ANY_WIDTH, self.in_outline)
            picture = Picture(printed.page(self.places(printed), False, self.pace))
        openings = [at for at, each in enumerate(steps, 1) if each.opens_group]
        return Shown(
            picture.page,
            step.rule,
            plain(step.explanation),
            number,
            len(steps),
            self.site.span,
            picture.changed,
            picture.replaced,
            picture.folds,
            max([at for at in [0, *openings] if at < number], default=None),
            min([at for at in [*openings, len(steps)] if at > number], default=None),
        )


class TransformationView(View):
    def __init__(
        self,
        program: Program,
        site: Site,
        transformation: Transformation,
        width: int | None,
        pace: Pace = iter,
    ) -> None:
        super().__init__(program, site, width, pace)
        self._transformation = transformation
        self.nothing_to_do = transformation.nothing_to_do

    def steps(self) -> Sequence[Step]:
        return self._transformation.steps()

    def picture(self, number: int) -> Picture:
        tree = self._transformation.after(number)
        changes = Changes(self._transformation.after(number - 1), tree, self.in_outline, self.pace)
        printed = self.printed(tree, self.width, self.in_outline)
        places = self.places(printed)
        changed, replaced = changes.spans(printed), changes.replaced(self.program.text, places)
        folded = folds(printed, changed, self.width or DEFAULT_WIDTH)
        return Picture(printed.page(places, False, self.pace), changed, replaced, folded)

    def result(self, last: Page | None = None) -> Page:
        links_expressions = len(self.starts) <= MOST_LINKED_NODES
        if last and (last.is_detailed or not links_expressions):
            return last
        printed = self.printed(self._transformation.after(len(self.steps())), self.width, False)
        return printed.page(self.starts, links_expressions, self.pace)

    def runnable(self, number: int) -> Expr:
        return substitute(self.program.root, {self.source: self._transformation.after(number)})
