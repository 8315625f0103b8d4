import pytest

from tests.command import ROOT
from tests.server.editor import Editor
from tests.server.test_running import configure
from tests.stdio_client import URI, Client, Refused, position, span

FACT = """\
letrec
  fact = fun(n) ->
    if eq(n, 0) then
      1
    else
      mul(n, fact(sub(n, 1)))
in
  add(fact(2), 5)
"""


def parts(text, flat):
    lines = text.split("\n")

    def offset(at):
        return sum([len(line) + 1 for line in lines[: flat[at]]]) + flat[at + 1]

    return [text[offset(at) : offset(at + 2)] for at in range(0, len(flat), 4)]


def step(client, number, **more):
    params = {"textDocument": {"uri": URI}, "view": "evaluation", "step": number, "width": 60}
    return client.request("lanthorn/expand", params | more)


def reduced(answer):
    return parts(answer["text"], answer["changed"])[0]


@pytest.fixture
def client(capable_client):
    Editor(capable_client, FACT)
    return capable_client


def test_each_step_is_one_reduction_with_its_place_in_the_source(client):
    answers = [step(client, number) for number in range(5)]
    assert answers[0]["text"] == FACT
    assert [(each["rule"], reduced(each), parts(FACT, each["replaced"])[0][:8]) for each in answers[1:]] == [
        ("call", "fact(2)", "fact(2)"),
        ("eq", "eq(2, 0)", "eq(n, 0)"),
        ("if", "if false then 1 else mul(2, fact(sub(2, 1)))", "if eq(n,"),
        ("sub", "sub(2, 1)", "sub(n, 1"),
    ]
    assert answers[1]["text"].startswith("add(fact(2), 5)\nwhere fact = fun(n) ->")
    assert answers[1]["explanation"] == "The call becomes the body of fact, with 2 for n."
    assert answers[1]["caption"][1::2] == ["fact", "2", "n"]
    end = step(client, -1)
    assert (end["text"], end["step"], end["stepCount"]) == ("7\n", 15, 15)
    for other in (step(client, 99), step(client, 15, move="next")):
        assert other | {"stay": None} == end | {"stay": None}


def test_moves(client):
    assert reduced(step(client, 1, move="over")) == "add(2, 5)"
    assert step(client, 2, move="over")["step"] == 3
    assert [
        step(client, 1, move="next", skipDull=True)["step"],
        step(client, 5, move="previous", skipDull=True)["step"],
    ] == [3, 3]
    assert reduced(step(client, 0, move="cursor", position=position((5, 99)))) == "mul(1, 1)"
    assert reduced(step(client, 0, move="cursor", position=position((3, 0)))).startswith("if true then 1")
    missed = step(client, 14, move="cursor", position=position((3, 0)))
    assert (missed["step"], missed["explanation"][:40]) == (15, "The run ended without coming to the curs")


def test_a_strategy_shows_the_knot_unless_dull_steps_are_skipped(client):
    knot = step(client, 1, move="next", strategy="passing")
    assert reduced(knot) == "fact$0(2, fact$0)"
    assert knot["generated"] and parts(FACT, knot["replaced"])[0].startswith("fact = fun")
    assert step(client, 1, move="next", strategy="passing", skipDull=True)["rule"] == "if"


def test_the_end_of_a_desugared_run_has_its_cost(client):
    assert step(client, -1, strategy="passing")["explanation"].endswith("21 steps: 1.4× the source's steps.")


def test_closures_opens_past_the_outermost_group_and_has_the_same_moves(client):
    knot = step(client, 0, view="closures", move="start")
    (fact,) = knot["graph"]["nodes"]
    assert (knot["step"], knot["text"], fact["cycle"]) == (1, "fact  ↺ cycle\n  → fact  ↺ cycle\n", True)
    assert fact["source"] == span((1, 9), (5, 29))
    for strategy in (None, "minimal"):
        answers = [
            step(client, 1, view=view, move="over", strategy=strategy) for view in ("closures", "evaluation")
        ]
        assert len({(each["step"], each["rule"], *each["replaced"]) for each in answers}) == 1
        assert any(node["cycle"] for node in answers[0]["graph"]["nodes"]) == (strategy is None)


def test_closures_reveals_the_cycle_that_its_caption_names_or_else_what_the_step_made(client):
    client.open((ROOT / "examples" / "mergesort.lanthorn").read_text())
    knot = step(client, 0, view="closures", move="start")
    revealed = parts(knot["text"], knot["reveal"])[0].split("\n")
    assert knot["caption"][1:4:2] == ["evens", "odds"]
    assert (revealed[0], revealed[-1]) == ("evens  ↺ cycle", "odds  ↺ cycle")
    made = step(client, 3, view="closures")
    assert parts(made["text"], made["reveal"])[0].startswith("cons(2, nil)\n  head = 2")


def test_an_edit_is_followed_and_an_error_is_the_last_step(client):
    step(client, -1)
    client.change((3, 6), (3, 7), "true")
    last = step(client, -1)
    assert (last["rule"], last["step"], reduced(last)) == ("error", last["stepCount"], "mul(1, true)")
    assert parts(FACT, last["replaced"]) == ["fact(sub(n, 1))"]
    assert last["explanation"].startswith("Expected number: true")


def test_what_cannot_be_shown_is_refused(client):
    for bad, words in [
        ({"move": "up"}, "no move"),
        ({"strategy": "x"}, "no strategy"),
        ({"move": "cursor"}, "position"),
    ]:
        with pytest.raises(Refused, match=words):
            step(client, 0, **bad)
    client.open("add(1, nope)")
    with pytest.raises(Refused, match="Not in scope") as refusal:
        step(client, 0)
    assert refusal.value.data == {"reason": "broken"}


def test_an_endless_program_can_be_stepped_through():
    with Client() as client:
        client.open("letrec up = fun(n) -> up(add(n, 1)) in up(0)")
        answer = step(client, 0)
        for _ in range(101):
            answer = step(client, answer["step"], move="next")
        assert (reduced(answer), answer["step"], answer["stepCount"]) == ("up(50)", 101, None)
        configure(client, {"run.timeoutSeconds": 5})
        for number, more in ((-1, {}), (101, {"move": "over", "width": 61})):
            furthest = step(client, number, **more)
            assert furthest["timedOut"] and furthest["stepCount"] is None
            following = step(client, furthest["step"], **more | {"move": "next"})
            assert following["step"] == furthest["step"] + 1 and not following["timedOut"]
            assert all("time allowed ran out" in each["explanation"] for each in (furthest, following))
        assert "Traceback" not in client.log()
