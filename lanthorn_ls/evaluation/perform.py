"""Does a job. The host calls this outside the server, once it has set the job's limits."""

from lanthorn.analysis.program import Program
from lanthorn.diagnostic import LanthornError
from lanthorn.runtime.evaluate import evaluate
from lanthorn.runtime.values import show
from lanthorn_ls.evaluation.job import Job, Outcome, out_of_memory


def perform(text: str, job: Job) -> Outcome:
    try:
        return Outcome(show(evaluate(Program.of(text))))
    except LanthornError as error:
        return Outcome(error=error.diagnostics[0]._replace(fix=None))
    except MemoryError:
        return out_of_memory(job)
