"""Runs the examples of the manual.

The pages must pass `lanthorn check` and `lanthorn eval` as notes.

A block with a title is saved as that file. In a `console` block each `$` line is run, and must print the
lines after it; `...` stands for any lines. A `pycon` block is a doctest.
"""

import doctest
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from urllib.parse import unquote, urlsplit

import pytest
from markdown_it import MarkdownIt

from lanthorn.cli.files import read_source
from lanthorn.cli.notes import evaluate_notes
from tests.command import ROOT, lanthorn

PAGES = [*sorted(ROOT.glob("*.md")), *sorted((ROOT / "docs").glob("*.md"))]
TITLE = re.compile(r'title="([^"]+)"')

each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def run_session(session, folder):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    for command, expected in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", session, re.MULTILINE):
        printed = subprocess.run(
            f"exec 2>&1; {command}",
            shell=True,
            cwd=folder,
            env={**os.environ, "PATH": path},
            capture_output=True,
            encoding="utf-8",
            timeout=300,
        ).stdout
        lines = ["(?:.*\n)*?" if line == "..." else re.escape(line) + "\n" for line in expected.splitlines()]
        if not re.fullmatch("".join(lines), printed):
            assert printed == expected, command


def tokens(page):
    return MarkdownIt().enable("table").parse(page.read_text(encoding="utf-8"))


def test_the_programs_have_no_errors():
    result = lanthorn("check", "--markdown", *PAGES)
    assert result.returncode == 0, result.stdout


@each_page
def test_the_programs_run(page):
    assert evaluate_notes(read_source(str(page)), max_steps=100_000) == 0


@pytest.mark.skipif(sys.platform == "win32", reason="the examples are for a POSIX shell")
@each_page
def test_the_examples_do_what_they_say(page, tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    for block in [token for token in tokens(page) if token.type == "fence"]:
        if title := TITLE.search(block.info):
            (tmp_path / title[1]).parent.mkdir(exist_ok=True)
            (tmp_path / title[1]).write_text(block.content, encoding="utf-8")
        if block.info.split()[:1] == ["console"]:
            run_session(block.content, tmp_path)
        elif block.info.split()[:1] == ["pycon"]:
            example = doctest.DocTestParser().get_doctest(block.content, {}, page.name, None, 0)
            assert doctest.DocTestRunner().run(example).failed == 0


@each_page
def test_the_links_lead_somewhere(page):
    spans = [span for token in tokens(page) for span in token.children or []]
    for link in [urlsplit(span.attrGet("href") or span.attrGet("src") or "") for span in spans]:
        if link.scheme:
            continue
        target = page.parent / unquote(link.path) if link.path else page
        assert target.exists(), link.path
        if link.fragment:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8").lower(), re.MULTILINE)
            anchors = [re.sub(r"[^\w -]", "", heading).replace(" ", "-") for heading in headings]
            assert unquote(link.fragment) in anchors
