import json

import pytest

from lanthorn.views.expansion import VIEWS
from tests.command import ROOT
from tests.server.test_expand import INNER, OUTER, covered, expand, refusal
from tests.stdio_client import URI, Client, position, span
from tests.transform.desugar.groups import PARITY, ring

PRIMES = (ROOT / "examples" / "primes.lanthorn").read_text(encoding="utf-8")
MERGESORT = (ROOT / "examples" / "mergesort.lanthorn").read_text(encoding="utf-8")
FIELDS = "text rule explanation step stepCount view version source nextGroup previousGroup"
FIELDS += " mappings generated changed replaced notes folds"
FIELDS += " heading caption isResult moves stay reveal excerpt function"

each_view = pytest.mark.parametrize("view", VIEWS)


def pieces(text, numbers, *encoding):
    quads = [numbers[at : at + 4] for at in range(0, len(numbers), 4)]
    return [covered(text, span(quad[:2], quad[2:]), *encoding) for quad in quads]


def value(client, **params):
    answer = client.request("lanthorn/stepValue", {"textDocument": {"uri": URI}, **params})
    return answer and answer["label"]


@each_view
def test_a_step_alone_is_that_step_of_them_all(capable_client, view):
    capable_client.open(PRIMES)
    whole = expand(capable_client, view=view)
    count = len(whole["steps"])
    for number, step in enumerate(whole["steps"], 1):
        answer = expand(capable_client, view=view, step=number)
        assert set(answer) == set(FIELDS.split())
        assert (answer["step"], answer["stepCount"]) == (number, count)
        assert all(answer[field] == step[field] for field in ("text", "rule", "explanation"))
        assert answer["changed"] and answer["replaced"]
        assert "`" not in answer["explanation"] + "".join(answer["notes"]["texts"])
    assert answer["text"] == whole["text"]
    result = expand(capable_client, view=view, step=-1)
    assert all(result[field] == answer[field] for field in ("text", "rule", "explanation", "step", "changed"))
    assert expand(capable_client, view=view, step=99) == result | {"stay": {"step": 99}}
    assert expand(capable_client, view=view, step=0, width=60)["text"] == PRIMES


def test_one_key_goes_from_group_to_group(capable_client):
    capable_client.open(PRIMES)
    answers = [expand(capable_client, step=number) for number in range(8)]
    assert [answer["nextGroup"] for answer in answers] == [1, 4, 4, 4, 7, 7, 7, None]
    assert [answer["previousGroup"] for answer in answers] == [None, 0, 1, 1, 1, 4, 4, 4]


def test_the_server_lists_its_views_and_each_opens_and_moves_as_listed():
    with Client({}) as client:
        views = client.capabilities["experimental"]["lanthorn"]["views"]
        assert [view["name"] for view in views][: len(VIEWS) + 1] == [*VIEWS, "evaluation"]
        assert [view["kind"] for view in views][2:7:2] == ["strategy", "transformation", "run"]
        client.open(PRIMES)
        for view in views:
            answer = expand(client, view=view["name"], **view["start"])
            assert list(answer["moves"]) == view["moves"] and len(answer["reveal"]) == 4
            assert answer["isResult"] == (view["kind"] != "run")
            moved = expand(client, view=view["name"], **answer["moves"]["next"])
            assert moved["step"] != answer["step"] and moved["stay"] == {"step": moved["step"]}


def test_the_steps_and_the_result_form_a_ring_that_back_does_not_go_round(capable_client):
    capable_client.open(PARITY)
    answers = [expand(capable_client, step=step) for step in (0, 1, 2, 3, -1)]

    def targets(move):
        return [answer["moves"][move] and answer["moves"][move]["step"] for answer in answers]

    assert targets("next") == [1, 2, 3, -1, 0]
    assert targets("previous") == [None, 0, 1, 2, 3]
    assert targets("nextGroup") == [1, -1, -1, -1, 1]
    assert targets("previousGroup") == [None, 0, 1, 1, 1]
    assert targets("first") == [None, 0, 0, 0, 0]
    assert targets("last") == [-1, -1, -1, -1, None]
    assert [answer["heading"] for answer in answers[3:]] == ["Step 3 of 3: rebind inside", "Result"]
    assert answers[1]["caption"][:4] == ["The code of ", "even", " and ", "odd"]
    assert answers[-1]["caption"][:2] == ["Every ", "letrec"]


def test_the_chosen_step_outlasts_an_edit_that_takes_it_away(capable_client):
    stay = {"step": 2}
    for text, step in ((PARITY, 2), (PARITY.replace("letrec", "let"), 0), (PARITY, 2)):
        capable_client.open(text)
        answer = expand(capable_client, **stay)
        assert answer["step"] == step
        stay = answer["stay"]


