"""A cancelled job is stopped wherever it has got to, and must leave nothing that changes a later answer."""

import json
import random
import subprocess
import sys
from collections import Counter

from lanthorn.views.expansion import VIEWS
from lanthorn_ls.evaluation.job import Job, Source
from lanthorn_ls.evaluation.perform import perform
from lanthorn_ls.evaluation.windows import Move
from tests.command import ROOT
from tests.server.replay import place
from tests.stdio_client import URI, Client, Refused, position, span

INTERRUPTING = [sys.executable, "-m", "tests.server.interrupting"]
REQUEST_CANCELLED = -32800
NO_RUNS = {"inlayHints": {"value": False}}
PARITY = (ROOT / "examples" / "parity.lanthorn").read_text(encoding="utf-8")


def requests(text, chance):
    here = place(text, chance.choice([at for at in range(len(text)) if text.startswith(" = fun", at)]) - 1)
    document, everything = {"textDocument": {"uri": URI}}, span((0, 0), (99, 0))
    at = document | {"position": position(here)}
    layout = {"options": {"tabSize": 2, "insertSpaces": True}}
    return [
        *[(f"textDocument/{name}", at) for name in ("hover", "documentHighlight", "completion")],
        *[(f"textDocument/{name}", document) for name in ("documentSymbol", "foldingRange", "codeLens")],
        ("textDocument/semanticTokens/full", document),
        ("textDocument/references", at | {"context": {"includeDeclaration": True}}),
        ("textDocument/rename", at | {"newName": "fresh"}),
        ("textDocument/inlayHint", document | {"range": everything}),
        ("textDocument/formatting", document | layout),
        ("textDocument/rangeFormatting", document | layout | {"range": span(here, here)}),
        ("textDocument/codeAction", document | {"range": span(here, here), "context": {"diagnostics": []}}),
        *[
            ("lanthorn/expand", document | {"view": view, "step": chance.choice([1, -1]), "width": 60})
            for view in VIEWS
        ],
        ("lanthorn/calc", {"operation": "reduce", "term": "(λf.λx.f (f x)) (λy.y) z"}),
    ]


def answer(client, method, params, interruptions):
    while True:
        try:
            return client.request(method, params)
        except Refused as refusal:
            if refusal.code != REQUEST_CANCELLED:
                return str(refusal)
            interruptions[method] += 1


def test_an_interrupted_server_answers_as_a_fresh_one():
    chance, interruptions = random.Random(1), Counter()
    with (
        Client(options=NO_RUNS, command=[*INTERRUPTING, "server", "1"], cwd=ROOT) as interrupted,
        Client(options=NO_RUNS) as fresh,
    ):
        text = PARITY
        interrupted.open(text)
        # Edits, and not new texts, so that caches carry over. The first edit breaks the program.
        for old, new in [("eq(n, 0)", "eq(n, 0"), ("eq(n, 0 ", "eq(n, 1) ")]:
            start = text.index(old)
            diagnostics = interrupted.change(place(text, start), place(text, start + len(old)), new)
            text = text.replace(old, new, 1)
            fresh.versions[URI] = interrupted.versions[URI] - 1
            assert diagnostics == fresh.open(text)
            waiting = requests(text, chance)
            chance.shuffle(waiting)
            while waiting:
                request = waiting.pop()
                expected = answer(fresh, *request, Counter())
                assert answer(interrupted, *request, interruptions) == expected, request
                if request[0] == "textDocument/codeAction":
                    waiting += [("codeAction/resolve", action) for action in expected if "data" in action]
        assert interrupted.log() == ""
    assert interruptions.total() > 300
    assert len(interruptions) > 10


def test_an_interrupted_runner_answers_as_a_fresh_one():
    failing = "let f = fun(x) -> add(x, true) in f(1)"
    huge = "letrec p = fun(n, k) -> if eq(k, 0) then n else p(mul(n, n), sub(k, 1)) in p(10, 13)"
    jobs = [
        (text, Job(600, 512, task=task, details=details))
        for text in (PARITY, failing, huge, "let k = fun(x) -> fun(y) -> x in k(1)")
        for task, details in [
            *[(task, None) for task in ("value", "quick", "live", "names")],
            ("selection", [0, len(text.strip())]),
            ("step value", Source(text, 0)),
            *[("steps", Move(view, "passing", 60, False, 3)) for view in ("evaluation", "closures")],
        ]
    ]
    child = subprocess.run(
        [*INTERRUPTING, "runner", "1"], input=json.dumps(jobs), capture_output=True, text=True, cwd=ROOT
    )
    assert child.stderr == ""
    assert json.loads(child.stdout) == json.loads(json.dumps([perform(*job) for job in jobs]))
