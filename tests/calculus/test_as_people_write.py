"""Terms as textbooks, PDFs, Haskell and TeX have them."""

import pytest

from lanthorn.calculus.latex import latex_term
from lanthorn.calculus.parser import parse_term
from lanthorn.calculus.printer import show_term
from lanthorn.calculus.run_together import run_together
from lanthorn.diagnostic import LanthornError
from tests.calculus.terms import random_term
from tests.command import lanthorn


@pytest.mark.parametrize(
    ("text", "printed"),
    [
        (r"\x y. x", "λx.λy.x"),
        (r"\x -> x -1", "λx.x (-1)"),
        ("λx→x", "λx.x"),
        ("𝜆𝑥.𝜆𝑦.𝑥", "λ𝑥.λ𝑦.𝑥"),
        ("λx₁ x₂.x₁ x′", "λx₁.λx₂.x₁ x′"),
        (r"\lambda x.x\ y", "λx.x y"),
        (r"$(\lambda x_1 \,.\; x_{1}~\alpha')\left(f\,a\right)$", "(λx₁.x₁ α') (f a)"),
        (r"\operatorname{let} p : p\ f = f \operatorname{in} p", "let p f = f in p"),
        (r"f\ x", "f x"),
        (r"f\ x.x", "f (λx.x)"),
        (r"\lambda.\lambda2.lambda", "λlambda.λlambda2.lambda"),
        ("let rec f n = f n and g = f in g", "let f n = f n and g = f in g"),
        ("let rec x = f x in let rec y = y in x", "let x = f x in let y = y in x"),
        ("let rec = 1 in rec", "let rec = 1 in rec"),
        ("let rec x = x in rec 1", "let rec x = x in rec 1"),
        ("let rec f = λrec.rec in f", "let f = λrec.rec in f"),
    ],
)
def test_it_is_read(text, printed):
    assert show_term(parse_term(text)) == printed


@pytest.mark.parametrize(
    ("text", "printed"),
    [
        ("λxy.x", "λx.λy.x"),
        ("λxyz.xz(yz)", "λx.λy.λz.x z (y z)"),
        ("λx₁x'y2.x₁x'y2z_i", "λx₁.λx'.λy2.x₁ x' y2 z_i"),
        (r"\lambda fx.f(fx)", "λf.λx.f (f x)"),
        ("let rec fx = add x 1 in fy", "let f x = add x 1 in f y"),
        ("λin.λf.if in", "λi.λn.λf.i f i n"),
    ],
)
def test_letters(text, printed):
    assert show_term(parse_term(text, letters=True)) == printed


@pytest.mark.parametrize(
    "text",
    [
        *["(λxy.x) a b", "(λx.xx)(λx.xx)", "λfx.f(fx)", "λxyz.xz(yz)", "λx.fx", "λxy.xy", "λpq.q", "SKK"],
        *["λn.λf.λx.f(nfx)", "λmnfx.mf(nfx)", "λtf.t", "λx.Mx", "λs.λz.s(sz)", "λx₁x₂.x₁", "λp.λq.pqp"],
    ],
)
def test_a_term_that_is_run_together_is_noticed(text):
    assert run_together(parse_term(text))


@pytest.mark.parametrize(
    "text",
    [
        *["λlist.fst list", "λn.succ n", "λx.max x 1", "λs.snd s", "λxs.λacc.fold acc xs", "λnext.x"],
        *["λf.fix f", "λa.λd.add a d", "λunused.n", "λfirst.λsecond.f", "λx1.x1 x2", "λeven.λodd.even n"],
    ],
)
def test_ordinary_long_names_are_not(text):
    assert run_together(parse_term(text)) is None


def test_the_command_warns_and_names_the_flag():
    plain = lanthorn("calc", "reduce", "(λxy.x) a b")
    assert (plain.returncode, plain.stdout) == (0, "x b\n")
    assert "`xy`" in plain.stderr and "--letters" in plain.stderr
    lettered = lanthorn("calc", "reduce", "--letters", "(λxy.x) a b")
    assert (lettered.stdout, lettered.stderr) == ("a\n", "")


def test_let_rec():
    result = lanthorn("calc", "reduce", "let rec f n = if (eq n 0) 1 (mul n (f (sub n 1))) in f 3")
    assert (result.stdout, result.stderr) == ("6\n", "")


def test_our_latex_reads_back():
    odd = ["λa_b.a_b été 数 한 (-12) x₁₂' αβ Ω y'₁' lambda", "let rec = 1 and größe x_1 = x_1 in rec"]
    for text in [*odd, *map(random_term, range(200))]:
        printed = show_term(parse_term(text))
        assert show_term(parse_term(latex_term([printed]))) == printed


@pytest.mark.parametrize(("text", "fault"), [(r"\lambda x.\frac{x}", r"\frac{"), (r"$x\ \lambda)$", ")")])
def test_a_fault_in_tex_is_marked_where_it_was_written(text, fault):
    with pytest.raises(LanthornError) as caught:
        parse_term(text)
    [error] = caught.value.diagnostics
    assert text[error.start : error.end] == fault
