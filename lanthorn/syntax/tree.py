"""The syntax tree.

Nodes never change once built, and compare by identity. A parsed node knows its `width` and its children's
`offsets` from its own start, but not where it stands, so it survives an edit elsewhere. A node that a rewrite
built has no extent, and an `origin` instead. No node stands twice in one tree: see `rewriting.copy`.

`Postponed`, `Arguments`, `Run`, `Segment` and the fields marked as caches serve only reuse between keystrokes
(docs/incremental.md). Other code can pass them over: the properties that give children never show one.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import chain
from operator import attrgetter
from typing import NamedTuple, Protocol

from lanthorn.syntax.caches import Memo, RunSummary, Summary

RUN_LENGTH = 64

_height = attrgetter("height")


class Origin(NamedTuple):
    """The parsed node that a rewrite made this one from, or for."""

    node: Node
    generated: bool = True  # False when this is still the user's code, only copied, renamed or rebuilt.
    note: str = ""  # What a generated name stands for, in a sentence.
    # The part that generated code plays, such as "wrapper". Views fold neighbours of one kind.
    kind: str = ""


class Node:
    __slots__ = ("origin", "width")
    origin: Origin | None
    width: int
    offsets: Sequence[int] = ()
    height = 1
    segment: tuple[Segment, Expr] | None = None  # The one that starts here, and its core: a cache.

    def children(self) -> Sequence[Node]:
        """In the order of the text."""
        return ()


class Expr(Node):
    __slots__ = ()


class Binder(Node):
    """A name at the place that binds it. The node itself is the variable's identity."""

    __slots__ = ("name",)

    def __init__(self, name: str, origin: Origin | None = None, width: int = 0) -> None:
        self.name = name  # Empty where recovery supplied it.
        self.origin = origin
        self.width = width


class Var(Expr):
    __slots__ = ("name",)

    def __init__(self, name: str, origin: Origin | None = None, width: int = 0) -> None:
        self.name = name  # Empty where recovery supplied it.
        self.origin = origin
        self.width = width


class Num(Expr):
    __slots__ = ("digits",)

    def __init__(self, digits: str, origin: Origin | None = None, width: int = 0) -> None:
        # Kept as text: Python converts long numbers slowly, or refuses to.
        self.digits = digits.lstrip("0") or "0"
        self.origin = origin
        self.width = width


class Hole(Expr):
    """Stands where broken text lacks an expression."""

    __slots__ = ()

    def __init__(self, origin: Origin | None = None, width: int = 0) -> None:
        self.origin = origin
        self.width = width


class Postponed(Expr):
    """A child that is built when first asked for, so that an edit deep down need not rebuild all above it."""

    __slots__ = ("_build", "_built", "height")

    def __init__(self, build: Callable[[], Expr], width: int, height: int) -> None:
        self._build = build
        self._built: list[Expr] = []
        self.width = width
        self.height = height

    def node(self) -> Expr:
        if not self._built:
            self._built.append(self._build())
        return self._built[0]  # Of two threads that build it, both take the first.


class Segment(Protocol):
    """Some levels of a long expression, without the expression that they lead to: its core.

    incremental/segments.py cuts them.
    """

    places: Sequence[int]  # At each level, the index of the child that leads on to the core.
    lead: int  # The characters before the core.
    own_width: int  # Those before and after it.
    kinds: set[type[Node]]  # Of the levels.
    is_prefix: bool  # Whether it ends where the core does.
    has_letrec: bool  # Whether a level is one.
    summary: Summary | None  # A cache.
    memos: Sequence[Memo]  # A cache.

    def sides(self) -> list[Node]:
        """The children of the levels that do not lead to the core."""

    def spine(self, head: Node) -> list[Node]:
        """The node of each level, in the tree where `head` is the first."""

    def around(self, core: Expr) -> Expr:
        """The same levels around another core."""


class Arguments:
    """Neighbouring arguments of a call that has very many: what a `Run` is to a group."""

    __slots__ = ("args", "memo", "offsets", "summary")

    def __init__(self, args: Sequence[Expr], offsets: Sequence[int]) -> None:
        self.args = args
        self.offsets = offsets  # From the first.
        self.summary: Summary | None = None  # A cache.
        self.memo: Memo | None = None  # A cache.


class Call(Expr):
    __slots__ = ("_args", "callee", "height", "offsets", "postpones", "runs", "segment")

    def __init__(
        self,
        callee: Var,
        args: Sequence[Expr],
        origin: Origin | None = None,
        width: int = 0,
        offsets: Sequence[int] = (),
        runs: Sequence[Arguments] = (),
    ) -> None:
        self.callee = callee
        self.postpones = False  # To be set if an argument is postponed.
        self.runs = runs  # The same arguments, if they were parsed and are very many.
        self._args = tuple(args)
        self.origin = origin
        self.width = width
        self.offsets = offsets
        self.segment = None
        self.height = 1 + max(map(_height, args)) if args else 1

    @property
    def args(self) -> tuple[Expr, ...]:
        if self.postpones:
            self._args = tuple([arg.node() if type(arg) is Postponed else arg for arg in self._args])
            self.postpones = False
        return self._args

    def children(self) -> Sequence[Node]:
        return (self.callee, *self.args)


