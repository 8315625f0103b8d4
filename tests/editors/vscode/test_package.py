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
