import json
from zipfile import ZipFile

from lanthorn.version import __version__
from tests.editors.vscode.code_server import VSIX


def test_the_vsix_has_the_projects_version():
    with ZipFile(VSIX) as vsix:
        assert json.loads(vsix.read("extension/package.json"))["version"] == __version__


def test_the_vsix_holds_nothing_built_for_one_machine():
    with ZipFile(VSIX) as vsix:
        assert [name for name in vsix.namelist() if name.endswith((".so", ".pyd", ".pyc", ".node"))] == []


def test_the_extensions_page_needs_no_picture_that_it_cannot_load():
    with ZipFile(VSIX) as vsix:
        assert "![" not in vsix.read("extension/readme.md").decode()


def test_the_vsix_has_the_notices_of_all_that_it_bundles():
    with ZipFile(VSIX) as vsix:
        notices = vsix.read("extension/ThirdPartyNotices.txt").decode()
    names = [
        "vscode-languageclient",
        "dagre",
        "graphlib",
        "Pyodide",
        "Emscripten",
        "PYTHON SOFTWARE FOUNDATION",
    ]
    assert [name for name in names if name not in notices] == []
