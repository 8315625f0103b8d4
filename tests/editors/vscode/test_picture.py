"""The view `closures`, in a plain page."""

from xml.etree import ElementTree

from playwright.sync_api import expect

from tests.editors.vscode.programs import MERGESORT, PARITY

PLACES = """(boxes) => Object.fromEntries(boxes.map((box) => {
  const { x, y } = box.querySelector("rect").getBoundingClientRect();
  const canvas = box.closest(".canvas");
  const corner = canvas.getBoundingClientRect();
  const place = [x - corner.x + canvas.scrollLeft, y - corner.y + canvas.scrollTop];
  return [box.dataset.id, place.map(Math.round)];
}))"""


def test_the_sources_cycle_stands_beside_a_strategy_with_none(panel):
    panel.open(PARITY, view="closures")
    expect(panel.find(".closure.cycle")).to_have_count(2)
    expect(panel.find(".arrow.cycle text")).to_have_text(["odd", "even"])
    panel.press("b")
    source, strategy = panel.find("figure").all()
    expect(source.locator(".closure.cycle")).to_have_count(2)
    expect(strategy.locator("figcaption")).to_contain_text("passing")
    expect(strategy.locator(".closure")).to_have_count(4)
    expect(strategy.locator(".cycle")).to_have_count(0)
    assert source.bounding_box()["x"] < strategy.bounding_box()["x"]

    titles = panel.find("figcaption").all_inner_texts()
    panel.press("]")
    assert set(titles).isdisjoint(panel.find("figcaption").all_inner_texts())
    panel.choose("passing")
    expect(panel.find(".pictures")).to_be_hidden()
    panel.has_in_sight("even$0")


def test_boxes_keep_their_places_from_step_to_step(panel):
    panel.open(MERGESORT, view="closures")
    before = first = panel.find(".closure").evaluate_all(PLACES)
    seen = set(first)
    for key in "]" * 25 + "[" * 25:
        panel.press(key)
        places = panel.find(".closure").evaluate_all(PLACES)
        for box in places.keys() & before.keys():
            assert all(abs(new - old) <= 1 for new, old in zip(places[box], before[box], strict=True))
        before = places
        seen |= set(places)
    assert len(seen) > len(first) + 5


def test_a_large_picture_opens_on_the_closures_that_its_caption_names(panel):
    panel.open(MERGESORT, view="closures")
    for name in ["evens", "odds"]:
        expect(panel.explanation).to_contain_text(name)
        expect(panel.box(name)).to_be_in_viewport(ratio=0.99)


def test_fit_brings_all_of_a_large_picture_into_sight(panel):
    panel.open(MERGESORT, view="closures", strategy="passing")
    overflows = (
        "(canvas) => canvas.scrollWidth > canvas.clientWidth || canvas.scrollHeight > canvas.clientHeight"
    )
    assert panel.find(".canvas:visible").evaluate(overflows)
    panel.button("Fit").click()
    assert not panel.find(".canvas:visible").evaluate(overflows)


def test_a_click_or_a_key_leads_to_the_fun_in_the_source(panel):
    panel.open(PARITY, view="closures")
    panel.box("odd").click()
    assert panel.last_pick() == ((2, 8), False)
    panel.press("ArrowUp", "Enter")
    assert panel.last_pick() == ((1, 9), True)


def test_the_saved_file_is_both_pictures_with_their_names_as_text(panel):
    panel.open(PARITY.replace("odd", "script"), view="closures", strategy="minimal", compare=True)
    with panel.page.expect_download() as saved:
        panel.button("Save as SVG").click()
    assert saved.value.suggested_filename.endswith(".svg")
    texts = [text.text for text in ElementTree.parse(saved.value.path()).iterfind(".//{*}text")]
    assert {"even", "script", "script$0"} <= set(texts)
    assert [text.split(",")[0] for text in texts if ", step" in text] == ["source", "minimal"]
