"""Takes the pictures of VS Code for the docs and the extension: `make pictures-vscode`."""

from io import BytesIO

from PIL import Image
from playwright.sync_api import expect

from tests.editors.vscode.code_server import PROJECT, eventually
from tests.editors.vscode.programs import EXAMPLES, MERGESORT
from tests.editors.vscode.window import new_browser, new_window

DOCS = PROJECT / "docs" / "images"
MEDIA = PROJECT / "editors" / "vscode" / "media"
SECONDS_A_STEP = 3.5
UNCLUTTERED = {
    "breadcrumbs.enabled": False,
    "editor.cursorBlinking": "solid",
    "editor.lightbulb.enabled": "off",
    "editor.minimap.enabled": False,
    "editor.occurrencesHighlight": "off",
    "workbench.activityBar.location": "hidden",
    "workbench.statusBar.visible": False,
}


def shot(vscode, part=".part.editor"):
    vscode.page.mouse.move(0, 0)
    picture = Image.open(BytesIO(vscode.page.locator(part).screenshot()))
    # A palette makes the file a third of the size.
    return picture.convert("RGB").quantize(255, dither=Image.Dither.NONE)


def open_in_sort(vscode):
    vscode.open(MERGESORT, "mergesort.lanthorn")
    vscode.go_to(30, 11)


def to_the_side(vscode, command="Preview Desugaring to the Side"):
    open_in_sort(vscode)
    vscode.command(f"Lanthorn: {command}")
    expect(vscode.stepper().rule).not_to_be_empty()
    return vscode.stepper()


def step_on(vscode, stepper, step):
    stepper.button("Step").click()
    stepper.is_at(step)
    expect(stepper.value).to_have_text("value: 123459")
    eventually(lambda: step == 0 or vscode.source.marked("replaced"))


def animation(vscode):
    side = to_the_side(vscode)
    expect(side.cost).to_be_visible()
    result, frames = shot(vscode), []
    while not frames or len(frames) <= int(side.count.inner_text().split()[-1]):
        step_on(vscode, side, len(frames))
        frames.append(shot(vscode))
    # The result comes first, for whatever shows only one frame.
    result.save(
        DOCS / "stepping.gif", save_all=True, append_images=frames, duration=SECONDS_A_STEP * 1000, loop=0
    )


def evaluation(vscode):
    side = to_the_side(vscode, "Step Through Evaluation")
    vscode.source.click("if le|ss(x, y)")
    side.button("To cursor").click()
    eventually(lambda: side.step() > 0 and vscode.source.marked("reduced"))
    shot(vscode).save(MEDIA / "evaluation.png", optimize=True)


def closures(vscode):
    """On parity, as the merge sort's two pictures do not fit in side by side."""
    side = vscode.preview(EXAMPLES["parity"], "parity.lanthorn")
    side.button("closures").click()
    side.root.get_by_label("Side by side").check()
    expect(side.find("figure:visible")).to_have_count(2)
    side.settle()
    shot(vscode).save(MEDIA / "closures.png", optimize=True)


def preview(vscode):
    side = to_the_side(vscode)
    for step in range(4):
        step_on(vscode, side, step)
    shot(vscode).save(MEDIA / "preview.png", optimize=True)


def inline(vscode):
    open_in_sort(vscode)
    vscode.code_action("Preview desugaring")
    below = vscode.stepper()
    below.has_in_sight("sort$0 =")
    expect(below.cost).to_be_visible()
    shot(vscode).save(DOCS / "vscode-inline.png", optimize=True)


def debugger(vscode):
    vscode.open(MERGESORT, "mergesort.lanthorn")
    vscode.break_at(24, 11)
    vscode.keys.press("F5")
    eventually(lambda: "x = " in vscode.source.inline_values())
    vscode.keys.press("Control+j")
    expect(vscode.page.locator(".part.panel")).to_be_hidden()
    shot(vscode, ".monaco-workbench").save(MEDIA / "debugger.png", optimize=True)


def main():
    with new_browser() as browser, new_window(browser, UNCLUTTERED, size=(1366, 768)) as vscode:
        vscode.server.install_python()
        vscode.load()
        vscode.keys.press("Control+b")
        for theme, scenes in [
            ("Dark Modern", [animation, evaluation]),
            ("Light Modern", [preview, inline, closures, debugger]),
        ]:
            vscode.use_theme(theme)
            for scene in scenes:
                vscode.tidy()
                # The closures are small, and would leave most of the window empty.
                vscode.page.set_viewport_size({"width": 1366, "height": 480 if scene is closures else 768})
                scene(vscode)


if __name__ == "__main__":
    main()
