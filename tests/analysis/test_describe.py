import random

from lanthorn.analysis import lookup
from lanthorn.analysis.describe import captures
from lanthorn.analysis.program import Program
from lanthorn.syntax.tree import Fun, Var, walk
from tests.programs import program


def functions(source):
    return [site for site in source.site.descend(lambda site: True) if isinstance(site.node, Fun)]


def test_captures_are_the_outer_variables_in_the_order_of_their_binders():
    seen = 0
    for seed in range(40):
        source = Program.of(program(random.Random(seed).random()))
        for fun in functions(source):
            group = fun.parent and fun.parent.parent and fun.parent.parent.node
            own = (
                group.bindings
                if getattr(group, "recursive", False) and fun.parent.node in group.bindings
                else []
            )
            left_out = {*walk(fun.node), *[each.binder for each in own if isinstance(each.value, Fun)]}
            used = {source.resolution.binder_of[node] for node in walk(fun.node) if isinstance(node, Var)}
            outer = sorted((used - left_out) & source.starts.keys(), key=source.starts.get)
            assert captures(fun) == [binder.name for binder in outer]
            seen += len(outer)
    assert seen > 50


def test_each_of_400_nested_functions_captures_all_above_it_with_no_lookup_for_each(monkeypatch):
    names = [f"a{index}" for index in range(400)]
    source = Program.of("".join(f"fun({name}) -> " for name in names) + f"a0({', '.join(names)})")
    assert source.diagnostics == []
    monkeypatch.delattr(lookup, "inside_binders_of")
    assert [captures(fun) for fun in functions(source)] == [names[:count] for count in range(400)]