def test_a_cursor_picks_what_to_show_and_changes_no_text(capable_client):
    capable_client.open(MERGESORT)
    plain = expand(capable_client, step=-1, width=76)
    answer = expand(capable_client, step=-1, width=76, cursor=position((29, 0)))
    text, folds = answer["text"], answer["folds"]
    assert text == plain["text"] and plain["function"] is None
    assert answer["function"]["name"] == "sort"
    assert covered(MERGESORT, answer["function"]["source"]).startswith("sort = fun(xs)")
    assert pieces(text, answer["reveal"])[0].startswith("sort$0 = fun(")
    assert [piece.split()[0] for piece in pieces(text, answer["excerpt"])] == ["sort$0", "sort"]
    at = folds["texts"].index("sort$0 = fun(xs, … 9 workers) ->")
    assert folds["labels"][at] == "xs, … 9 workers"
    assert pieces(text, folds["hidden"])[at].split()[:2] == ["xs,", "race$1,"]


def test_an_empty_program_has_no_error(capable_client):
    capable_client.open(" \n")
    refused = refusal(capable_client, step=-1)
    assert refused.data == {"reason": "empty"} and "error" not in str(refused)


def test_an_answer_is_at_most_fifteen_times_its_text(capable_client):
    lines = [f"v{at}=letrec f=fun(a,b,c)->f(f(a,b,c),f(1,2,3),f(c,b,a))in 1\n" for at in range(120)]
    for text in (PRIMES, f"let\n{''.join(lines)}in 1"):
        capable_client.open(text)
        for step in (0, -1):
            answer = expand(capable_client, step=step, width=80)
            assert answer["mappings"] and len(json.dumps(answer)) <= 15 * len(answer["text"])


def test_a_program_with_no_letrec_says_so(capable_client):
    capable_client.open("add( 1,2 )")
    answer = expand(capable_client, step=-1, width=80)
    assert (answer["text"], answer["step"], answer["stepCount"]) == ("add( 1,2 )\n", 0, 0)
    assert answer["explanation"] == "This program has no letrec, so there is nothing to desugar."
    assert answer["heading"] == "No steps" and not answer["isResult"] and not any(answer["moves"].values())
    assert expand(capable_client, step=-1)["text"] == "add(1, 2)\n"


def test_the_result_of_a_large_group_is_folded(capable_client):
    capable_client.open(PRIMES)
    answer = expand(capable_client, step=-1, width=80)
    folded = pieces(answer["text"], answer["folds"]["ranges"])
    assert [text.count(" = fun(") for text in folded] == [1, 4, 1, 4, 1, 4, 4, 4]  # One head fits its line.
    assert answer["folds"]["texts"][-1] == "… 4 wrappers (divides, least_factor, prime_after, nth_prime)"


@pytest.mark.parametrize(("name", "encoding"), [("utf-8", ("utf-8", 1)), ("utf-16", ("utf-16-le", 2))])
def test_flat_ranges_are_in_the_clients_encoding(name, encoding):
    text = "letrec\r\n  𝑓 = fun(é) -> 𝑓(add(é, 1))\r\nin 𝑓(2)"
    with Client({"general": {"positionEncodings": [name]}}) as client:
        client.open(text)
        answer = expand(client, step=2, width=80)
    assert "\r" not in answer["text"]
    assert pieces(answer["text"], answer["changed"], *encoding) == ["𝑓$1", "𝑓$0"]
    assert pieces(text, answer["replaced"], *encoding) == ["𝑓", "fun(é)"]
    links = [answer["mappings"][at : at + 8] for at in range(0, len(answer["mappings"]), 8)]
    pairs = {
        (*pieces(text, link[:4], *encoding), *pieces(answer["text"], link[4:], *encoding)) for link in links
    }
    assert {("add(é, 1)", "add(é, 1)"), ("𝑓", "𝑓$1"), ("2", "2")} <= pairs
    notes = answer["notes"]
    which = dict(zip(pieces(answer["text"], notes["ranges"], *encoding), notes["which"], strict=True))
    assert notes["texts"][which["𝑓$1"]].startswith("A parameter that receives 𝑓$0")


@pytest.mark.parametrize(
    ("params", "words"), [({"width": 0}, "width"), ({"step": -2}, "step"), ({"step": "next"}, "")]
)
def test_a_senseless_width_or_step_is_refused(capable_client, params, words):
    capable_client.open(PARITY)
    refused = refusal(capable_client, **params)
    assert refused.code == -32602 and words in str(refused)


@each_view
def test_a_step_of_an_inner_group_has_the_value_of_the_program(capable_client, view):
    capable_client.open(OUTER.replace("f(1)", "f(42)"))
    inside = position((2, 4 + INNER.index("g(2)")))
    assert value(capable_client, view=view, step=2, position=inside) == "42"


def test_a_step_with_no_value_says_why(capable_client):
    capable_client.open(PARITY.replace("then true", "then add(true, 1)"))
    assert value(capable_client, step=1) == "error: Expected number: true"
    capable_client.open(PARITY.replace("even(10)", "evem(10)"))
    assert value(capable_client, step=-1) == "error: Not in scope: evem"
    capable_client.open(ring(2).replace("f0(5)", "f0(sub(0, 1))"))
    assert value(capable_client, step=3) == "no value in 2 seconds"
