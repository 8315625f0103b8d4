"""The `passing` form of one function or one group, cut to the size of a hover.

The cost does not grow with what is left out.
"""

from collections.abc import Sequence
from textwrap import dedent

from lanthorn.analysis.program import Program
from lanthorn.analysis.scopes import is_function
from lanthorn.analysis.site import Site
from lanthorn.diagnostic import LanthornError, Span, shortened
from lanthorn.printing.kept_text import kept_text, kept_with_spans
from lanthorn.syntax.parsed import Parsed
from lanthorn.syntax.rewriting import kept, made_for
from lanthorn.syntax.tree import Binder, Binding, Call, Expr, Fun, Hole, If, Let, Node, Num, Var
from lanthorn.transform.desugar.group import SMALLEST_FOLDED, Function
from lanthorn.transform.desugar.names import Name, Names
from lanthorn.transform.desugar.passing import Knot
from lanthorn.transform.desugar.strategies import Desugaring
from lanthorn.transform.limits import Limit
from lanthorn.views.folds import bindings_label, list_label

MOST_LINES = 36
LONGEST_LINE = 110  # Unless the width allows more. Only a very long name or number can pass the width.

_MORE = "…"
_WHOLE = Limit(5_000, "")  # For both the source and the generated code of a group that may be shown whole.
_LONGEST_KEPT = 1_000  # The characters of a function that is shown as it is written.
_LONGEST_FILE = 200_000  # Finding the layout of a longer one would delay the hover.
_MOST_ITEMS = 6
_MOST_NODES = 120
_LAST_LINES = 8

_NO_SOURCE = Parsed("0", Num("0", width=1), 0)


def function_excerpt(program: Program, binding: Site, width: int) -> str:
    """The worker and the wrapper of one function of a `letrec`."""
    lines = _around(program, binding, width, is_alone=True).split("\n")
    return _cut(dedent("\n".join(lines[1:-2])), width)  # Less the `let`, the `in` and the body.


def group_excerpt(program: Program, letrec: Site, width: int) -> str:
    """All of a small group. Of a large one, the first function, with `…` for the rest."""
    let = letrec.node
    assert isinstance(let, Let)
    if text := _whole(program, letrec, width):
        return _cut(text, width)
    first = next((at for at, binding in enumerate(let.bindings) if is_function(binding)), None)
    if first is not None:
        return _cut(_around(program, letrec.child(first), width, is_alone=False), width)
    values = _Clipper(_NO_SOURCE).expression(Let(False, let.bindings[: _MOST_ITEMS + 1], Hole()))
    return _cut(kept_text(_NO_SOURCE, values, width), width)


def _cut(text: str, width: int) -> str:
    lines = text.replace(f"{_MORE} = {_MORE}\n", f"{_MORE}\n").split("\n")
    if len(lines) > MOST_LINES:
        lines[MOST_LINES - _LAST_LINES - 1 : -_LAST_LINES] = [f"      {_MORE}"]
    return "\n".join([shortened(line, max(width, LONGEST_LINE)) for line in lines])


def _source(program: Program, site: Site) -> Parsed:
    """The text whose layout a site keeps. Code that is broken keeps none."""
    parsed = program.parsed
    doubts = [*[Span(error.start, error.end) for error in parsed.errors], *parsed.repaired]
    if len(parsed.text) > _LONGEST_FILE or any(
        at.start <= site.end and at.end >= site.start for at in doubts
    ):
        return _NO_SOURCE
    assert isinstance(site.node, Expr)
    return parsed._replace(root=site.node, start=site.start) if parsed.complete else _NO_SOURCE


def _whole(program: Program, letrec: Site, width: int) -> str:
    """With its body if there is room. Empty if the bindings alone are too long."""
    let = letrec.node
    assert isinstance(let, Let)
    headless = Let(True, let.bindings, Hole(made_for(let.body)), kept(let))
    for group, length in ((let, let.width), (headless, let.offsets[-1])):
        if length > _WHOLE.characters:
            continue
        source = _source(program, letrec) if let.width <= _WHOLE.characters else _NO_SOURCE
        root = _Clipper(source, length, length).expression(group) if source is _NO_SOURCE else group
        try:
            text = kept_text(source, Desugaring(root, limit=_WHOLE).result(), width)
        except LanthornError:
            continue
        if text.count("\n") < MOST_LINES:
            return text
    return ""


