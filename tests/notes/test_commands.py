import base64
import json
import zlib
from urllib.parse import parse_qs

import pytest
from click.testing import CliRunner

from lanthorn import format_source
from lanthorn.cli.main import cli
from lanthorn.cli.notes import format_notes
from lanthorn.notes.fences import read_fences
from lanthorn.printing.fitted_layout import Style
from tests.notes.test_fences import CONTAINERS
from tests.programs import program

NOTES = """# Lecture 1: f(x) = {prose}

```lanthorn value=3
add(1, 2)
```

> 1. A slip:
>
>    ```lanthorn error=unbound
>    let f = fun() -> f() in f
>    ```

```lanthorn ignore
let … in …
```

```lanthorn error=limit
letrec f = fun() -> f() in f()
```

```python
print(1 +)
```
"""


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Runs a command in this process, on `notes.md`. Gives the status, the output and the errors."""
    monkeypatch.chdir(tmp_path)

    def run(*args, notes=NOTES):
        (tmp_path / "notes.md").write_bytes(notes.encode())
        result = CliRunner().invoke(cli, args, standalone_mode=False, catch_exceptions=False)
        return result.return_value or 0, result.stdout, result.stderr

    return run


def test_sound_notes(run):
    assert run("check", "notes.md") == (0, "", "")
    printed = (
        "notes.md:3: 3\nnotes.md:9: error[unbound], as expected\nnotes.md:17: error[limit], as expected\n"
    )
    assert run("eval", "--max-steps", "99", "notes.md") == (0, printed, "")


def test_places_are_the_files(run):
    status, out, _ = run("check", "--format", "json", "notes.md", notes=NOTES.replace(" error=unbound", ""))
    [found] = json.loads(out)
    assert (status, found["code"], found["line"], found["column"], found["end_column"]) == (
        1,
        "unbound",
        10,
        23,
        24,
    )


@pytest.mark.parametrize(
    ("command", "fence", "words"),
    [
        (
            "eval",
            "value=4\nadd(1, 2)",
            "notes.md:1:13: error[expectation]: the value is said to be 4, but it is 3",
        ),
        ("eval", "value=1 error=runtime\nadd(1, true)", "said to be 1, but the program has none"),
        ("eval", "error=runtime\n1", "said to have the diagnostic `runtime`"),
        ("eval", "\nadd(1, true)", "notes.md:2:8: error[runtime]"),
        ("check", "error=type\n1", "said to have the diagnostic `type`"),
        ("check", "error=unbond\nx", "no diagnostic has the code `unbond`"),
        ("check", "error=unbound\nfun(a, a) -> b", "error[shadowing]"),
        ("check", "\nlet total = 1 in totl", "Did you mean `total`?"),
        ("fmt", "\nadd(1,", "notes.md:2:7: error[syntax]"),
    ],
)
def test_a_fence_that_fails(run, command, fence, words):
    status, out, errors = run(command, "notes.md", notes=f"```lanthorn {fence}\n```\n")
    assert status == 1 and words in out + errors


def test_an_endless_program_does_not_hold_up_the_next(run, monkeypatch):
    monkeypatch.setattr("lanthorn.cli.eval_command._STEPS_IN_NOTES", 1_000)
    status, out, errors = run("eval", "notes.md", notes=NOTES.replace("error=limit", "") + "```lanthorn\n7")
    assert status == 1 and "limit of 1,000 steps" in errors and out.endswith("notes.md:24: 7\n")


def test_an_unclosed_fence_is_named(run):
    assert "never closed" in run("check", "notes.md", notes="```lanthorn\n1\n\nSo much for that.\n")[1]


def test_a_folder_includes_notes_only_when_asked(run):
    assert run("check", ".", notes="```lanthorn\nx\n```")[0] == 0
    assert run("check", "--markdown", ".", notes="```lanthorn\nx\n```")[0] == 1


def test_fmt_changes_only_the_programs(run, tmp_path):
    notes = (
        "\ufeffA  *b*\t\r\n> - ~~~lanthorn  x\r\n{}>   ~~~~\r\n```lanthorn error=syntax\n1 +  2\n```\n\n\nend"
    )
    old = notes.format(">   let a=1\r\n>\r\n>   b=2 in add(a,b)\r\n")
    new = notes.format(">   let\r\n>     a = 1\r\n>\r\n>     b = 2\r\n>   in\r\n>     add(a, b)\r\n")
    assert run("fmt", "--check", "notes.md", notes=old)[0] == 1
    assert run("fmt", "notes.md", notes=old) == (0, "", "")
    assert (tmp_path / "notes.md").read_bytes() == new.encode()
    assert run("fmt", "--check", "notes.md", notes=new)[0] == 0


def test_a_fence_is_formatted_as_a_file_would_be():
    for seed, (opening, prefixes) in enumerate(CONTAINERS * 2):
        lines = program(seed).split("\n")
        body = "".join(f"{prefixes[at % len(prefixes)]}{line}\n" for at, line in enumerate(lines))
        notes = f"{opening}```lanthorn\n{body}{prefixes[0]}```\nend"
        text, _ = format_notes(notes, Style(80))
        assert read_fences(text)[0].text == format_source(read_fences(notes)[0].text)
        assert text.endswith("```\nend")


def test_link(run, tmp_path):
    (tmp_path / "a.lanthorn").write_text("fun(λ) -> (", encoding="utf-16")
    _, out, _ = run("link", "a.lanthorn", "--base", "play/?embed#old", "--view", "minimal", "--step", "0")
    base, fragment = out.strip().split("#")
    fields = {name: value for name, [value] in parse_qs(fragment).items()}
    assert zlib.decompress(base64.urlsafe_b64decode(fields.pop("code") + "=="), -15).decode() == "fun(λ) -> ("
    assert (base, fields) == ("play/?embed", {"v": "1", "view": "minimal", "step": "0"})
