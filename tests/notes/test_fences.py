import random

import pytest
from markdown_it import MarkdownIt

from lanthorn.diagnostic import Edit, apply_edits
from lanthorn.notes.fences import read_fences

# What stands before the opening backticks, and what may stand before the lines after them.
CONTAINERS = [
    ("", [""]),
    ("  ", ["  ", " ", ""]),
    ("- ", ["  ", "\t"]),
    ("-\t", ["\t", "    "]),
    ("10. ", ["    ", "\t"]),
    ("> ", ["> ", ">", ">\t", " > "]),
    (">", [">", "> "]),
    (">- ", [">   "]),
    ("> 1. > ", [">    > ", ">    >"]),
    ("- a\n\n  * ", ["    ", "\t"]),
]


def notes(seed):
    chosen = random.Random(seed)
    opening, prefixes = chosen.choice(CONTAINERS)
    lines = chosen.sample(["let", "  é = 1", "\tb = 2", "", "in", " add(é, b)"], chosen.randint(0, 6))
    lines = [chosen.choice(prefixes) + line if line else prefixes[0].rstrip() for line in lines]
    ending = chosen.choice([[prefixes[0] + "```", "", "After.", ""]] * 3 + [[], [""]])
    text = "\n".join(["# Title 🙂", "", opening + "```lanthorn", *lines, *ending])
    return text.replace("\n", chosen.choice(["\n", "\r\n", "\r"]))


def test_only_lanthorn_fences_are_programs():
    text = (
        "\ufeff```lanthorn\n1\n```\n~~~ Lanthorn x\n2\n~~~\n```lanthorns\n3\n```\n\n"
        "    ```lanthorn\n    4\n\n"
        "````markdown\n```lanthorn\n5\n```\n````\n<!--\n```lanthorn\n6\n```\n-->\n```\nlanthorn\n```\n"
    )
    assert [(fence.first_line, fence.text) for fence in read_fences(text)] == [(1, "1\n"), (4, "2\n")]


def test_prefixes_and_line_breaks():
    [fence] = read_fences("> - ```lanthorn\r\n>   add(1,\r\n>\r\n>     2)\r\n>   ```\r\n")
    assert fence.text == "add(1,\r\n\r\n  2)\r\n"
    assert (fence.prefixes, fence.margin, fence.newline) == ([">   ", ">", ">   ", ""], ">   ", "\r\n")


def test_options():
    text = "```lanthorn title=\"do ignore it\" value=<<function>> error='type' value= x\n1\n```"
    [fence] = read_fences(text)
    assert [option.value for option in fence.options_named("value")] == ["<<function>>", ""]
    [error] = fence.options_named("error")
    assert (error.value, text[slice(*error.span)]) == ("type", "error='type'")
    assert not fence.is_ignored and read_fences("```lanthorn x ignore")[0].is_ignored


@pytest.mark.parametrize(
    ("text", "program", "is_closed"),
    [
        ("```lanthorn", "", False),
        ("```lanthorn\n```", "", True),
        ("```lanthorn\n1", "1", False),
        ("```lanthorn\n1\0\n", "1\0\n", False),
        ("> ```lanthorn\n> 1\n\nProse.", "1\n", False),
        ("> ```lanthorn\n> 1\n>", "1\n", False),
        ("- ```lanthorn\n\t1\n  ```", "\t1\n", True),
    ],
)
def test_odd_fences(text, program, is_closed):
    [fence] = read_fences(text)
    assert (fence.text, fence.is_closed) == (program, is_closed)


def test_places_map_both_ways():
    for text in map(notes, range(300)):
        [fence] = read_fences(text)
        [token] = [token for token in MarkdownIt().parse(text) if token.type == "fence"]
        assert fence.text.split() == token.content.split()
        for offset, character in enumerate(fence.text):
            assert text[fence.file_offset(offset)] == character
            assert fence.program_offset(fence.file_offset(offset)) == offset
        assert fence.program_offset(fence.opening.start) is None
        assert fence.program_offset(len(text)) is None or not fence.is_closed


def test_an_edit_of_the_program_changes_only_the_program():
    for seed in range(1000):
        text, chosen = notes(seed), random.Random(seed)
        [fence] = read_fences(text)
        places = [at for at in range(len(fence.text) + 1) if fence.text[at - 1 : at + 1] != "\r\n"]
        ends = sorted(chosen.choices(places, k=2 * chosen.randint(1, 3)))
        texts = [each.replace("\n", fence.newline) for each in ["", "x", " ", "\n", "f(\n\n  y)", "z\n"]]
        edits = [Edit(a, b, chosen.choice(texts)) for a, b in zip(ends[::2], ends[1::2], strict=True)]
        edited = apply_edits(text, fence.file_edits(edits))
        [after] = read_fences(edited)
        assert after.text.rstrip() == apply_edits(fence.text, edits).rstrip(), (text, edits)
        assert edited.startswith(text[: fence.body.start]) and edited.endswith(text[fence.body.end :])
        assert after.is_closed == fence.is_closed
