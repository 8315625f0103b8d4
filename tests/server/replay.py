"""Random editing against the real server, with every kind of request between the edits."""

from lanthorn.syntax.lines import Lines
from tests.edits import long_program, random_edit
from tests.programs import program
from tests.stdio_client import URI, Refused, position, span

REQUEST_FAILED = -32803
AT_A_POSITION = ["hover", "definition", "documentHighlight", "completion", "signatureHelp", "prepareRename"]
OF_THE_DOCUMENT = ["documentSymbol", "foldingRange", "codeLens", "semanticTokens/full"]
_VIEWS = ["passing", "minimal", "fixpoint", "lifted", "lambda"]
_ODD_CHARACTERS = ["𝑥", "\r\n", "\r", "\u2028", "\f", "é", "\u200b", "\ufeff", "\0", "\t"]


def place(text, offset):
    lines = Lines(text)
    line = lines.line_of(offset)
    return line, len(text[lines.starts[line] : offset].encode("utf-16-le")) // 2


def requests(client, chance, text):
    """Each is a function of no arguments."""
    start = chance.randint(0, len(text))
    here = place(text, start) if chance.random() < 0.95 else (chance.randrange(500), chance.randrange(500))
    there = place(text, min(start + chance.choice([0, 0, 1, 8, 200]), len(text)))

    def calls():
        for item in client.ask("prepareCallHierarchy", here) or []:
            client.request("callHierarchy/incomingCalls", {"item": item})
            client.request("callHierarchy/outgoingCalls", {"item": item})

    def actions():
        for action in client.actions(here, there):
            if "data" in action:
                resolve(client, action)

    expansion = {"textDocument": {"uri": URI}, "view": chance.choice(_VIEWS)}
    expansion |= chance.choice([{}, {"position": position(here)}])
    return [
        *[lambda name=name: client.ask(name, here) for name in AT_A_POSITION],
        *[lambda name=name: client.ask(name) for name in OF_THE_DOCUMENT],
        lambda: client.ask("references", here, context={"includeDeclaration": True}),
        lambda: client.ask("rename", here, newName=chance.choice(["fresh", "x", "let", "", "a$"])),
        lambda: client.ask("selectionRange", positions=[position(here), position(there)]),
        lambda: client.ask("semanticTokens/range", range=span(here, there)),
        lambda: client.ask("inlayHint", range=span((0, 0), chance.choice([there, (10_000, 0)]))),
        lambda: client.ask("formatting", options={"tabSize": 2, "insertSpaces": chance.random() < 0.8}),
        lambda: client.request("lanthorn/expand", expansion),
        lambda: execute(client, "lanthorn.preview", URI, position(here)),
        *([lambda: execute(client, "lanthorn.run", URI)] if chance.random() < 0.2 else []),
        calls,
        actions,
    ]


def resolve(client, action):
    try:
        assert client.request("codeAction/resolve", action)["edit"]
    except Refused as refusal:
        assert "limit" in str(refusal), f"{action['title']} was offered, but: {refusal}"


def execute(client, command, *arguments):
    return client.request("workspace/executeCommand", {"command": command, "arguments": list(arguments)})


def without_runtime(diagnostics):
    return [found for found in diagnostics if found["code"] != "runtime"]


def replay(client, chance, edits):
    """Every request is answered or refused with a reason, and the diagnostics are those of a fresh open."""
    text = (
        long_program(chance, 20)
        if chance.random() < 0.2
        else program(chance.random(), chance.choice([8, 40]))
    )
    diagnostics = client.open(text)
    undo = []
    for _ in range(edits):
        if undo and chance.random() < 0.55:
            start, end, added = undo.pop()
        else:
            start, end, added = random_edit(chance, text)
            added = chance.choice(_ODD_CHARACTERS) if chance.random() < 0.15 else added
            undo.append((start, start + len(added), text[start:end]))
        after = text[:start] + added + text[end:]
        if any(text[at - 1 : at + 1] == "\r\n" for at in (start, end) if at):
            # No position lies inside a line break, so an editor would replace more.
            start, end, added = 0, len(text), after
        diagnostics = client.change(place(text, start), place(text, end), added)
        text = after
        asks = requests(client, chance, text)
        for ask in [*chance.sample(asks, 6), asks[-1]]:
            try:
                ask()
            except Refused as refusal:
                assert refusal.code == REQUEST_FAILED, (text, refusal)
        assert "Traceback" not in client.log(), (text, client.log())
        client.seen.clear()
    client.notify("textDocument/didClose", {"textDocument": {"uri": URI}})
    assert without_runtime(client.open(text)) == without_runtime(diagnostics), text
