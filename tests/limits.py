"""Every command and request on a deep program. Each must answer, or name a limit of its own."""

from functools import cache

from lanthorn.syntax.limits import MAX_DEPTH
from lanthorn.syntax.parser import parse
from lanthorn.views.expansion import VIEWS
from tests.command import lanthorn
from tests.nesting import SHAPES
from tests.server.replay import AT_A_POSITION, OF_THE_DOCUMENT, execute, place
from tests.stdio_client import URI, Client, Refused, position, span

COMMANDS = [
    *[["check"], ["fmt"], ["pretty"], ["lambda"], ["drop"], ["lift"], ["lift", "--width", 80]],
    *[
        ["desugar"],
        ["desugar", "--strategy", "minimal"],
        ["desugar", "--strategy", "fixpoint", "--width", 80],
    ],
    ["trace", "--max-steps", 20],
]


@cache
def deepest(shape):
    """The program of this shape that one more level would take past the limit."""
    low, high = (parse(SHAPES[shape](depth)).root.height for depth in (10, 11))
    depth = 10 + (MAX_DEPTH - low) // (high - low)
    assert [error.code for error in parse(SHAPES[shape](depth + 1)).errors] == ["limit"]
    return SHAPES[shape](depth)


def run_every_command(text, python):
    assert lanthorn("eval", "-", stdin=text, python=python).stdout == "7\n"
    assert lanthorn("repl", stdin=text, python=python).stdout == "7\n"
    for command in COMMANDS:
        result = lanthorn(*command, "-", stdin=text, python=python)
        assert "Traceback" not in result.stderr, (command, result.stderr[-2_000:])
        is_refused = "error[limit]" in result.stderr or "--max-steps" in result.stderr
        assert result.returncode == (1 if is_refused else 0), (command, result.stderr[-2_000:])


def ask_every_request(text, python, may_refuse=False):
    """With `may_refuse`, a rewrite may say that its result would be past a limit."""
    text += "\n\n"  # For formatting to take away.
    name = place(text, text.index("probe"))
    argument = place(text, text.index("probe(0)") + len("probe("))

    def rewritten(method, params, field):
        try:
            return client.request(method, params)[field]
        except Refused as refusal:
            if may_refuse and "limit" in str(refusal):
                return True
            raise

    hints = {"inlayHints": {"parameterNames": True}}
    with Client(command=[python, "-P", "-m", "lanthorn_ls"], options=hints, timeout=600) as client:
        assert [found for found in client.open(text) if found["severity"] == 1] == []
        for feature in AT_A_POSITION:
            at = argument if feature in ("signatureHelp", "completion") else name
            assert client.ask(feature, at), feature
        for feature in OF_THE_DOCUMENT:
            assert client.ask(feature) is not None, feature
        assert len(client.ask("references", name, context={"includeDeclaration": True})) == 2
        assert client.ask("rename", name, newName="renamed")
        assert client.ask("selectionRange", positions=[position(name)])
        assert client.ask("inlayHint", range=span(name, argument))
        options = {"tabSize": 2, "insertSpaces": True}
        assert client.ask("formatting", options=options)
        client.ask("onTypeFormatting", (name[0], 0), ch="\n", options=options)
        [item] = client.ask("prepareCallHierarchy", name)
        assert client.request("callHierarchy/incomingCalls", {"item": item})
        actions = [action for action in client.actions(name) if "data" in action]
        assert actions or may_refuse
        assert all(rewritten("codeAction/resolve", action, "edit") for action in actions)
        document = {"textDocument": {"uri": URI}}
        for view in VIEWS:
            assert rewritten("lanthorn/expand", document | {"view": view}, "mappings")
        for view in ("passing", "lifted", "evaluation"):
            assert rewritten("lanthorn/expand", document | {"view": view, "step": 1, "width": 80}, "text")
        assert execute(client, "lanthorn.run", URI) == {"value": "7"}
        assert client.change(argument, argument, "1") is not None
        assert client.log() == ""
