import asyncio
import contextlib
import sys
import threading
from pathlib import Path

import pytest

from lanthorn_ls.hosts.process.worker import ThreadWorker
from tests.stdio_client import URI, Client, span

PATIENCE = 60


async def test_a_job_that_never_ends_holds_up_no_query_and_ends_when_cancelled():
    worker, started = ThreadWorker(), threading.Event()

    def spin():
        started.set()
        while True:
            pass

    async with asyncio.timeout(PATIENCE):
        endless = asyncio.create_task(worker.run(spin))
        await asyncio.to_thread(started.wait)
        assert await worker.query(lambda: 1) == 1
        endless.cancel()
        assert await worker.run(lambda: 2) == 2


async def test_a_cancellation_never_strikes_the_next_job():
    worker = ThreadWorker()
    async with asyncio.timeout(PATIENCE):
        for size in range(50_000, 2_000_000, 100_000):
            with contextlib.suppress(TimeoutError):
                await asyncio.wait_for(worker.run(lambda size=size: [None for _ in range(size)]), 0.001)
            assert await worker.run(lambda size=size: size) == size


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_it_ends_when_told_to_just_as_a_run_starts():
    with Client(timeout=PATIENCE) as client:
        client.open("letrec spin = fun() -> spin() in spin()")
        children = Path(f"/proc/{client.process.pid}/task/{client.process.pid}/children")
        client.start("textDocument/inlayHint", {"textDocument": {"uri": URI}, "range": span((0, 0), (1, 0))})
        while not children.read_text():
            assert client.process.poll() is None
        client.process.terminate()
        assert client.process.wait(PATIENCE) == 1
        assert "Traceback" not in client.log()
