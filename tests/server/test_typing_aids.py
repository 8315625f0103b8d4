import random

import pytest

from lanthorn.analysis.lookup import in_scope
from lanthorn.analysis.program import Program
from lanthorn.syntax.builtins import BUILTINS
from lanthorn.syntax.tree import Var
from tests.programs import program
from tests.server.editor import Editor
from tests.stdio_client import FULL, Client, span

KEYWORD, SNIPPET = 14, 15
WHOLE = span((0, 0), (99, 0))


def offered(editor):
    items = editor.ask("completion")["items"]
    names = {item["label"] for item in items if item["kind"] not in (KEYWORD, SNIPPET)}
    return names, " ".join(item["label"] for item in items if item["kind"] == KEYWORD)


@pytest.mark.parametrize(
    ("source", "names"),
    [
        ("|", ""),
        ("let a = 1 b = | c = 2 in c", "a"),
        ("let a = 1 b = 2 in   |", "a b"),
        ("let a = 1 in fun(x) -> add(x, |", "a x"),
        ("let a = 1 in fun(x) -> add(|)", "a x"),
        ("let inc = 1 in add(in|, 2)", "inc"),
        ("letrec\n  f = fun(x) -> |\n  g = fun(y) -> y\n  v = 1\nin f", "f g v x"),
        ("letrec\n  f = fun(x) -> if |\n  g = fun(y) -> y\nin f", "f g x"),
        ("letrec u = 1 f = fun(x) -> x v = | w = 2 in f", "u"),
        ("letrec\n  f = fun(x) -> let y = 1 z = |\n  g = fun() -> 1\nin f", "f g x y"),
        ("add(let a = 1 in a, |)", ""),
    ],
)
def test_completes_what_is_in_scope(edit, source, names):
    assert offered(edit(source)) == ({*names.split(), *BUILTINS}, "fun if let letrec")


@pytest.mark.parametrize(
    ("source", "keywords"),
    [
        ("if true |", "then"),
        ("if true then 1 e|", "else"),
        ("let a = 1 |", "in"),
        ("fun(|", ""),
        ("1 |", ""),
        ("12|", ""),
    ],
)
def test_offers_no_names_where_no_expression_fits(edit, source, keywords):
    assert offered(edit(source)) == (set(), keywords)


def test_completes_at_a_gap_as_at_the_variable_that_stood_there(edit):
    for seed in range(60):
        source = Program.of(program(seed))
        sites = source.site.descend(lambda site: True)
        variables = [
            site for site in sites if isinstance(site.node, Var) and source.text[site.end :][:1] != "("
        ]
        if variables:
            site = random.Random(seed).choice(variables)
            editor = edit(source.text[: site.start] + "|" + source.text[site.end :])
            assert offered(editor)[0] == {*BUILTINS, *[entry.name for entry in in_scope(site)]}, seed


LISTS = """let
  nil = fun(onNil, onCons) -> onNil()
  cons = fun(head, tail) -> fun(onNil, onCons) -> onCons(head, tail)
  rest = fun(xs) -> xs(fun() -> 0, fun(h, t) -> t)
  twice = fun(f, x) -> f(f(x))
  fourTimes = fun(f, x) -> twice(f, twice(f, x))
  fold = fun(f) -> f(1, 2)
  double = fun(n) -> add(n, n)
  one = fun() -> 1
  unused = fun(n) -> n
  two = double(one())
in
  fun(unknown) -> """


@pytest.mark.parametrize(
    ("typed", "name", "inserted"),
    [
        ("dou|", "double", "double($1)"),
        ("add(1, |)", "one", "one()"),
        ("if e|", "eq", "eq($1)"),
        ("double(un|", "unused", "unused($1)"),
        ("twice(double, dou|)", "double", "double($1)"),
        ("twice(fun(n) -> dou|, 1)", "double", "double($1)"),
        ("rest(re|)", "rest", "rest($1)"),
        ("rest(co|)", "cons", "cons($1)"),
        ("unknown(dou|)", "double", "double($1)"),
        ("dou|(1)", "double", "double"),
        ("dou|ble (1)", "double", "double"),
        ("twice(dou|", "double", "double"),
        ("fourTimes(|, 1)", "double", "double"),
        ("fold(a|)", "add", "add"),
        ("unknown(un|)", "unused", "unused"),
        ("if true then n|", "nil", "nil"),
        ("let f = unused in un|", "unused", "unused"),
        ("t|", "true", "true"),
        ("t|", "two", "two"),
    ],
)
def test_a_function_comes_with_parentheses_where_a_call_fits(edit, typed, name, inserted):
    [item] = [item for item in edit(LISTS + typed).ask("completion")["items"] if item["label"] == name]
    assert item.get("insertText", name) == inserted


