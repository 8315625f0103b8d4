import random

from tests.server.replay import replay
from tests.stdio_client import Client


def test_random_editing_with_every_request():
    with Client() as client:
        for seed in range(8):
            replay(client, random.Random(seed), edits=12)
