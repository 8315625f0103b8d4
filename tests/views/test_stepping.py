import re

import pytest

from lanthorn.analysis.program import Program
from lanthorn.diagnostic import Edit, apply_edits
from lanthorn.printing.original_layout import pretty
from lanthorn.syntax.parser import parse
from lanthorn.transform.steps import plain
from lanthorn.views.expansion import VIEWS, expand, runnable_text, view_of
from tests.command import ROOT
from tests.oracle import FAILS, LOOPS, outcome
from tests.programs import program
from tests.transform.desugar.groups import AWKWARD, PARITY, ring, side_by_side
from tests.views.test_expansion import marked

EXAMPLES = {path.stem: path.read_text(encoding="utf-8") for path in ROOT.glob("examples/*.lanthorn")}

each_view = pytest.mark.parametrize("name", VIEWS)


def all_shown(text, name="passing", width=80):
    view = view_of(Program.of(text), name, width=width)
    return [view.shown(number) for number in range(len(view.steps()) + 1)]


def result_of(text, name="passing", width=80):
    return view_of(Program.of(text), name, width=width).shown(-1)


def on_screen(shown):
    return apply_edits(shown.page.text, [Edit(*fold.span, fold.text) for fold in shown.folds])


@each_view
def test_what_is_run_for_each_step_has_the_programs_value(name):
    for text in [*AWKWARD, *[program(seed, 40) for seed in range(15)]]:
        expected = outcome(text, 500)
        if expected not in (FAILS, LOOPS):
            for offset in (None, text.rfind("letrec")):
                view = view_of(Program.of(text), name, offset)
                for number in range(len(view.steps()) + 1):
                    assert outcome(runnable_text(view, number), 100_000) == expected, (number, text)


@pytest.mark.parametrize("name", list(VIEWS)[:-1])
def test_a_width_changes_only_the_layout_and_marks_stay_in_order(name):
    for text in [*AWKWARD, ring(14), *[program(seed, 40) for seed in range(8)]]:
        for fitted, unfitted in zip(
            all_shown(text, name, 50)[1:], all_shown(text, name, None)[1:], strict=True
        ):
            assert pretty(parse(fitted.page.text).root) + "\n" == unfitted.page.text
            assert fitted.changed and fitted.replaced, (fitted.rule, text)
            folded = [fold.span for fold in fitted.folds]
            # Only a list inside new code may be both changed and hidden.
            hidden = [
                fold.hidden for fold in fitted.folds if not re.search("worker|capture|, …$", fold.label)
            ]
            for spans in (sorted([*fitted.changed, *hidden]), folded, fitted.replaced, fitted.page.generated):
                edges = [edge for span in spans for edge in span]
                assert edges == sorted(edges)


def test_the_users_line_breaks_survive():
    assert "      if eq(n, 1) then 2 else prime_after(nth_prime(sub(n, 1)))\n" in (
        result := all_shown(EXAMPLES["primes"])[-1].page.text
    )
    assert re.search(r"then candidate\n +else prime_after\(candidate\)\n", result)


def test_repeated_bindings_fold_unless_the_step_is_about_them():
    kinds = {
        shown.rule: [re.search(r"\d+ \w+", fold.text)[0] for fold in shown.folds]
        for shown in all_shown(ring(3))
    }
    assert kinds == {
        "source": [],
        "split into worker and wrapper": [],
        "pass the group along": [],
        "rebind inside": ["2 wrappers"],  # The first is the caption's example.
        "use let": ["3 rebindings"] * 3,
    }
    assert [fold.text for fold in result_of(ring(3)).folds][-1] == "… 3 wrappers (f0, f1, f2)"
    assert not any(shown.folds for shown in all_shown(PARITY))


@pytest.mark.parametrize("count", [12, 13], ids=["as nodes", "verbatim"])
def test_passed_workers_fold_except_in_the_step_that_adds_them(count):
    _, _, passed, rebound, _ = map(on_screen, all_shown(ring(count), width=60))
    assert "workers" not in passed and "f0$1, f1$1, f2$1" in passed
    assert f"f0$0 = fun(x, … {count} workers) ->" in rebound and f"f1$1(x$1, … {count} workers)" in rebound
    assert "f0$1, f1$1" not in rebound + on_screen(result_of(ring(count), width=60))


@pytest.mark.parametrize("width", [36, 44, 52, 60])
def test_workers_fold_in_a_narrow_pane_behind_long_parameters(width):
    for shown in all_shown(EXAMPLES["interpreter"], width=width)[3:]:
        screen = on_screen(shown)
        assert not re.search(r"size\$[01],\s+run\$[01]", screen)
        assert re.search(r"evaluateOp\$0 = fun\(\s*operator,\s+left,\s+right,\s+env,\s+…", screen)


