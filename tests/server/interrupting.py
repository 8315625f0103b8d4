"""Stands in for cancellation, at points that a seed chooses: python -m tests.server.interrupting WHO SEED

`server` serves on stdio, and refuses each request that it interrupts. `runner` reads a list of jobs.
Both name on stderr any module that a job imports, as an interrupted import leaves it half made.
"""

import asyncio
import json
import random
import sys

from lanthorn.cpython import resume_collecting


class Interrupted(BaseException):
    pass


class Interrupter:
    """Each try gets further than the last, so that a job is stopped all along its way, and then ends."""

    def __init__(self, seed):
        self._chance = random.Random(seed)
        self._is_in_job = False
        self.start_again()
        sys.meta_path.insert(0, self)

    def find_spec(self, name, *_):
        if self._is_in_job:
            print(f"A job imported {name}.", file=sys.stderr)

    def start_again(self):
        self._lines = 5.0

    def attempt(self, job):
        self._lines *= self._chance.uniform(1.2, 2.5)
        left = int(self._lines)

        def count(frame, event, argument):
            nonlocal left
            left -= 1
            # Python swallows what is raised in a finalizer, as when it closes a generator.
            if left < 0 and event == "line":
                raise Interrupted
            return count

        self._is_in_job = True
        sys.settrace(count)
        try:
            return job()
        except Interrupted:
            resume_collecting()
            raise
        finally:
            sys.settrace(None)
            self._is_in_job = False


def serve(seed):
    from lanthorn_ls.hosts.process import stdio

    interrupter = Interrupter(seed)

    class Worker:
        must_wait = False
        paced = iter

        async def run(self, job):
            try:
                return interrupter.attempt(job)
            except Interrupted:
                raise asyncio.CancelledError from None

        query = run

    class Host(stdio.ProcessHost):
        def __init__(self, outgoing):
            super().__init__(outgoing)
            self.worker = Worker()

        def send(self, message):
            if "result" in json.loads(message):
                interrupter.start_again()
            super().send(message)

    stdio.ProcessHost = Host
    stdio.serve()


def run(seed):
    from lanthorn_ls.evaluation.job import Job
    from lanthorn_ls.hosts.process.child import perform

    interrupter = Interrupter(seed)

    def outcome(text, job):
        interrupter.start_again()
        while True:
            try:
                return interrupter.attempt(lambda: perform(text, job))
            except Interrupted:
                pass

    json.dump([outcome(text, Job(*fields)) for text, fields in json.load(sys.stdin)], sys.stdout)


if __name__ == "__main__":
    {"server": serve, "runner": run}[sys.argv[1]](int(sys.argv[2]))