def test_narrows_a_very_long_list_to_what_is_typed(edit):
    answer = edit(f"let {' '.join(f'a{index} = 1' for index in range(1500))} in a149|").ask("completion")
    assert answer["isIncomplete"]
    assert {item["label"] for item in answer["items"] if item["label"][1].isdigit()} == {
        "a149",
        *[f"a149{n}" for n in range(10)],
    }


@pytest.mark.parametrize(
    ("call", "expected"),
    [
        ("f(|", "f([one], two)"),
        ("f(1|)", "f([one], two)"),
        ("f(1,  |", "f(one, [two])"),
        ("f(add(1, 2), |)", "f(one, [two])"),
        ("f(add(1, 2)|", "f([one], two)"),
        ("f(1, add(|", "add([a], b)"),
        ("g(1, 2|)", "g(one, [two])"),
        ("f(1, 2)|", None),
        ("|f(1, 2)", None),
    ],
)
def test_signature_help(edit, call, expected):
    answer = edit(f"let f = fun(one, two) -> 1 g = f in {call}").ask("signatureHelp")
    shown = None
    if answer:
        [signature] = answer["signatures"]
        label, (start, end) = signature["label"], signature["parameters"][answer["activeParameter"]]["label"]
        shown = f"{label[:start]}[{label[start:end]}]{label[end:]}"
    assert shown == expected


def with_hints(editor):
    hints = editor.ask("inlayHint", range=WHOLE)
    return editor.applied(
        [
            {"range": {"start": h["position"], "end": h["position"]}, "newText": f"«{h['label']}»"}
            for h in hints
        ]
    )


def test_inlay_hints_follow_the_settings_without_a_restart():
    text = "fun(n) -> letrec f = fun(x) -> fun() -> add(x, g(n)) g = fun(x) -> f(x) in f(2)"
    with Client(FULL, {"inlayHints": {"value": False}}) as client:
        editor = Editor(client, text)
        assert with_hints(editor) == text.replace("f = fun(x)", "f = fun(x)«captures n»").replace(
            "fun()", "fun()«captures n, x, g»"
        )
        settings = {"lanthorn": {"inlayHints": {"captures": False, "parameterNames": True}}}
        client.notify("workspace/didChangeConfiguration", {"settings": settings})
        assert with_hints(editor) == text.replace("g(n)", "g(«x:»n)").replace("f(2)", "f(«x:»2)")


def test_settings_are_fetched_from_a_client_that_does_not_push_them():
    with Client({"workspace": {"configuration": True, "codeLens": {"refreshSupport": True}}}) as client:
        client.answers["workspace/configuration"] = [
            {"codeLens": {"run": False}, "format": {"width": "wide"}}
        ]
        client.until(lambda message: message.get("method") == "workspace/codeLens/refresh")
        lenses = Editor(client, "letrec f = fun() -> letrec in 1 in f").ask("codeLens")
        assert [lens["command"]["arguments"][1]["character"] for lens in lenses] == [0, 20]
        assert "lanthorn.format.width: it must be a positive number" in client.log()


def test_formatting_honours_the_options_and_the_line_endings(edit):
    editor = edit("let a=1\r\n\r\n\r\nb=2 in b")
    edits = editor.ask("formatting", options={"tabSize": 4, "insertSpaces": False})
    assert editor.applied(edits) == "let\r\n\ta = 1\r\n\r\n\tb = 2\r\nin\r\n\tb\r\n"
    edits = editor.ask("formatting", options={"tabSize": 3, "insertSpaces": True})
    assert editor.applied(edits) == "let\r\n   a = 1\r\n\r\n   b = 2\r\nin\r\n   b\r\n"
    assert edit("let a=1 b").ask("formatting", options={"tabSize": 2, "insertSpaces": True}) == []


def test_formatting_a_range_leaves_the_other_lines(edit):
    editor = edit("let\r\n\ta=1\r\nb=2\r\nc=3\r\nin b")
    options = {"tabSize": 4, "insertSpaces": False}
    edits = editor.ask("rangeFormatting", range=span((2, 0), (3, 0)), options=options)
    assert editor.applied(edits) == "let\r\n\ta=1\r\n\tb = 2\r\nc=3\r\nin b"
