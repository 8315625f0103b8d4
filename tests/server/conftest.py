import pytest

from tests.server.editor import Editor
from tests.stdio_client import Client


@pytest.fixture(scope="session")
def capable_client():
    """One server for the tests that leave no trace in it."""
    with Client() as client:
        yield client
        assert "Traceback" not in client.log()


@pytest.fixture
def edit(capable_client):
    return lambda marked: Editor(capable_client, marked)
