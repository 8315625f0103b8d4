import json

from tests.command import ROOT, lanthorn

PAIR = (
    "let pair = fun(a, b) -> fun(s) -> s(a, b) p = pair(mul, pair(1, true)) in letrec f = fun() -> f() in f()"
)


def test_json_has_an_edge_for_each_closure_held_and_a_value_for_all_else():
    nodes, edges = json.loads(lanthorn("closures", "--format", "json", "-", stdin=PAIR).stdout).values()
    label = {node["id"]: node["label"] for node in nodes}
    assert {node["label"]: node["values"] for node in nodes} == {
        **{"pair": {}, "pair(1, true)": {"a": "1", "b": "true"}},
        **{"pair(mul, pair(1, true))": {"a": "mul"}, "f": {}},
    }
    assert [(label[edge["from"]], edge["name"], label[edge["to"]]) for edge in edges] == [
        *[("pair(mul, pair(1, true))", "b", "pair(1, true)"), ("f", "f", "f")]
    ]


def test_an_endless_run_is_a_limit_error_but_has_closures_at_each_step():
    endless = "letrec f = fun() -> f() in let x = f() in x"
    for command in (["closures"], ["trace", "--summary"]):
        result = lanthorn(*command, "--max-steps", 100, "-", stdin=endless)
        assert (result.returncode, result.stdout) == (1, "") and "error[limit]" in result.stderr
    assert lanthorn("closures", "--step", 500, "-", stdin=endless).stdout.startswith("f  ↺ cycle\n")


def test_a_long_trace_says_how_to_go_on():
    result = lanthorn("trace", "--max-steps", 5, ROOT / "examples" / "mergesort.lanthorn")
    assert "`lanthorn trace --max-steps 50`" in result.stderr and "`--summary`" in result.stderr