def _around(program: Program, binding: Site, width: int, is_alone: bool) -> str:
    """A `let` of one function's worker and wrapper, with the preview's folds. Inner groups are kept."""
    chosen, let = binding.node, binding.parent and binding.parent.node
    assert isinstance(chosen, Binding) and isinstance(let, Let)
    source = _source(program, binding.child(1)) if chosen.width <= _LONGEST_KEPT else _NO_SOURCE
    functions = [each for each in let.bindings if is_function(each)]
    is_folded = len(functions) >= SMALLEST_FOLDED
    members = [chosen] if is_folded else functions
    clipped = [_Clipper(source, _MOST_NODES if each is chosen else 1).binding(each) for each in members]
    knot = Knot(let, [Function(one, one.value) for one in clipped if isinstance(one.value, Fun)], Names())
    own, gap = members.index(chosen), _Clipper(source).gap
    if is_folded:
        knot.all_workers = knot.all_passed = [Name(list_label(len(functions), "worker"), source.root)]
    # A fold takes the place of the two gaps. A `let` of two is never laid out on one line.
    rebindings = [gap(), gap()] if is_folded else [knot.rebinding(at) for at in range(len(members))]
    worker, wrapper = knot.worker(own, rebindings), knot.wrapper(own)
    bindings = [worker, wrapper]
    if not is_alone and len(let.bindings) > 1:
        bindings = [worker, gap(), wrapper, gap()]
    tree = Let(False, bindings, Hole(made_for(source.root)), made_for(source.root))
    text, spans = kept_with_spans(source, tree, width)
    if not is_folded:
        return text
    start = spans[worker.value.children()[-1]].start
    end = text.index("in", spans[rebindings[-1]].end) + len("in")
    room = width - (start - text.rfind("\n", 0, start) - 1)
    return text[:start] + bindings_label(functions, "rebinding", "let", room) + text[end:]


class _Clipper:
    """Copies the start of some code as new code, with holes for what follows. The source's root is kept."""

    def __init__(self, source: Parsed, nodes: int = _MOST_NODES, items: int = _MOST_ITEMS) -> None:
        self._kept = source.root
        self._origin = made_for(source.root)
        self._left = nodes
        self._items = items

    def gap(self) -> Binding:
        return Binding(Binder(_MORE, self._origin), Hole(self._origin), self._origin)

    def binding(self, binding: Binding) -> Binding:
        name = shortened(binding.name, LONGEST_LINE)
        return Binding(Binder(name, self._origin), self.expression(binding.value), self._origin)

    def expression(self, node: Expr) -> Expr:
        origin, most = self._origin, self._items
        self._left -= 1
        if node is self._kept:
            return node
        if self._left < 0:
            return Hole(origin)
        if isinstance(node, Let):
            bindings = [self.binding(binding) for binding in node.bindings[:most]]
            bindings += [self.gap() for _ in self._rest(node.bindings)]
            return Let(node.recursive, bindings, self.expression(node.body), origin)
        if isinstance(node, Fun):
            names = [*[param.name for param in node.params[:most]], *[_MORE for _ in self._rest(node.params)]]
            return Fun([Binder(name, origin) for name in names], self.expression(node.body), origin)
        if isinstance(node, Call):
            args = [self.expression(arg) for arg in node.args[:most]]
            args += [Var(_MORE, origin) for _ in self._rest(node.args)]
            return Call(Var(node.callee.name, origin), args, origin)
        if isinstance(node, If):
            return If(
                self.expression(node.test),
                self.expression(node.then),
                self.expression(node.otherwise),
                origin,
            )
        if isinstance(node, Var):
            return Var(node.name, origin)
        return Num(node.digits, origin) if isinstance(node, Num) else Hole(origin)

    def _rest(self, items: Sequence[Node]) -> Sequence[Node]:
        """The first item that is left out, if any is."""
        return items[self._items : self._items + 1]
