"""`lanthorn/stepValue`: the value of one step of a view, found by running that step."""

from lanthorn.diagnostic import LanthornError
from lanthorn.transform.steps import plain
from lanthorn.views.expansion import runnable_text, view_of
from lanthorn_ls.evaluation.budget import MOST_LIVE_CHARACTERS, live_budget
from lanthorn_ls.evaluation.reporting import short_label
from lanthorn_ls.features.expand import checked_view, failure
from lanthorn_ls.positions import Json
from lanthorn_ls.server import Server
from lanthorn_ls.stepping import RUN_VIEWS, ExpandParams

_METHOD = "lanthorn/stepValue"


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

        def text_of_step() -> str | None:
            # A step of a program in error would be refused for its generated names, and not for the cause.
            if view in RUN_VIEWS or program.errors:
                return program.text
            return runnable_text(view_of(program, view, offset), -1 if params.step is None else params.step)

        try:
            text = await server.worker.run(text_of_step)
        except LanthornError as error:
            raise failure(document, error) from None
        if text is None or len(text) > MOST_LIVE_CHARACTERS:
            return None
        job = live_budget(server.settings)
        return {"label": plain(short_label(await server.host.evaluate(text, job), job))}
