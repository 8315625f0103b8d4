import pytest

from tests.editors.vscode.code_server import PROJECT
from tests.editors.vscode.plain_page import PlainPage, new_plain_page
from tests.editors.vscode.window import IS_READY, new_browser, new_window
from tests.editors.vscode.workbench import Workbench

FAILURES = PROJECT / ".cache" / "vscode-failures"


@pytest.fixture(scope="session")
def browser():
    if not IS_READY:
        pytest.exit("These tests need Chromium on PATH, and are run by `make test-vscode`.", returncode=2)
    with new_browser() as browser:
        yield browser


@pytest.fixture(scope="module")
def panel(browser):
    with new_plain_page(browser) as panel:
        yield panel


def pytest_generate_tests(metafunc):
    """A module names in HOSTS what its server runs on: a Python on PATH, or, with none there, WebAssembly."""
    if "shared_vscode" in metafunc.fixturenames:
        hosts = getattr(metafunc.module, "HOSTS", ["python"])
        metafunc.parametrize("shared_vscode", hosts, indirect=True, scope="session")


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(items):
    # Each change of host starts another VS Code.
    items.sort(
        key=lambda item: hasattr(item, "callspec") and item.callspec.params.get("shared_vscode") == "wasm"
    )


@pytest.fixture(scope="session")
def shared_vscode(browser, request):
    with new_window(browser) as vscode:
        if request.param == "python":
            vscode.server.install_python()
        # Modules that would take the server down, were they ever imported from the workspace.
        for name in [
            "json",
            "token",
            "random",
            "lanthorn_ls",
            "lanthorn_dap",
            "lanthorn",
            "lark",
            "sitecustomize",
        ]:
            (vscode.server.workspace / f"{name}.py").write_text("import os; os._exit(1)")
        vscode.configure({})
        vscode.load()
        yield vscode


@pytest.fixture
def vscode(shared_vscode):
    yield shared_vscode
    shared_vscode.configure({})
    shared_vscode.tidy()


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call(item):
    try:
        return (yield)
    except Exception as failure:
        for value in item.funcargs.values():
            if isinstance(value, Workbench | PlainPage):
                picture = FAILURES / f"{item.name}.png"
                value.page.screenshot(path=picture)
                text = value.source.text() if isinstance(value, Workbench) else value.text()
                failure.add_note(f"The screen is saved as {picture}. It shows:\n{text}")
                break
        raise
