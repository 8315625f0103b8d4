"""Loading, hosting, working offline, and access for all."""

import gzip
import re
import shutil

import pytest
from playwright.sync_api import expect

from tests.editors.web.hosting import PROJECT, SITE, SUB_PATH
from tests.editors.web.playground import link_to

AXE = PROJECT / "editors" / "web" / "node_modules" / "axe-core" / "axe.min.js"


def test_it_is_at_most_12_mb_gzipped():
    assert sum(len(gzip.compress(path.read_bytes(), 6)) for path in SITE.rglob("*") if path.is_file()) <= 12e6


def test_the_first_visit_and_then_one_offline(waiting):
    page, asked = waiting.page, []
    page.context.on("request", lambda request: asked.append(request.url))
    waiting.visit()
    waiting.expect_shown("even = fun(n)")
    expect(waiting.stepper.locator(".listing")).to_contain_text("even$0")
    expect(page.locator("#status")).to_have_text("Loading Python…")
    page.wait_for_function("() => document.querySelector('progress').position > 0")

    waiting.button("Step").click()  # This is done once it can be.
    waiting.host.sends_python.set()
    expect(waiting.stepper.locator(".count")).to_contain_text("Step 0")
    expect(page.locator("#status")).to_have_text("Ready, and works offline")
    expect(page.locator("progress")).to_be_hidden()
    assert [url for url in asked if not url.startswith(waiting.host.url)] == []
    assert [path for path in waiting.host.asked if not path.startswith(SUB_PATH)] == []

    waiting.host.stop()
    waiting.visit("?embed" + link_to("mul(6, 7)")).expect_value(42)
    assert waiting.faults == []


def test_a_button_that_needs_python_works_as_soon_as_it_can_be_pressed(waiting):
    waiting.visit().write("let |a = 1 in add(a, a)")
    expect(waiting.button("Format")).to_be_disabled()
    expect(waiting.button("Refactor")).to_be_disabled()
    waiting.button("Refactor").evaluate(
        "it => new MutationObserver(() => it.click()).observe(it, { attributeFilter: ['disabled'] })"
    )
    waiting.host.sends_python.set()
    expect(waiting.page.locator(".action-widget").first).to_contain_text("Inline")
    expect(waiting.button("Format")).to_be_enabled()


def publish_anew(folder):
    """The same site, under the names that another version's files would have."""
    shutil.copytree(SITE, folder)
    for sealed in folder.glob("*-*/"):
        sealed.rename(f"{sealed}b")
    for file in [folder / "index.html", folder / "service-worker.js", *folder.glob("app-*/*.js")]:
        text = re.sub(r"\b(app|python)-[0-9a-f]{10}\b", r"\g<0>b", file.read_text(encoding="utf-8"))
        file.write_text(text.replace("CACHE = PREFIX +", 'CACHE = PREFIX + "b" +'), encoding="utf-8")
    return folder


def test_after_an_update_both_versions_can_restart_python_offline(fresh, tmp_path):
    expect(fresh.visit().page.locator("#status")).to_have_text("Ready, and works offline")
    fresh.host.folder = publish_anew(tmp_path / "site")
    newer = fresh.another_tab()
    expect(newer.page.locator("#status")).to_have_text("Ready, and works offline")
    assert newer.page.locator("script").first.get_attribute("src").endswith("b/main.js")

    fresh.host.stop()
    for tab in [newer, fresh]:
        tab.page.bring_to_front()
        tab.write("letrec f = fun() -> f() in f()")
        with tab.page.expect_worker(lambda worker: "python-" in worker.url) as started:
            tab.button("Run").click()
        started.value.evaluate("1")  # It has its script.
        tab.write("mul(6, 7)")
        tab.expect_value(42)


def test_the_notices_cover_what_is_compiled_into_python():
    notices = (SITE / "LICENSES.txt").read_text(encoding="utf-8")
    holders = ["Python Software Foundation", "Emscripten authors", "Anthony Green", "Expat maintainers"]
    holders += ["Stefan Krah", "Zstandard", "Rich Felker", "Mozilla Public License Version 2.0", "Microsoft"]
    assert [holder for holder in holders if holder not in notices] == []


@pytest.mark.parametrize(
    "name, content",
    [
        ("pyodide.asm.wasm", None),
        ("python_stdlib.zip", b"<html>"),
        ("lanthorn.zip", None),
        ("worker.js", None),
    ],
)
def test_a_file_that_does_not_load_is_named(fresh, name, content):
    fresh.host.replaced[name] = content
    fresh.visit()
    expect(fresh.notice).to_contain_text(f"Python could not start: {name}")
    fresh.write("add(1, 2)")
    assert fresh.saved()[1] == "add(1, 2)"


def serious_findings(page):
    page.evaluate(AXE.read_text(encoding="utf-8"))
    return [
        (finding["id"], node["html"][:150], node["failureSummary"])
        for finding in page.evaluate("axe.run({ resultTypes: ['violations'] })")["violations"]
        for node in finding["nodes"]
        if finding["impact"] in ("serious", "critical")
    ]


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_axe_finds_nothing_serious(playground, scheme):
    page = playground.page
    page.emulate_media(color_scheme=scheme)
    expect(page.locator("html")).to_have_attribute("data-theme", scheme)
    playground.choose("collatz")
    playground.button("Back").click()
    playground.second.get_by_role("button", name="evaluation").click()
    playground.button("Run").click()
    expect(playground.result).to_have_text("⇒ 16")
    expect(playground.second.locator(".listing .changed").first).to_be_visible()
    playground.share()
    assert serious_findings(page) == []

    playground.second.get_by_role("button", name="closures").click()
    expect(playground.second.locator(".closure.cycle").first).to_be_visible()
    assert serious_findings(page) == []

    playground.write("let unused = 1 in add(true, missing)")
    playground.button("1 error, 1 warning").click()
    assert serious_findings(page) == []

    page.get_by_role("tab", name="calc").click()
    page.get_by_label("Example terms").select_option(label="Lifting Y")
    expect(page.locator("#derivation")).to_be_visible()
    assert serious_findings(page) == []

    playground.button("Help").click()
    assert serious_findings(page) == []

    playground.press("Escape")
    page.get_by_role("tab", name="Program").click()
    playground.button("Delete").click()
    playground.button("Drafts").click()
    assert serious_findings(page) == []


def test_the_theme_can_be_chosen_and_is_remembered(waiting):
    waiting.visit().button("Dark").click()
    waiting.reload()
    expect(waiting.page.locator(".monaco-editor").first).to_have_css("background-color", "rgb(26, 25, 23)")


def test_by_keyboard_alone(playground):
    def tab_to(selector):
        for _ in range(30):
            playground.press("Tab")
            if playground.page.evaluate("selector => document.activeElement.matches(selector)", selector):
                return
        raise AssertionError(f"Tab does not reach {selector}")

    playground.choose("New program")
    playground.page.get_by_role("tab", name="Program").focus()
    tab_to("#editor *")
    playground.type("letrec f = fun(n) -> n in f(5) ")
    playground.press("Control+Enter")
    expect(playground.result).to_have_text("⇒ 5")
    playground.press("Escape")
    tab_to("[data-move=next]")
    playground.press("Enter", "]")
    expect(playground.stepper.locator(".count")).to_contain_text("Step 1")
    assert playground.text() == "letrec f = fun(n) -> n in f(5) "
