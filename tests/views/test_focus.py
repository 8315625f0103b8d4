import re

import pytest

from lanthorn.analysis.program import Program
from lanthorn.transform.steps import plain
from lanthorn.views.expansion import VIEWS, view_of
from tests.programs import program
from tests.views.test_stepping import EXAMPLES, on_screen

ROWS = 12  # What a split of a 24-row terminal has left for code.
KEYWORDS = {"let", "letrec", "fun", "if"}
MERGESORT = EXAMPLES["mergesort"]
IN_SORT = MERGESORT.index("else if isNil(rest(xs)) then xs")


def every_step(text, name, width, cursor):
    view = view_of(Program.of(text), name, width=width, cursor=cursor)
    return [view.shown(number) for number in [*range(len(view.steps()) + 1), -1]]


def rows_of(shown):
    """Each row of the screen: the start and end of what it covers, and the code that is open in it."""
    text, folds, rows, start = shown.page.text, list(shown.folds), [], 0
    while start < len(text):
        end = text.index("\n", start)
        code = text[start:end]
        if folds and folds[0].span.start <= end:
            fold = folds.pop(0)
            end, code = (
                fold.span.end,
                f"{text[start : fold.hidden.start]} {text[fold.hidden.end : fold.span.end]}",
            )
        rows.append((start, end, code))
        start = end + 1
    return rows


def in_view(shown):
    return [row for row in rows_of(shown) if row[1] >= shown.focus.reveal.start][:ROWS]


def names_in(rows):
    return set(re.findall(r"[\w$]+", " ".join(code for _, _, code in rows).replace("λ", " ")))


def excerpt_of(shown):
    rows = [
        code if "\n" not in shown.page.text[start:end] else "(fold)"
        for start, end, code in rows_of(shown)
        if any(span.start <= start and end <= span.end for span in shown.focus.excerpt)
    ]
    return [row.strip() for row in rows]


def assert_focus_is_sound(shown):
    text, (reveal, excerpt, _) = shown.page.text, shown.focus
    assert any(span.start <= reveal.start and reveal.end <= span.end for span in excerpt)
    edges = [edge for span in excerpt for edge in span]
    assert edges == sorted(edges)
    rows = rows_of(shown)
    assert set(edges[::2]) <= {row[0] for row in rows} and set(edges[1::2]) <= {row[1] for row in rows}
    for fold in shown.folds:
        assert (
            fold.text
            == text[fold.span.start : fold.hidden.start] + fold.label + text[fold.hidden.end : fold.span.end]
        )
        assert "\n" not in fold.text and "\n" in text[slice(*fold.span)]


def assert_caption_is_shown(shown, before):
    """What the caption speaks of is open, marked and in view."""
    where = (shown.number, shown.explanation)
    rows = in_view(shown)
    marked = [
        at
        for at, row in enumerate(rows)
        if any(start < row[1] and row[0] < end for start, end in shown.changed)
    ]
    assert marked, where
    spoken = (
        set(re.findall(r"[\w$]+", " ".join(shown.explanation.split("`")[1::2]).replace("λ", " "))) - KEYWORDS
    )
    # A name that the step takes away, such as a dropped parameter, can only have been there before.
    present = {
        name for name in spoken if re.search(rf"(?<![\w$])λ?{re.escape(name)}(?![\w$])", shown.page.text)
    }
    assert all(name in before.page.text for name in spoken - present), where
    assert present <= names_in(rows_of(shown)), where
    # The mark is on a name's own row, or just below it: a function's head may take three rows.
    beside = names_in([rows[near] for at in marked for near in range(max(at - 3, 0), at + 1)])
    assert not present or present & (beside | {name.removesuffix("$0") for name in beside}), where


