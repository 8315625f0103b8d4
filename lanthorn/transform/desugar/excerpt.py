"""A group's `passing` form, cut to the size of a hover. The cost does not grow with what is left out."""

from collections.abc import Sequence

from lanthorn.analysis.site import Site
from lanthorn.analysis.summary import indexes_of, summarize
from lanthorn.diagnostic import LanthornError, shortened
from lanthorn.printing.original_layout import pretty
from lanthorn.syntax.rewriting import rebuild
from lanthorn.syntax.tree import Binder, Binding, Call, Expr, Fun, Hole, Let, Node, Var
from lanthorn.transform.desugar.group import Function
from lanthorn.transform.desugar.names import Name, Names
from lanthorn.transform.desugar.passing import Knot
from lanthorn.transform.desugar.strategies import Desugaring
from lanthorn.transform.limits import Limit

MOST_LINES = 36
LONGEST_LINE = 110

_MORE = "…"
_WHOLE = Limit(5_000, "")  # For both the source and the generated code of a group that may be shown whole.
_MOST_REBOUND = 4
_MOST_LOOKED_UP = 20
_MOST_ITEMS = 6
_MOST_NODES = 120
_LAST_LINES = 8


def excerpt(letrec: Site, focus: str = "") -> str:
    """All of a small group. Of a large one, the part for the name `focus`, with `…` for the rest."""
    let = letrec.node
    assert isinstance(let, Let)
    text = (
        _whole(let, let.width)
        or _whole(Let(True, let.bindings, Hole()), let.offsets[-1])
        or pretty(_part(let, focus)).replace(f"{_MORE} = {_MORE}\n", f"{_MORE}\n")
    )
    lines = text.split("\n")
    if len(lines) > MOST_LINES:
        lines[MOST_LINES - _LAST_LINES - 1 : -_LAST_LINES] = [f"      {_MORE}"]
    return "\n".join([shortened(line, LONGEST_LINE) for line in lines])


def _whole(let: Let, width: int) -> str:
    """Empty if it is too long. `width` is that of the source."""
    if width > _WHOLE.characters:
        return ""
    try:
        text = pretty(Desugaring(let, limit=_WHOLE).result())
    except LanthornError:
        return ""
    return text if text.count("\n") < MOST_LINES else ""


def _part(let: Let, focus: str) -> Let:
    """Inner groups stay as they are written."""
    named = [let.bindings[at] for at in indexes_of(let, focus)[:1]] if focus else []
    functions = [binding for binding in let.bindings if isinstance(binding.value, Fun)]
    value_count = len(let.bindings) - len(functions)
    values = [binding for binding in named if not isinstance(binding.value, Fun)]
    bindings = [_Clipper().binding(value) for value in values or (() if functions else let.bindings[:1])]
    if len(bindings) < value_count:
        bindings.append(_gap())
    if functions:
        bindings += _functions(let, functions, named[0] if named and not values else functions[0])
    return Let(False, bindings, _Clipper(_MOST_NODES // 6).expression(let.body))


def _functions(let: Let, functions: list[Binding], chosen: Binding) -> list[Binding]:
    """The two bindings made for the chosen function, with the rebindings that matter most to it."""
    used = summarize(chosen).used
    called = [let.bindings[at] for name in sorted(used)[:_MOST_LOOKED_UP] for at in indexes_of(let, name)]
    wanted = [binding for binding in [chosen, *called, *functions[:2]] if isinstance(binding.value, Fun)]
    places: Sequence[int] = range(len(functions))
    if len(functions) > 2 * _MOST_REBOUND:
        places = sorted(functions.index(binding) for binding in list(dict.fromkeys(wanted))[:_MOST_REBOUND])
    place = functions.index(chosen)
    clipped = [_Clipper(_MOST_NODES if at == place else 1).binding(functions[at]) for at in places]
    knot = Knot(let, [Function(one, one.value) for one in clipped if isinstance(one.value, Fun)], Names())

    # The places in the knot, with None wherever functions are left out.
    slots: list[int | None] = []
    for index, (before, at) in enumerate(zip([-1, *places], places, strict=False)):
        slots += [None, index] if at > before + 1 else [index]
    slots += [None] * (places[-1] + 1 < len(functions))
    more = Name(_MORE, let)
    knot.all_workers = [more if slot is None else knot.workers[slot] for slot in slots]
    knot.all_passed = [more if slot is None else knot.passed[slot] for slot in slots]

    own = places.index(place)
    worker = knot.worker(own, [_gap() if slot is None else knot.rebinding(slot) for slot in slots])
    others = [_gap()] * (len(functions) > 1)
    return [*others[:place], worker, *others, knot.wrapper(own), *others[: len(functions) - place - 1]]


def _gap() -> Binding:
    return Binding(Binder(_MORE), Hole())


class _Clipper:
    """Copies the start of some code, with holes for what follows."""

    def __init__(self, nodes: int = _MOST_NODES) -> None:
        self._left = nodes

    def binding(self, binding: Binding) -> Binding:
        return Binding(Binder(shortened(binding.name, LONGEST_LINE)), self.expression(binding.value))

    def expression(self, node: Expr) -> Expr:
        self._left -= 1
        if self._left < 0:
            return Hole()
        if isinstance(node, Let):
            bindings = [self.binding(binding) for binding in node.bindings[:_MOST_ITEMS]]
            gap = [_gap() for _ in _rest(node.bindings)]
            return Let(node.recursive, bindings + gap, self.expression(node.body))
        if isinstance(node, Fun):
            params = [*node.params[:_MOST_ITEMS], *[Binder(_MORE) for _ in _rest(node.params)]]
            return Fun(params, self.expression(node.body))
        if isinstance(node, Call):
            args = [self.expression(arg) for arg in node.args[:_MOST_ITEMS]]
            return Call(node.callee, [*args, *[Var(_MORE) for _ in _rest(node.args)]])
        return rebuild(node, [self.expression(part) for part in node.children() if isinstance(part, Expr)])


def _rest(items: Sequence[Node]) -> Sequence[Node]:
    """The first item that is left out, if any is."""
    return items[_MOST_ITEMS : _MOST_ITEMS + 1]
