from tests.server.test_stepping import MERGESORT
from tests.stdio_client import URI, position, span


def hover(client, line, word):
    column = MERGESORT.split("\n")[line].index(word)
    params = {"textDocument": {"uri": URI}, "position": position((line, column))}
    return client.request("textDocument/hover", params)["contents"]["value"]


def capture_hints(client, text):
    client.open(text)
    params = {"textDocument": {"uri": URI}, "range": span((0, 0), (99, 0))}
    labels = [hint["label"] for hint in client.request("textDocument/inlayHint", params)]
    return [label for label in labels if label.startswith("captures")]


def test_hover_on_a_function_shows_its_worker_and_wrapper_and_no_other(capable_client):
    capable_client.open(MERGESORT)
    code = hover(capable_client, 43, "sort").partition("worker and a wrapper:")[2]
    assert [line.split()[0] for line in code.split("\n") if " = fun(" in line] == ["sort$0", "sort"]
    assert "else merge(sort(evens(xs)), sort(odds(xs)))" in code and "input" not in code


def test_capture_hints_leave_out_names_bound_outside_every_function(capable_client):
    assert capture_hints(capable_client, MERGESORT) == ["captures head, tail"]
    later = "letrec f = fun(x) -> let y = 1 in fun() -> g(x, y, k) g = fun(a, b, c) -> a k = 1 in f(1)"
    assert capture_hints(capable_client, later) == ["captures x, y"]
