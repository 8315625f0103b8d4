"""Real Emacs and Eglot, set up by the lines in docs/emacs.md."""

import os
import re
import subprocess
import sysconfig
from pathlib import Path

import pytest

from tests.printing.keyboard import keys_of

ROOT = Path(__file__).resolve().parents[3]
PARITY = (ROOT / "examples" / "parity.lanthorn").read_text()
INIT = re.findall(r"```elisp\n(.*?)```", (ROOT / "docs" / "emacs.md").read_text("utf-8"), re.DOTALL)


@pytest.fixture
def emacs(tmp_path):
    """Visits a program, evaluates some Lisp, and returns the text of the buffer that it ends in."""

    def run(program, lisp, init=INIT):
        (tmp_path / "my program.lanthorn").write_text(program, "utf-8")
        (tmp_path / "init.el").write_text("\n".join(["(package-initialize)", *init]), "utf-8")
        script = f'(visit "my program.lanthorn") {lisp} (princ (buffer-string))'
        (tmp_path / "test.el").write_text(f";; -*- lexical-binding: t -*-\n{script}", "utf-8")
        path = sysconfig.get_path("scripts") + os.pathsep + os.environ["PATH"]
        driver = Path(__file__).with_name("driver.el")
        result = subprocess.run(
            ["emacs", "--batch", "-l", "./init.el", "-l", driver, "-l", "./test.el"],
            cwd=tmp_path,
            env=os.environ | {"HOME": str(tmp_path), "PATH": path, "LC_ALL": "C.UTF-8"},
            capture_output=True,
            encoding="utf-8",
            timeout=300,
        )
        assert result.returncode == 0, result.stderr
        return result.stdout

    return run


def test_a_shadowing_name_is_marked_until_it_is_mended(emacs):
    lisp = """(go-to "odd") (delete-char 3) (insert "𝑥, add") (until (equal (marked) '("add")))
              (insert "end") (until (null (marked)))"""
    assert "fun(𝑥, addend)" in emacs("fun(odd) -> 1", lisp)


def test_keywords_are_highlighted_as_whole_words(emacs):
    lisp = """(font-lock-ensure)
              (let ((faces (mapcar (lambda (word) (go-to word) (get-text-property (point) 'face))
                                   '("let" "in_" "in "))))
                (erase-buffer) (prin1 faces (current-buffer)))"""
    assert emacs("let in_1 = 1 in in_1", lisp) == "(font-lock-keyword-face nil font-lock-keyword-face)"


def test_hover_shows_the_desugaring(emacs):
    lisp = """(let (shown)
                (eglot-hover-eldoc-function (lambda (text &rest _) (setq shown text)))
                (until shown) (erase-buffer) (insert shown))"""
    assert "even$0 = fun(n, even$1, odd$1)" in emacs(PARITY, lisp)


def test_the_preview_action_works_and_changes_nothing(emacs):
    assert emacs(PARITY, '(choose "Preview desugaring") (told "even$0")') == PARITY


def test_the_preview_command_shows_unsaved_text(emacs):
    lisp = '(go-to "10") (insert "7") (marked) (lanthorn-preview) (set-buffer "*Lanthorn preview*")'
    preview = emacs(PARITY, lisp)
    assert "odd$0" in preview
    assert "even(710)" in preview


def test_a_desugared_program_runs(emacs):
    program = "letrec sum = fun(n) -> if eq(n, 0) then 0 else add(n, sum(sub(n, 1))) in sum(1000)"
    assert "letrec" not in emacs(program, '(choose "Desugar letrec") (marked) (lanthorn-run) (told "500500")')


def test_rename(emacs):
    assert emacs(PARITY, '(go-to "odd") (eglot-rename "uneven")') == PARITY.replace("odd", "uneven")


def test_formatting_takes_the_documented_setting(emacs):
    call = f"add({'1' * 40}, {'2' * 40})"
    lisp = "(until (progn (eglot-format-buffer) (= (count-lines (point-min) (point-max)) 1)))"
    assert emacs(call.replace(" ", "\n"), lisp) == call + "\n"


@pytest.mark.parametrize(
    "example", sorted((ROOT / "examples").glob("*.lanthorn")), ids=lambda path: path.stem
)
def test_an_example_typed_with_no_leading_spaces_comes_out_as_it_is(emacs, example):
    text = example.read_text("utf-8").rstrip()
    assert emacs("", f'(type-keys "{keys_of(text)}")') == text


def test_enter_indents_the_new_line(emacs):
    assert emacs("", '(type-keys "letrec\nf = fun(k) ->\n")') == "letrec\n  f = fun(k) ->\n    "


def test_without_the_lines_for_enter_a_later_key_mends_the_indentation(emacs):
    init = [lines for lines in INIT if "lanthorn-indent" not in lines]
    typed = emacs("", '(type-keys "letrec\nf = fun(k) ->\nmul(k, 2)\nin\nf(4)")', init)
    assert typed == "letrec\n  f = fun(k) ->\n    mul(k, 2)\nin\n  f(4)"