@pytest.mark.parametrize("name", VIEWS)
@pytest.mark.parametrize("example", EXAMPLES)
def test_every_step_of_every_example_shows_what_its_caption_speaks_of(example, name):
    text = EXAMPLES[example]
    functions = [found.end() for found in re.finditer(r"\w = fun", text)]
    for width, cursor in ((80, None), (60, functions[len(functions) * 3 // 4])):
        source, *steps, result = shown = every_step(text, name, width, cursor)
        assert source.page.text == text
        for before, step in zip(shown, steps, strict=False):
            assert_caption_is_shown(step, before)
            assert len(plain(step.explanation)) <= 200
        for step in [*steps, result]:
            assert_focus_is_sound(step)
            # Deep nesting can leave less room than a name needs.
            if name != "lambda" and (name, width) != ("dropped", 60):
                assert max(map(len, f"{step.page.text}\n{on_screen(step)}".split("\n"))) <= width


@pytest.mark.parametrize("name", VIEWS)
def test_any_cursor_in_a_generated_program_has_a_focus(name):
    for seed in range(6):
        text = program(seed, 40)
        for shown in every_step(text, name, 50, len(text) * (seed + 1) // 6):
            assert_focus_is_sound(shown)


@pytest.mark.parametrize(
    ("name", "head"),
    [
        ("passing", "sort$0 = fun("),
        ("minimal", "sort$0 = fun("),
        ("fixpoint", "sort$0 = fun("),
        ("lifted", "sort = fun("),
        ("dropped", "sort = fun("),
        ("lambda", "(λsort.λxs."),
    ],
)
def test_the_result_opens_on_the_cursors_function(name, head):
    result = view_of(Program.of(MERGESORT), name, width=76, cursor=IN_SORT).shown(-1)
    assert in_view(result)[0][2].lstrip().startswith(head)
    assert result.focus.subject.name == "sort"


def test_each_step_keeps_to_the_cursors_function_and_takes_it_for_its_example():
    source, *steps, result = every_step(MERGESORT, "passing", 76, IN_SORT)
    heads = [in_view(shown)[0][2].split()[0] for shown in [source, *steps]]
    assert heads == ["sort", "sort$0", "sort$0", "sort$0", "sort"]
    assert all("`sort" in shown.explanation and "race" not in shown.explanation for shown in steps)
    assert excerpt_of(result) == [
        "(fold)",
        "(fold)",
        "if isNil(xs) then xs",
        "else if isNil(rest(xs)) then xs",
        "else merge(sort(evens(xs)), sort(odds(xs)))",
        "sort = fun(xs) ->",
        "(fold)",
    ]


def test_a_step_that_leaves_the_cursors_function_alone_shows_its_own_example():
    shown = view_of(Program.of(MERGESORT), "minimal", width=76, cursor=IN_SORT).shown(5)
    assert in_view(shown)[0][2].split()[0] == "merge$0"


@pytest.mark.parametrize(
    ("place", "function", "first_row"),
    [
        ("    sort = fun", "sort", "sort$0 = fun("),  # In the indentation.
        ("sort(input)", "sort", "sort$0 = fun("),  # At a use outside every function.
        ("same = eq", None, "same = eq("),
        ("      else sub(0, 2)", None, "else sub(0, 2)"),
        ("onCons(head", "cons", "cons = fun("),
        ("cons(y, merge", "merge", "else cons(y, merge("),  # Too far down to be seen with its head.
    ],
)
def test_where_a_cursor_leads(place, function, first_row):
    result = view_of(Program.of(MERGESORT), width=76, cursor=MERGESORT.index(place)).shown(-1)
    assert (result.focus.subject and result.focus.subject.name) == function
    assert in_view(result)[0][2].lstrip().startswith(first_row)


def test_a_local_function_counts_for_itself_only_where_it_moves():
    text = EXAMPLES["interpreter"]
    cursor = text.index("ok(number(operator")
    subjects = [view_of(Program.of(text), name, cursor=cursor).subject.name for name in ("passing", "lifted")]
    assert subjects == ["evaluateOp", "withRight"]


def test_a_cursor_outside_the_group_on_show_is_in_no_function():
    shown = view_of(Program.of(MERGESORT), offset=IN_SORT, width=76, cursor=10).shown(-1)
    assert shown.focus.subject is None and shown.focus.reveal.start == 0
