"""A parsed node in its place: with its absolute position, and the way up to the root."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Callable, Iterator

from lanthorn.analysis.incremental.summaries import summarize, summarize_run, summarize_segment
from lanthorn.diagnostic import Span
from lanthorn.syntax.caches import Summary
from lanthorn.syntax.tree import RUN_LENGTH, Binder, Call, Fun, Let, Node, Segment, Var


class Site:
    """Made on demand, so two sites may stand for one node: compare their nodes."""

    __slots__ = ("head", "index", "node", "parent", "start")

    def __init__(self, node: Node, start: int, parent: Site | None = None, index: int = 0) -> None:
        self.node = node
        self.start = start
        self.parent = parent
        self.index = index  # Among the parent's children.
        # The head of a segment that holds this site, or has it for its core. The way out can leap there.
        self.head: Site | None = None
        if parent and parent.node.segment:
            self.head = parent
        elif parent and parent.head and not parent.is_core:
            self.head = parent.head

    @property
    def segment(self) -> Segment:
        """The one that starts here, at a head."""
        assert self.node.segment
        return self.node.segment[0]

    @property
    def is_core(self) -> bool:
        cut = self.head.node.segment if self.head else None
        return cut is not None and cut[1] is self.node

    @property
    def root(self) -> Site:
        site = self
        while outer := site.head or site.parent:
            site = outer
        return site

    @property
    def end(self) -> int:
        return self.start + self.node.width

    @property
    def span(self) -> Span:
        return Span(self.start, self.end)

    @property
    def name(self) -> str:
        """The text of a variable or a binder, and empty for any other node."""
        return self.node.name if isinstance(self.node, (Var, Binder)) else ""

    def child(self, index: int) -> Site:
        """A negative index counts from the end."""
        node = self.node
        child: Node
        index %= len(node.offsets)
        if isinstance(node, Let):
            child = node.bindings[index] if index < len(node.bindings) else node.body
        elif isinstance(node, Call):
            child = node.args[index - 1] if index else node.callee
        elif isinstance(node, Fun):
            child = node.params[index] if index < len(node.params) else node.body
        else:
            child = node.children()[index]
        return Site(child, self.start + node.offsets[index], self, index)

    def children(self) -> list[Site]:
        placed = enumerate(zip(self.node.children(), self.node.offsets, strict=True))
        return [Site(child, self.start + offset, self, index) for index, (child, offset) in placed]

    def outward(self) -> Iterator[Site]:
        """This site, then each that holds it."""
        site: Site | None = self
        while site:
            yield site
            site = site.parent

    def inside(self, kind: type[Node]) -> Iterator[tuple[Site, Site]]:
        """The sites of one kind that hold this one, innermost first, each after its child on the way."""
        site = self
        while True:
            if site.head and site.is_core and kind not in site.head.segment.kinds:
                site = site.head
            elif parent := site.parent:
                if isinstance(parent.node, kind):
                    yield site, parent
                site = parent
            else:
                return

    def moved_to(self, offset: int) -> Site:
        """What the root's `at` gives, found from here: quick for an offset that is near."""
        site = self
        while not site.start < offset < site.start + site.node.width:
            if not (outer := site.head if site.is_core else site.parent):
                break
            site = outer
        return site.at(offset)

    def at(self, offset: int) -> Site:
        """The innermost site that holds an offset or ends at it; this one, if none does."""
        site = self
        while index := bisect_right(site.node.offsets, offset - site.start):
            core = site.node.segment and _Core(site)
            if core and core.start < offset < core.end + site.segment.is_prefix:
                site = core
                continue
            child = site.child(index - 1)
            while not child.node.width and child.index and site.child(child.index - 1).end == offset:
                child = site.child(child.index - 1)
            if offset > child.end:
                break
            site = child
        return site

    def descend(self, opens: Callable[[Site], bool]) -> Iterator[Site]:
        """This site and those below, in the order of the text, less what is inside a site not opened."""
        pending = [self]
        while pending:
            site = pending.pop()
            yield site
            if site.node.offsets and opens(site):
                pending += site.children()[::-1]

    def within(self, start: int, end: int) -> Iterator[Site]:
        """The sites that touch a span, in the order of the text, parents first.

        Those that only hold it, with no text of their own in it, may be left out.
        """
        pending = [self]
        while pending:
            site = pending.pop()
            if site.start > end or site.end < start:
                continue
            core = site.node.segment and _Core(site)
            if core and core.start < start and (end < core.end or site.segment.is_prefix):
                pending.append(core)
                continue
            yield site
            offsets = site.node.offsets
            if isinstance(site.node, Let) or len(offsets) > RUN_LENGTH:
                first = max(bisect_right(offsets, start - site.start) - 1, 0)
                pending += map(site.child, reversed(range(first, bisect_right(offsets, end - site.start))))
            elif offsets:
                pending += site.children()[::-1]

    def search(self, worth_opening: Callable[[Summary], bool], backwards: bool = False) -> Iterator[Site]:
        """This site and those below, parents first, less the parts whose summary rules them out.

        They come in the order of the text, or against it, and are found only as they are asked for.
        """
        pending: list[Iterator[Site]] = [iter([self])]
        while pending:
            for site in pending[-1]:
                yield site
                if site.node.segment and not worth_opening(summarize_segment(site.segment)):
                    pending.append(iter([_Core(site)]))
                    break
                if site.node.offsets:
                    pending.append(site.children_to_search(worth_opening, backwards))
                    break
            else:
                pending.pop()

    def children_to_search(self, worth_opening: Callable[[Summary], bool], backwards: bool) -> Iterator[Site]:
        """The children, less the bindings whose summary rules them out."""
        if isinstance(self.node, Let):
            return map(self.child, _worthwhile(self.node, worth_opening, backwards))
        return reversed(self.children()) if backwards else iter(self.children())


class _Core(Site):
    """A site reached in one leap over a segment. The sites between are made if they are asked for."""

    __slots__ = ("_parent",)

    def __init__(self, head: Site) -> None:
        assert head.node.segment
        segment, self.node = head.node.segment
        self.start = head.start + segment.lead
        self.index = segment.places[-1]
        self.head: Site = head
        self._parent: Site | None = None

    @property
    def parent(self) -> Site:  # type: ignore[override]
        if not self._parent:
            site = self.head
            for place in site.segment.places[:-1]:
                site = site.child(place)
            self._parent = site
        return self._parent


def _worthwhile(let: Let, worth_opening: Callable[[Summary], bool], backwards: bool) -> Iterator[int]:
    """The indexes of the bindings that are worth opening, and that of the body."""
    step = -1 if backwards else 1
    if backwards:
        yield len(let.bindings)
    edge = len(let.bindings) - 1 if backwards else 0
    for run in let.runs[::step]:
        if worth_opening(summarize_run(run).values):
            for count, binding in enumerate(run.bindings[::step]):
                if worth_opening(summarize(binding)):
                    yield edge + step * count
        edge += step * len(run.bindings)
    if not backwards:
        yield len(let.bindings)
