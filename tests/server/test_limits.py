import pytest

from lanthorn.views.expansion import VIEWS
from tests.nesting import SHAPES
from tests.server.replay import AT_A_POSITION, OF_THE_DOCUMENT, execute, place
from tests.stdio_client import URI, Client, position, span


@pytest.mark.parametrize("shape", SHAPES)
def test_every_feature_answers_at_a_thousand_levels(shape):
    text = SHAPES[shape](1_000)
    name = place(text, text.index("probe"))
    argument = place(text, text.index("probe(0)") + len("probe("))
    with Client() as client:
        assert [found for found in client.open(text) if found["severity"] == 1] == []
        for feature in AT_A_POSITION:
            assert client.ask(feature, argument if feature in ("signatureHelp", "completion") else name), (
                feature
            )
        for feature in OF_THE_DOCUMENT:
            assert client.ask(feature) is not None, feature
        assert len(client.ask("references", name, context={"includeDeclaration": True})) == 2
        assert client.ask("rename", name, newName="renamed")
        assert client.ask("selectionRange", positions=[position(name)])
        assert client.ask("inlayHint", range=span(name, argument))
        assert client.ask("formatting", options={"tabSize": 2, "insertSpaces": True})
        [item] = client.ask("prepareCallHierarchy", name)
        assert client.request("callHierarchy/incomingCalls", {"item": item})
        actions = [action for action in client.actions(name) if "data" in action]
        assert actions and all(client.request("codeAction/resolve", action)["edit"] for action in actions)
        for view in VIEWS:
            assert client.request("lanthorn/expand", {"textDocument": {"uri": URI}, "view": view})["mappings"]
        assert execute(client, "lanthorn.run", URI) == {"value": "7"}
        assert client.log() == ""
