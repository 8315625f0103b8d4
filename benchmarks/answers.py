"""What lsprotocol's types cost beside dicts, in the two large answers that follow each keystroke.

Run from the project's root: python -m benchmarks.answers
"""

import json
from timeit import repeat

from lsprotocol import types

from lanthorn_ls.protocol import create_converter

DIAGNOSTICS, COMPLETIONS = range(700), range(1_000)  # As many as the server sends in a large, faulty file.


def typed_diagnostics():
    ranges = [types.Range(types.Position(line, 2), types.Position(line, 9)) for line in DIAGNOSTICS]
    error = types.DiagnosticSeverity.Error
    return [types.Diagnostic(each, "Not in scope: x", error, "unbound", source="lanthorn") for each in ranges]


def plain_diagnostics():
    return [
        {"range": {"start": {"line": line, "character": 2}, "end": {"line": line, "character": 9}}}
        | {"message": "Not in scope: x", "severity": 1, "code": "unbound", "source": "lanthorn"}
        for line in DIAGNOSTICS
    ]


def typed_completions():
    kind = types.CompletionItemKind.Function
    return [types.CompletionItem(f"f{index}", kind=kind, detail="fun(x)") for index in COMPLETIONS]


def plain_completions():
    return [{"label": f"f{index}", "kind": 3, "detail": "fun(x)"} for index in COMPLETIONS]


def main():
    unstructure = create_converter().unstructure

    def milliseconds(build):
        return 1_000 * min(repeat(lambda: json.dumps(build(), default=unstructure), number=1, repeat=20))

    print("| answer | types | dicts | ratio |\n| --- | --- | --- | --- |")
    for name, typed, plain in [
        (f"{len(DIAGNOSTICS):,} diagnostics", typed_diagnostics, plain_diagnostics),
        (f"{len(COMPLETIONS):,} completions", typed_completions, plain_completions),
    ]:
        slow, quick = milliseconds(typed), milliseconds(plain)
        print(f"| {name} | {slow:.1f} ms | {quick:.1f} ms | {slow / quick:.1f} |")


if __name__ == "__main__":
    main()
