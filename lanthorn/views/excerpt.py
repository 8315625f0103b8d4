"""A group's `passing` form, cut to the size of a hover. The cost does not grow with what is left out."""

from collections.abc import Sequence

from lanthorn.analysis.program import Program
from lanthorn.analysis.site import Site
from lanthorn.analysis.summary import indexes_of, summarize
from lanthorn.diagnostic import LanthornError, Span, shortened
from lanthorn.printing.kept_text import kept_text
from lanthorn.syntax.parsed import Parsed
from lanthorn.syntax.rewriting import kept, made_for
from lanthorn.syntax.tree import Binder, Binding, Call, Expr, Fun, Hole, If, Let, Node, Num, Var
from lanthorn.transform.desugar.group import Function
from lanthorn.transform.desugar.names import Name, Names
from lanthorn.transform.desugar.passing import Knot
from lanthorn.transform.desugar.strategies import Desugaring
from lanthorn.transform.limits import Limit

MOST_LINES = 36
LONGEST_LINE = 110  # Unless the width allows more. Only a very long name or number can pass the width.

_MORE = "…"
_WHOLE = Limit(5_000, "")  # For both the source and the generated code of a group that may be shown whole.
_LONGEST_KEPT = 1_000  # The characters of a function that is shown as it is written.
_LONGEST_FILE = 200_000  # Finding the layout of a longer one would delay the hover.
_REBOUND = (6, 4, 2, 1)  # How many rebindings to show, as far as there is room.
_MOST_LOOKED_UP = 20
_MOST_ITEMS = 6
_MOST_NODES = 120
_LAST_LINES = 8

_NO_SOURCE = Parsed("0", Num("0", width=1), 0)


def excerpt(program: Program, letrec: Site, width: int, focus: str = "") -> str:
    """All of a small group. Of a large one, the part for the name `focus`, with `…` for the rest."""
    text = _whole(program, letrec, width) or _part(program, letrec, width, focus)
    lines = text.split("\n")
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


def _part(program: Program, letrec: Site, width: int, focus: str) -> str:
    """Inner groups stay as they are written."""
    let = letrec.node
    assert isinstance(let, Let)
    named = [let.bindings[at] for at in indexes_of(let, focus)[:1]] if focus else []
    functions = [binding for binding in let.bindings if isinstance(binding.value, Fun)]
    values = [binding for binding in named if not isinstance(binding.value, Fun)]
    chosen = named[0] if named and not values else functions[0] if functions else None
    source = _NO_SOURCE
    if chosen and chosen.width <= _LONGEST_KEPT:
        source = _source(program, letrec.child(let.bindings.index(chosen)).child(1))

    first = [_Clipper(source).binding(value) for value in values or (() if functions else let.bindings[:1])]
    if len(first) < len(let.bindings) - len(functions):
        first.append(_Clipper(source).gap())
    body = _Clipper(source, _MOST_NODES // 6).expression(let.body)
    for rebound in _REBOUND:
        bindings = [*first, *(_functions(source, let, functions, chosen, rebound) if chosen else ())]
        text = kept_text(source, Let(False, bindings, body, made_for(source.root)), width)
        if not chosen or text.count("\n") < MOST_LINES:
            break
    return text.replace(f"{_MORE} = {_MORE}\n", f"{_MORE}\n")


def _functions(
    source: Parsed, let: Let, functions: list[Binding], chosen: Binding, rebound: int
) -> list[Binding]:
    """The two bindings made for the chosen function, with the rebindings that matter most to it."""
    used = summarize(chosen).used
    called = [let.bindings[at] for name in sorted(used)[:_MOST_LOOKED_UP] for at in indexes_of(let, name)]
    wanted = [binding for binding in [chosen, *called, *functions[:2]] if isinstance(binding.value, Fun)]
    places: Sequence[int] = range(len(functions))
    if len(functions) > rebound:
        places = sorted(functions.index(binding) for binding in list(dict.fromkeys(wanted))[:rebound])
    place = functions.index(chosen)
    clipped = [_Clipper(source, _MOST_NODES if at == place else 1).binding(functions[at]) for at in places]
    knot = Knot(let, [Function(one, one.value) for one in clipped if isinstance(one.value, Fun)], Names())

    # The places in the knot, with None wherever functions are left out.
    slots: list[int | None] = []
    for index, (before, at) in enumerate(zip([-1, *places], places, strict=False)):
        slots += [None, index] if at > before + 1 else [index]
    slots += [None] * (places[-1] + 1 < len(functions))
    more = Name(_MORE, source.root)
    knot.all_workers = [more if slot is None else knot.workers[slot] for slot in slots]
    knot.all_passed = [more if slot is None else knot.passed[slot] for slot in slots]

    own, gap = places.index(place), _Clipper(source).gap
    worker = knot.worker(own, [gap() if slot is None else knot.rebinding(slot) for slot in slots])
    above, below = [gap()][:place], [gap()][: len(functions) - place - 1]
    return [*above, worker, *[gap()][: len(functions) - 1], knot.wrapper(own), *below]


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
