"""The second Pyodide, which runs users' programs. Its limits are set from outside, in editors/pyodide/."""

import json

from lanthorn_ls.evaluation.job import Job
from lanthorn_ls.evaluation.perform import perform


def answer(request: str) -> str:
    text, *fields = json.loads(request)
    return json.dumps(perform(text, Job(*fields)))
