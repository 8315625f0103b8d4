"""`lanthorn/stepValue`: the value of one step of a view, found by running that step."""

from lanthorn.diagnostic import LanthornError
from lanthorn.runtime.tracing.costs import cost_label
from lanthorn.transform.desugar.strategies import STRATEGIES
from lanthorn.transform.steps import plain
from lanthorn.views.expansion import runnable_text, view_of
from lanthorn_ls.documents import Document
from lanthorn_ls.evaluation.budget import MOST_LIVE_CHARACTERS, MOST_QUICK_CHARACTERS, live_budget
from lanthorn_ls.evaluation.job import Job, Outcome, Source
from lanthorn_ls.evaluation.reporting import short_label
from lanthorn_ls.features.expand import checked_view, failure
from lanthorn_ls.moves import RESULT
from lanthorn_ls.positions import Json
from lanthorn_ls.server import Server
from lanthorn_ls.stepping import RUN_VIEWS, ExpandParams

_METHOD = "lanthorn/stepValue"
_MOST_TRIED_CHARACTERS = 100_000


def register(server: Server) -> None:
    server.protocol.own_params[_METHOD] = ExpandParams

    @server.feature(_METHOD)
    async def on_step_value(params: ExpandParams) -> Json | None:
        view = checked_view(params)
        document = server.document_at(
            params.text_document.uri, params.position or params.cursor, or_nearest=True
        )
        if not document or len(document.text) > MOST_LIVE_CHARACTERS:
            return None
        program = document.program
        offset = document.positions.offset(params.position) if params.position else None

        def step_to_run() -> tuple[str | None, bool]:
            """Its text, and whether it is the result of a rewriting."""
            # A step of a program in error would be refused for its generated names, and not for the cause.
            if view in RUN_VIEWS or program.errors:
                return program.text, False
            steps = view_of(program, view, offset)
            number = steps.landing(-1 if params.step is None else params.step)
            return runnable_text(steps, number), 0 < number == steps.landing(-1)

        if params.step in (None, RESULT) and view not in RUN_VIEWS and not program.errors:
            server.quick_runs.start(document, server.settings)  # For the cost, while the text is built.
        try:
            text, is_result = await server.worker.run(step_to_run)
        except LanthornError as error:
            raise failure(document, error) from None
        if text is None or len(text) > MOST_LIVE_CHARACTERS:
            return None
        job = live_budget(server.settings)._replace(task="step value")
        has_cost = is_result and len(program.text) <= MOST_QUICK_CHARACTERS
        if has_cost:
            strategy = view if view in STRATEGIES and offset is None else None
            outcome = await _with_cost(server, document, text, job, strategy)
        else:
            outcome = await server.host.evaluate(text, job)
        return {"label": plain(short_label(outcome, job))} | (
            {"cost": outcome.found} if outcome.found else {}
        )


async def _with_cost(
    server: Server, document: Document, text: str, job: Job, strategy: str | None
) -> Outcome:
    """What it has found is the cost. With `strategy`, `text` is its desugaring of the whole program."""
    step = Outcome()
    if len(text) <= _MOST_TRIED_CHARACTERS:
        # In the other runner, as the background one is busy with the source. It stops itself in a moment.
        quick = job._replace(task="quick", in_background=False, details=strategy)
        # A desugaring is several times the size of its source, and quicker to make again than to parse.
        step = await server.host.evaluate(document.text if strategy else text, quick)
    source = await server.quick_runs.outcome(document, server.settings)
    source_steps = int(source.found or 0)
    if step.printed and source_steps:
        return Outcome(step.printed, found=cost_label(int(step.found), source_steps))
    return await server.host.evaluate(text, job._replace(details=Source(document.text, source_steps)))
