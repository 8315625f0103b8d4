from playwright.sync_api import expect

from tests.calculus.terms import CHURCH_FACTORIAL


def open_calc(playground):
    playground.page.get_by_role("tab", name="calc").click()
    return playground.page


def test_a_long_reduction_shows_its_result_its_ends_and_more_on_request(playground):
    page = open_calc(playground)
    page.get_by_label("Operation").select_option("reduce")
    page.get_by_label("Term", exact=True).fill(CHURCH_FACTORIAL)
    expect(page.locator("#calc-result")).to_contain_text("f (f (f (f (f (f x)))))")
    expect(page.locator("#calc-problems")).to_be_empty()
    rows = page.locator("#derivation tbody tr")
    expect(rows).to_have_count(23)
    playground.button("Show more").click()
    expect(rows).to_have_count(83)


def test_y_has_no_end_by_value_but_has_by_name(playground):
    page = open_calc(playground)
    page.get_by_label("Example terms").select_option(label="Y never ends when eager")
    expect(page.locator("#calc-problems")).to_contain_text("never ends")
    expect(page.locator("#calc-result")).to_be_hidden()
    page.get_by_label("Order").select_option("name")
    expect(page.locator("#calc-result")).to_have_text("Result: 6")


def test_a_shared_term_comes_back_with_its_order_and_leaves_the_readers_own(playground):
    page = open_calc(playground)
    term = page.get_by_label("Term", exact=True)
    term.fill("mine")
    page.get_by_label("Example terms").select_option(label="Z does end")
    shared = term.input_value()
    page.locator("#share-term").click()
    page.wait_for_url("**term=**")
    page.reload()
    expect(term).to_have_value(shared)
    expect(page.get_by_label("Order")).to_have_value("value")
    expect(page.locator("#calc-result")).to_have_text("Result: 6")
    page.get_by_label("Example terms").select_option(label="Your term")
    expect(term).to_have_value("mine")
    assert "term=" not in page.url
