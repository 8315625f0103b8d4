import random
import re

from lanthorn.analysis.callgraph import components
from lanthorn.analysis.fresh import FreshNames
from lanthorn.analysis.lookup import binder_starts, in_scope, lookup, uses
from lanthorn.analysis.program import Program
from lanthorn.analysis.scopes import BUILTIN_BINDERS
from lanthorn.syntax.tree import Binder, Var
from tests.edits import deep_program
from tests.programs import NAMES, program


def wrong_programs():
    for seed in range(80):
        yield Program.of(re.sub(r"\b(f0|go|x)\b", random.Random(seed).choice(NAMES), program(seed)))
    for seed in range(4):
        source = Program.of(re.sub(r"\bv\d*7\b", "v7", deep_program(random.Random(seed), 60)))
        assert source.diagnostics and source.root.segment
        yield source


def test_lookup_and_the_resolver_agree_even_on_wrong_programs():
    for source in wrong_programs():
        resolution = source.resolution
        for site in source.site.descend(lambda site: True):
            if isinstance(site.node, Var):
                binder = lookup(site, site.name)
                assert (
                    binder.node if binder else BUILTIN_BINDERS.get(site.name)
                ) is resolution.binder_of.get(site.node)
                assert bool(binder) == any(entry.name == site.name for entry in in_scope(site))
                assert binder_starts(site, {site.name}) == ({site.name: binder.start} if binder else {})
            elif isinstance(site.node, Binder):
                assert {use.node for use in uses(site)} == set(resolution.uses[site.node])


def test_a_site_that_is_reached_by_leaps_is_the_one_reached_step_by_step():
    def way(site):
        return [(each.node, each.start, each.index) for each in site.outward()]

    chance = random.Random(1)
    source = Program.of(deep_program(chance, 200))
    offsets = [chance.randrange(len(source.text)) for _ in range(40)]
    named = [[site.node for site in source.site.within(at, at + 30) if site.name] for at in offsets]
    expected = [way(source.site.at(offset)) for offset in offsets]
    assert source.diagnostics and source.root.segment
    site = source.site
    for offset, steps, names in zip(offsets, expected, named, strict=True):
        site = site.moved_to(offset)
        assert way(site) == way(source.site.at(offset)) == steps
        assert [site.node for site in source.site.within(offset, offset + 30) if site.name] == names


def test_fresh_names_are_free_around_and_below():
    source = Program.of("let other = fun(z) -> z a = 1 in fun(b) -> let b2 = b in b2")
    names = FreshNames.at(source.site.child(-1))
    wanted = ["a", "b", "z", "z", "in", "add", "f$0", "f_0", "$1"]
    assert [names.fresh(name) for name in wanted] == [
        "a2",
        "b3",
        "z",
        "z2",
        "in2",
        "add2",
        "f_0",
        "f_0_2",
        "x1",
    ]


def test_components_are_the_mutually_reachable_sets_in_dependency_order():
    for seed in range(200):
        chance = random.Random(seed)
        edges = {vertex: chance.sample(range(9), chance.randrange(3)) for vertex in range(9)}
        reach = {vertex: {vertex} for vertex in edges}
        for _ in edges:
            reach = {vertex: reach[vertex].union(*[reach[to] for to in edges[vertex]]) for vertex in edges}
        done = set()
        for component in components(edges):
            first = component[0]
            assert component == [
                vertex for vertex in edges if vertex in reach[first] and first in reach[vertex]
            ]
            done.update(component)
            assert reach[first] <= done
        assert done == set(edges)