def test_many_captures_fold_once_they_have_been_added():
    names = [f"captured_variable_{at}" for at in range(5)]
    text = f"fun({', '.join(names)}) -> let f = fun(x) -> x({', '.join(names)}) in f(1)"
    assert not all_shown(text, "lifted")[-2].folds
    assert "  f = fun(\n    … 5 captures,\n    x\n  ) ->" in on_screen(result_of(text, "lifted"))


@pytest.mark.parametrize("example", ["primes", "collatz"])
def test_most_lines_of_a_folded_result_hold_the_users_code(example):
    result = result_of(EXAMPLES[example])
    text = result.page.text
    own = apply_edits(text, [Edit(*span, "\n" * text.count("\n", *span)) for span in result.page.generated])
    own_lines, screen_lines, all_lines = (
        len(re.findall(r"(?m)^.*\w", each)) for each in (own, on_screen(result), text)
    )
    assert screen_lines < 2 * own_lines < all_lines


def test_a_step_marks_what_it_replaced():
    text = "letrec f = fun(x) -> f(x) in f(1)"
    assert [marked(text, shown.replaced) for shown in all_shown(text)] == [
        text,
        "letrec [f] = fun(x) -> f(x) in f(1)",
        "letrec [f] = [fun(x)] -> f(x) in f(1)",
        "[letrec] f = [fun(x)] -> f(x) in f(1)",
    ]


def test_lifting_marks_what_it_passes_and_what_it_moves():
    text = "let f = fun(k) -> let g = fun(x) -> add(k, x) in g(1) in f(2)"
    assert [marked(shown.page.text, shown.changed) for shown in all_shown(text, "lifted")[1:]] == [
        "let f = fun(k) -> let g = fun([k2], x) -> add([k2], x) in g([k], 1) in f(2)",
        "[letrec g = fun(k, x) -> add(k, x) f] = fun(k) -> g(k, 1) [in] f(2)",
    ]


def test_an_inner_group_starts_at_the_margin():
    text = EXAMPLES["powers"]
    shown = view_of(Program.of(text), offset=text.index("raise"), width=80).shown(0)
    assert shown.page.text.startswith("letrec\n  raise = fun(base, done) ->\n    if ")


def test_all_the_steps_of_a_large_program_take_its_groups_together():
    source = Program.of(side_by_side(100))
    whole = expand(source)
    assert len(whole.steps) == 3
    assert whole.page.text == view_of(source).shown(-1).page.text


@pytest.mark.parametrize("name", list(VIEWS)[:-1])
def test_a_step_in_outline_has_the_same_text_and_folds_and_marks_no_less(name, monkeypatch):
    texts = [
        EXAMPLES["primes"],
        EXAMPLES["lists"],
        EXAMPLES["mergesort"],
        *AWKWARD,
        ring(4),
        *[program(seed, 40) for seed in range(5)],
    ]
    texts.append("fun(k) -> let f = fun(x) -> let y = k in add(k, y) in f(1)")
    detailed = [all_shown(text, name, 60) for text in texts]
    monkeypatch.setattr("lanthorn.views.view.MOST_CHARACTERS_IN_FULL", 0)
    for text, steps in zip(texts, detailed, strict=True):
        for full, shown in zip(steps, all_shown(text, name, 60), strict=True):
            assert (shown.page.text, shown.page.generated) == (full.page.text, full.page.generated)
            assert set(shown.folds) <= set(full.folds) and not shown.page.notes
            for start, end in full.changed:
                assert any(span.start <= start and end <= span.end for span in shown.changed), text
    linked = {PARITY[slice(*link.source)].split()[0] for link in all_shown(PARITY, name)[0].page.links}
    assert linked == {"letrec", "even", "odd"}


def test_the_step_that_ends_a_large_group_marks_the_wrappers_that_it_speaks_of():
    last = all_shown(ring(3))[-1]
    assert [last.page.text[start : end + 4] for start, end in last.changed] == ["f0 = f", "f1 = f", "f2 = f"]


def test_lifting_says_what_each_function_captures_and_through_which_call():
    text = """let x = 1 y = 2 in letrec
        add_to_x = fun(n) -> add(n, x)
        plus = fun(n) -> add_to_x(n)
        add_to_y = fun(n) -> if eq(n, 0) then y else add_to_y(plus(n))
      in add_to_y(0)"""
    assert plain(all_shown(text, "lifted")[1].explanation).startswith(
        "add_to_x captures x. plus captures x through its call of add_to_x. "
        "add_to_y captures y, and x through its call of plus. "
    )
    passed_on = "let x = 1 f = fun() -> x g = fun() -> f in g()"
    assert "`g` captures `x` through its use of `f`." in all_shown(passed_on, "lifted")[1].explanation


def test_untying_says_that_a_function_is_passed_to_itself():
    untied = all_shown(PARITY, "lambda")[2]
    assert "(odd odd)" in untied.page.text
    assert untied.explanation.endswith("So `odd` is passed to itself: `odd odd`.")
    assert "itself" not in all_shown("letrec f = fun() -> g() g = fun() -> 1 in f()", "lambda")[2].explanation
