import pytest

from lanthorn.views.expansion import VIEWS
from tests.command import lanthorn
from tests.stdio_client import URI, Client, Refused, position
from tests.transform.desugar.groups import PARITY, ring

METHOD = "lanthorn/expand"
COMMANDS = {"lifted": ["lift"], "dropped": ["drop"], "lambda": ["lambda"]}
INNER = "letrec g = fun(y) -> if eq(y, 0) then x else g(sub(y, 1)) in g(2)"
OUTER = f"let\n  f = fun(x) ->\n    {INNER}\nin\n  f(1)\n"


def expand(client, **params):
    return client.request(METHOD, {"textDocument": {"uri": URI}, **params})


def refusal(client, **params):
    with pytest.raises(Refused) as caught:
        expand(client, **params)
    return caught.value


def covered(text, lsp_range, encoding="utf-16-le", unit=2):
    lines = [f"{line}\n".encode(encoding) for line in text.split("\n")]
    start, end = (
        sum(map(len, lines[: at["line"]])) + at["character"] * unit
        for at in (lsp_range["start"], lsp_range["end"])
    )
    return b"".join(lines)[start:end].decode(encoding)


@pytest.mark.parametrize("view", VIEWS)
def test_the_text_is_what_the_command_prints(capable_client, view):
    text = lanthorn("lift", "-", stdin=OUTER).stdout if view == "dropped" else OUTER
    capable_client.open(text)
    answer = expand(capable_client, view=view)
    command = COMMANDS.get(view, ["desugar", "--strategy", view])
    assert answer["text"] == lanthorn(*command, "-", stdin=text).stdout
    assert answer["text"] == answer["steps"][-1]["text"]
    assert answer["view"] == view
    for step in answer["steps"]:
        assert set(step) == {"rule", "explanation", "text", "changed", "mappings", "generated", "notes"}


def test_a_position_gives_its_group(capable_client):
    capable_client.open(OUTER)
    answer = expand(capable_client, position=position((2, 30)))
    assert covered(OUTER, answer["source"]) == INNER
    assert answer["text"].startswith("let\n  g$0 = ")
    assert [covered(answer["steps"][1]["text"], each) for each in answer["steps"][1]["changed"]] == [
        "g$1",
        "g$0",
    ]


def test_a_position_past_the_text_gives_the_whole_program(capable_client):
    capable_client.open(OUTER)
    assert expand(capable_client, position=position((99, 99))) == expand(capable_client)


def test_it_follows_typing_and_says_when_the_source_is_broken(capable_client):
    capable_client.open(PARITY)
    capable_client.change((4, 7), (4, 10), "")
    broken = refusal(capable_client)
    assert (broken.code, broken.data) == (-32803, {"reason": "broken"})
    assert "line 5" in str(broken)

    capable_client.change((4, 7), (4, 7), "42)")
    answer = expand(capable_client)
    assert answer["text"].endswith("even(42)\n")
    assert answer["version"] == capable_client.versions[URI]


def test_an_oversize_view_names_one_that_fits(capable_client):
    capable_client.open(ring(200))
    refused = refusal(capable_client)
    assert (refused.code, refused.data) == (-32803, {"reason": "too-large"})
    assert "`fixpoint` fits" in str(refused)
    assert expand(capable_client, view="fixpoint")["text"].endswith("f0(5)\n")


def test_bad_params_get_an_answer(capable_client):
    capable_client.open(PARITY)
    assert "passing, minimal, fixpoint" in str(refusal(capable_client, view="best"))
    assert refusal(capable_client, position="here").code == -32602
    assert expand(capable_client, textDocument={"uri": "file:///unopened.lanthorn"}) is None


def test_a_cancelled_request_makes_way_for_the_next(capable_client):
    capable_client.open(ring(100))
    slow = capable_client.start(METHOD, {"textDocument": {"uri": URI}})
    capable_client.notify("$/cancelRequest", {"id": slow})
    with pytest.raises(Refused, match="cancelled"):
        capable_client.finish(slow)
    assert expand(capable_client, view="minimal")["view"] == "minimal"


@pytest.mark.parametrize(("name", "encoding", "unit"), [("utf-8", "utf-8", 1), ("utf-16", "utf-16-le", 2)])
def test_ranges_on_both_sides_are_in_the_clients_encoding(name, encoding, unit):
    text = "letrec\r\n  𝑓 = fun(é) -> 𝑓(add(é, 1))\r\nin 𝑓(2)"
    with Client({"general": {"positionEncodings": [name]}}) as client:
        client.open(text)
        answer = expand(client)
    pairs = {
        (
            covered(text, each["source"], encoding, unit),
            covered(answer["text"], each["target"], encoding, unit),
        )
        for each in answer["mappings"]
    }
    assert {("add(é, 1)", "add(é, 1)"), ("𝑓", "𝑓$1"), ("2", "2")} <= pairs
    notes = {covered(answer["text"], note["range"], encoding, unit): note["text"] for note in answer["notes"]}
    assert notes["𝑓$1"].startswith("A parameter that receives `𝑓$0`")