class If(Expr):
    __slots__ = ("_otherwise", "_test", "_then", "height", "offsets", "segment")

    def __init__(
        self,
        test: Expr,
        then: Expr,
        otherwise: Expr,
        origin: Origin | None = None,
        width: int = 0,
        offsets: Sequence[int] = (),
    ) -> None:
        self._test = test
        self._then = then
        self._otherwise = otherwise
        self.origin = origin
        self.width = width
        self.offsets = offsets
        self.segment = None
        self.height = 1 + max(test.height, then.height, otherwise.height)

    @property
    def test(self) -> Expr:
        if type(self._test) is Postponed:
            self._test = self._test.node()
        return self._test

    @property
    def then(self) -> Expr:
        if type(self._then) is Postponed:
            self._then = self._then.node()
        return self._then

    @property
    def otherwise(self) -> Expr:
        if type(self._otherwise) is Postponed:
            self._otherwise = self._otherwise.node()
        return self._otherwise

    def children(self) -> Sequence[Node]:
        return (self.test, self.then, self.otherwise)


class Fun(Expr):
    __slots__ = ("_body", "height", "offsets", "params", "segment")

    def __init__(
        self,
        params: Sequence[Binder],
        body: Expr,
        origin: Origin | None = None,
        width: int = 0,
        offsets: Sequence[int] = (),
    ) -> None:
        self.params = tuple(params)
        self._body = body
        self.origin = origin
        self.width = width
        self.offsets = offsets
        self.segment = None
        self.height = 1 + body.height

    @property
    def body(self) -> Expr:
        if type(self._body) is Postponed:
            self._body = self._body.node()
        return self._body

    def children(self) -> Sequence[Node]:
        return (*self.params, self.body)


class Binding(Node):
    __slots__ = ("binder", "height", "memo", "offsets", "summary", "value")

    def __init__(
        self,
        binder: Binder,
        value: Expr,
        origin: Origin | None = None,
        width: int = 0,
        offsets: Sequence[int] = (),
    ) -> None:
        self.binder = binder
        self.value = value
        self.origin = origin
        self.width = width
        self.offsets = offsets
        self.height = value.height
        self.summary: Summary | None = None  # A cache.
        self.memo: Memo | None = None  # A cache.

    @property
    def name(self) -> str:
        return self.binder.name

    def children(self) -> Sequence[Node]:
        return (self.binder, self.value)


class Run:
    """Neighbouring bindings, reused and cached as one, so that an edit need not visit each of thousands."""

    __slots__ = ("bindings", "height", "memos", "offsets", "summary")

    def __init__(self, bindings: Sequence[Binding], offsets: Sequence[int] = ()) -> None:
        self.bindings = tuple(bindings)
        self.offsets = offsets  # From the first binding.
        self.height: int = max(map(_height, bindings))
        self.summary: RunSummary | None = None  # A cache.
        self.memos: Sequence[Memo] = ()  # A cache.


class Let(Expr):
    """A `let`, or when `recursive` a `letrec`. `runs` holds the same bindings as `bindings`, in groups."""

    __slots__ = (
        "_body",
        "bindings",
        "height",
        "in_offset",
        "indexes",
        "offsets",
        "recursive",
        "runs",
        "segment",
    )

    def __init__(
        self,
        recursive: bool,
        bindings: Sequence[Binding],
        body: Expr,
        origin: Origin | None = None,
        width: int = 0,
        offsets: Sequence[int] = (),
        in_offset: int = 0,
        runs: Sequence[Run] = (),
    ) -> None:
        self.recursive = recursive
        self.bindings = tuple(bindings)
        self._body = body
        self.origin = origin
        self.width = width
        self.offsets = offsets
        self.segment = None
        self.in_offset = in_offset
        self.runs = runs or [
            Run(bindings[at : at + RUN_LENGTH]) for at in range(0, len(bindings), RUN_LENGTH)
        ]
        self.height = 1 + max(map(_height, chain(self.runs, [body])))
        self.indexes: dict[str | tuple[str, bool], list[int]] = {}  # A cache.

    @property
    def keyword(self) -> str:
        return "letrec" if self.recursive else "let"

    @property
    def body(self) -> Expr:
        if type(self._body) is Postponed:
            self._body = self._body.node()
        return self._body

    def children(self) -> Sequence[Node]:
        return (*self.bindings, self.body)


def walk(root: Node) -> list[Node]:
    """Every node, in the order of the text, parents first."""
    found = []
    pending = [root]
    while pending:
        node = pending.pop()
        found.append(node)
        pending += node.children()[::-1]
    return found


def starts(root: Node, start: int) -> dict[Node, int]:
    """Where each node of a parsed tree stands, when its root stands at `start`."""
    found = {root: start}
    for node in walk(root):
        if node.offsets:
            base = found[node]
            for child, offset in zip(node.children(), node.offsets, strict=True):
                found[child] = base + offset
    return found
