"""No draft is lost."""

import re
from zipfile import ZipFile

from playwright.sync_api import expect

from tests.editors.web.playground import EXAMPLES

# As the first release stored it. It must open for ever, so it is never made anew.
VERSION_1 = {
    "lanthorn/draft/1766599200000-k3j9x0q2m1": '{"name":"untitled 2","text":"let\\n  λ𝑥 = 7\\nin\\n  λ𝑥\\n"}',
    "lanthorn/last": "1766599200000-k3j9x0q2m1",
}


def rows(playground, shelf):
    return playground.page.locator(f"#{shelf}-drafts li")


def wait_for_storage(playground, text):
    """Another tab's write takes a moment to arrive."""
    has = "text => Object.values(localStorage).some((it) => it.includes(JSON.stringify(text)))"
    playground.page.wait_for_function(has, arg=text)


def test_a_version_1_draft_opens_whole_and_keeps_its_name(waiting):
    waiting.visit().page.evaluate(
        "it => (sessionStorage.clear(), Object.assign(localStorage, it))", VERSION_1
    )
    waiting.reload()
    assert waiting.saved() == ("untitled-2.lanthorn", "let\n  λ𝑥 = 7\nin\n  λ𝑥\n")
    waiting.button("Drafts").click()
    expect(rows(waiting, "kept")).to_contain_text("Made Dec 24, 2025")
    waiting.press("Escape")
    waiting.append("1")
    assert waiting.saved() == ("untitled-2.lanthorn", "let\n  λ𝑥 = 7\nin\n  λ𝑥\n1")


def test_a_draft_is_named_from_its_program_until_the_user_names_it(waiting):
    waiting.page.add_init_script("navigator.storage.persist = async () => (window.wasAsked = true)")
    waiting.visit().write(EXAMPLES["parity"])
    assert waiting.menu()[-1] == "even, odd" and waiting.page.evaluate("wasAsked")
    waiting.button("Delete").click()
    waiting.write(EXAMPLES["parity"])
    assert waiting.menu()[-1] == "even, odd 2"

    waiting.button("Drafts").click()
    expect(rows(waiting, "kept")).to_contain_text(re.compile(r"Edited .*\d:\d\d"))
    rows(waiting, "kept").get_by_label("Name").fill("week <1>")
    waiting.press("Enter", "Escape")
    waiting.lines.click(position={"x": 0, "y": 0})
    waiting.press("Control+a", "Delete")
    assert waiting.menu()[-1] == "week <1>"

    waiting.choose("New program")
    waiting.type("let k")
    assert waiting.menu()[-2:] == ["let k", "week <1>"]


def test_a_double_click_deletes_one_draft_and_each_can_be_restored_later(waiting):
    waiting.visit()
    for text in "123":
        waiting.write(text)
    waiting.button("Delete").dblclick()
    assert waiting.menu()[-2:] == ["2", "1"]
    waiting.button("Undo").click()
    assert waiting.text() == "3"

    waiting.button("Drafts").click()
    rows(waiting, "kept").first.get_by_text("Delete").dblclick()
    expect(rows(waiting, "deleted").locator(".name")).to_have_text(["3"])
    waiting.reload()
    waiting.button("Drafts").click()
    waiting.button("Restore").click()
    waiting.button("Show").click()
    assert waiting.text() == "3" and waiting.menu()[-3:] == ["3", "2", "1"]


def test_only_a_confirmed_erase_is_for_good(waiting):
    waiting.visit().write("123")
    waiting.button("Delete").click()
    waiting.button("Drafts").click()
    for answer, left in [("dismiss", 1), ("accept", 0)]:
        waiting.page.once("dialog", lambda question, answer=answer: getattr(question, answer)())
        waiting.button("Erase these for good").click()
        expect(rows(waiting, "deleted")).to_have_count(left)


def test_delete_and_undo_keep_what_another_tab_has_written(waiting):
    waiting.visit().write("1")
    waiting.another_tab().append("2")
    wait_for_storage(waiting, "12")
    waiting.button("Delete").click()
    waiting.button("Undo").click()
    expect(waiting.lines).to_have_text("12")


def test_two_tabs_on_one_draft_keep_both_versions_and_say_so(waiting):
    waiting.visit().write("1")
    other = waiting.another_tab()
    other.append("2")
    wait_for_storage(waiting, "12")
    waiting.append("34")
    expect(waiting.notice).to_contain_text("Another tab has changed this draft")
    waiting.reload()
    other.reload()
    expect(waiting.lines).to_have_text("134")
    expect(other.lines).to_have_text("12")


def test_all_drafts_are_one_download(waiting):
    waiting.visit()
    for text in ["f(x)", "F/x", "λ"]:
        waiting.write(text)
    waiting.button("Drafts").click()
    expect(waiting.page.locator("#drafts")).to_contain_text("Safari")
    with ZipFile(waiting.download(waiting.button("Download all"))[1]) as archive:
        files = {name: archive.read(name).decode() for name in archive.namelist()}
    assert files == {"λ.lanthorn": "λ", "F-x.lanthorn": "F/x", "f-x-2.lanthorn": "f(x)"}
