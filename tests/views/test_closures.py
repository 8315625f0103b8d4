"""The graph of closures."""

from itertools import islice

import pytest

from lanthorn.analysis.program import Program
from lanthorn.runtime.tracing import timeline
from lanthorn.runtime.tracing.heap import Heap, live_roots
from lanthorn.transform.desugar.strategies import STRATEGIES
from lanthorn.views.evaluation.closure_pages import closures_at
from lanthorn.views.evaluation.stepper import Stepper
from tests.command import ROOT
from tests.programs import program

LISTS = """\
let
  nil = fun(onNil, onCons) -> onNil()
  cons = fun(head, tail) -> fun(onNil, onCons) -> onCons(head, tail)
in
  letrec
    upto = fun(n) -> if eq(n, 0) then nil else cons(n, upto(sub(n, 1)))
    tree = fun(n) -> if eq(n, 0) then nil else cons(tree(sub(n, 1)), tree(sub(n, 1)))
    deep = fun(n, f) -> if eq(n, 0) then f() else add(1, deep(sub(n, 1), adder(n)))
    adder = fun(k) -> fun() -> k
  in
"""


def example(name):
    return (ROOT / "examples" / f"{name}.lanthorn").read_text()


def opened(text, strategy=None):
    stepper = Stepper(Program.of(text), strategy)
    return closures_at(stepper, stepper.moved(stepper.at(0), "start", False), None)


def has_cycle(text, strategy):
    stepper = Stepper(Program.of(text), strategy)
    return any(
        Heap(live_roots(stepper.loaded, state)).cycles for state in islice(stepper.onward(stepper.at(0)), 60)
    )


def test_no_step_of_a_desugared_run_has_a_cycle():
    texts = [program(seed, 30, hazards=seed % 4 == 0) for seed in range(30)]
    assert sum(has_cycle(text, None) for text in texts) > len(texts) / 4
    for text in texts:
        assert not any(has_cycle(text, strategy) for strategy in STRATEGIES), text


def test_the_source_has_its_knot_marked():
    text = example("parity")
    shown = opened(text)
    graph = shown.extra["graph"]
    even, odd = graph["nodes"]
    assert [(node["label"], node["cycle"], node["new"]) for node in (even, odd)] == [
        ("even", True, True),
        ("odd", True, True),
    ]
    assert text[slice(*odd["source"])].startswith("fun(n) -> if eq(n, 0) then false")
    assert graph["edges"] == [
        {"from": even["id"], "to": odd["id"], "name": "odd", "cycle": True},
        {"from": odd["id"], "to": even["id"], "name": "even", "cycle": True},
    ]
    assert shown.explanation.startswith("`even` and `odd` hold each other in a cycle.")


@pytest.mark.parametrize("strategy", STRATEGIES)
def test_a_strategy_has_none_and_says_why_that_matters(strategy):
    shown = opened(example("parity"), strategy)
    assert any(node["generated"] for node in shown.extra["graph"]["nodes"])
    assert "↺" not in shown.page.text and "no cell ever has to be filled in later" in shown.explanation


def test_a_box_has_its_numbers_and_its_names():
    shown = opened(LISTS + "let xs = upto(2) same = xs in 0")
    assert shown.page.text.endswith(
        "xs = same = cons(2, cons(1, nil))\n  head = 2\n  tail → cons(1, nil)\n    head = 1\n    tail → nil\n"
    )


def test_a_step_is_the_same_however_it_is_reached_and_ids_last(monkeypatch):
    monkeypatch.setattr(timeline, "SLICE", 7)
    stepper = Stepper(Program.of(LISTS + "let xs = upto(2) ys = tree(1) in deep(2, nil)"))
    seen = [closures_at(stepper, state, None) for state in stepper.onward(stepper.at(0))]
    assert [closures_at(stepper, stepper.at(shown.number), None) for shown in seen] == seen
    labels, earlier = {}, set()
    for shown in seen:
        nodes = {node["id"]: node for node in shown.extra["graph"]["nodes"]}
        assert len(nodes) == len(shown.extra["graph"]["nodes"])
        assert {key for key, node in nodes.items() if node["new"]} == nodes.keys() - earlier
        assert all(labels.setdefault(key, node["label"]) == node["label"] for key, node in nodes.items())
        earlier = set(nodes)


@pytest.mark.parametrize(
    ("body", "step", "closures"),
    [("let xs = upto(500) in 0", -1, 506), ("let t = tree(8) in 0", -1, 261), ("deep(300, nil)", 1_502, 306)],
)
def test_many_closures_are_folded_and_none_is_lost(body, step, closures):
    stepper = Stepper(Program.of(LISTS + body))
    shown = closures_at(stepper, stepper.at(step), None)
    nodes, edges, folded = shown.extra["graph"].values()
    assert len(nodes) <= 60 and f"There are {closures} closures, so chains are folded" in shown.explanation
    assert folded + sum(not node["folded"] for node in nodes) == closures
    assert {edge[end] for edge in edges for end in ("from", "to")} <= {node["id"] for node in nodes}
    assert all(node["label"] in shown.page.text for node in nodes)
