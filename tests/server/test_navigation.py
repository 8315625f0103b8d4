import pytest

from tests.stdio_client import position, span

REUSED_NAME = "let f = fun(x) -> add(x, x)  x = 3 in f(x)"


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("let f = fun(x) -> x  x = 3 in f(|x)", "let f = fun(x) -> x  [x] = 3 in f(x)"),
        ("let f = fun(x) -> x|  x = 3 in f(x)", "let f = fun([x]) -> x  x = 3 in f(x)"),
        ("letrec f = fun() -> |g(1, g = fun() -> 1 in", "letrec f = fun() -> g(1, [g] = fun() -> 1 in"),
        ("fun(x) -> add(1, x|", "fun([x]) -> add(1, x"),
    ],
)
def test_definition(edit, source, expected):
    editor = edit(source)
    assert editor.marked([editor.ask("definition")["range"]]) == expected


@pytest.mark.parametrize("source", ["|add(1, 2)", "|nope", "|1", "|"])
def test_no_definition(edit, source):
    assert edit(source).ask("definition") is None


def test_references_and_highlights(edit):
    editor = edit(REUSED_NAME.replace("(x, x)", "(|x, x)"))
    uses = editor.ask("references", context={"includeDeclaration": False})
    assert editor.marked([use["range"] for use in uses]) == "let f = fun(x) -> add([x], [x])  x = 3 in f(x)"
    assert len(editor.ask("references", context={"includeDeclaration": True})) == 3
    assert [highlight["kind"] for highlight in editor.ask("documentHighlight")] == [3, 2, 2]


def test_outline_nests_and_survives_a_half_typed_binding(edit):
    symbols = edit("letrec f = fun(n) -> let a = 1 in a\n half =\n v = 2 in let b = v in b").ask(
        "documentSymbol"
    )
    assert [symbol["name"] for symbol in symbols] == ["f", "half", "v", "b"]
    assert (symbols[0]["detail"], symbols[0]["children"][0]["name"]) == ("fun(n)", "a")


def test_folding(edit):
    folds = edit("let\n  f = fun(x) ->\n    x\n  a = 1\nin\n  f(\n    a\n  )").ask("foldingRange")
    assert [(fold["startLine"], fold["endLine"]) for fold in folds] == [(0, 3), (1, 2), (4, 7), (5, 7)]


def test_selection_grows_along_the_tree(edit):
    editor = edit("let a = add(|12, 3) in a")
    [selection] = editor.ask("selectionRange", positions=[position(editor.cursor)])
    texts = []
    while selection:
        texts.append(editor.covered(selection["range"]))
        selection = selection.get("parent")
    assert texts == ["12", "add(12, 3)", "a = add(12, 3)", editor.text]


def test_call_hierarchy(edit):
    editor = edit("letrec |f = fun(n) -> add(g(n), g(1)) g = fun(n) -> let h = fun() -> f(n) in h() in f(1)")
    [item] = editor.ask("prepareCallHierarchy")
    incoming = editor.client.request("callHierarchy/incomingCalls", {"item": item})
    assert [call["from"]["name"] for call in incoming] == ["h", "the program"]
    [outgoing] = editor.client.request("callHierarchy/outgoingCalls", {"item": item})
    assert (outgoing["to"]["name"], len(outgoing["fromRanges"])) == ("g", 2)
    from_top = editor.client.request("callHierarchy/outgoingCalls", {"item": incoming[1]["from"]})
    assert [call["to"]["name"] for call in from_top] == ["f"]


def test_semantic_tokens(edit):
    editor = edit("letrec f = fun(n) ->\n add(n, true) in let g = fun() -> 1 v = 2 in f(v, nope")
    legend = editor.client.capabilities["semanticTokensProvider"]["legend"]

    def decoded(data):
        line = column = 0
        for down, across, length, kind, bits in zip(*[iter(data)] * 5, strict=True):
            line, column = line + down, across + (0 if down else column)
            modifiers = [name for bit, name in enumerate(legend["tokenModifiers"]) if bits >> bit & 1]
            yield " ".join(
                [
                    editor.covered(span((line, column), (line, column + length))),
                    legend["tokenTypes"][kind],
                    *modifiers,
                ]
            )

    assert list(decoded(editor.ask("semanticTokens/full")["data"])) == [
        "f function declaration recursive",
        "n parameter declaration",
        "add function defaultLibrary",
        "n parameter",
        "true variable defaultLibrary",
        "g function declaration",
        "v variable declaration",
        "f function recursive",
        "v variable",
    ]
    assert list(decoded(editor.ask("semanticTokens/range", range=span((1, 4), (1, 8)))["data"])) == [
        "n parameter"
    ]
