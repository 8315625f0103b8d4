"""Real Graphviz reads the DOT of `lanthorn closures`, and finds the graph that the JSON has."""

import json
import subprocess

import pytest

from tests.command import ROOT, lanthorn

KEYWORDS = (
    "letrec graph = fun(node) -> fun() -> été(node) été = fun(x) -> graph(x) in let edge = graph(7) in 0"
)


def example(name):
    return (ROOT / "examples" / f"{name}.lanthorn").read_text()


def drawn(text, *options):
    dot = lanthorn("closures", "--format", "dot", *options, "-", stdin=text).stdout
    result = subprocess.run(["dot", "-Tjson"], input=dot, capture_output=True, encoding="utf-8", timeout=120)
    assert result.returncode == 0 and "rror" not in result.stderr, result.stderr
    return json.loads(result.stdout)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (example("parity"), []),
        (example("parity"), ["--strategy", "fixpoint", "--step", 40]),
        (example("mergesort"), []),
        (KEYWORDS, []),
    ],
    ids=["parity", "fixpoint", "mergesort", "names that DOT reserves"],
)
def test_graphviz_draws_the_same_graph(text, options):
    ours = json.loads(lanthorn("closures", "--format", "json", *options, "-", stdin=text).stdout)
    theirs = drawn(text, *options)
    boxes = theirs["objects"]
    assert [box["name"] for box in boxes] == [node["id"] for node in ours["nodes"]]
    assert all(node["label"] in box["label"] for box, node in zip(boxes, ours["nodes"], strict=True))
    arrows = [
        (boxes[edge["tail"]]["name"], boxes[edge["head"]]["name"], edge["label"]) for edge in theirs["edges"]
    ]
    assert sorted(arrows) == sorted((edge["from"], edge["to"], edge["name"]) for edge in ours["edges"])


def test_cycles_and_folds_are_marked():
    assert all("color" in edge for edge in drawn(example("parity"))["edges"])
    assert not any("color" in edge for edge in drawn(example("parity"), "--strategy", "passing")["edges"])
    assert any(
        box.get("style") == "dashed" for box in drawn(example("interpreter"), "--step", 900)["objects"]
    )
