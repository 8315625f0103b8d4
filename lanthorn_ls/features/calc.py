"""`lanthorn/calc`: the derivation that `lanthorn calc --steps` prints, for the playground's tab."""

import attrs

from lanthorn_ls.positions import Json
from lanthorn_ls.server import Server

_METHOD = "lanthorn/calc"


@attrs.define
class CalcParams:
    operation: str
    term: str
    letters: bool = False
    named: bool = False
    keep_params: bool = False
    order: str = "normal"
    ends: int | None = None


def register(server: Server) -> None:
    server.protocol.own_params[_METHOD] = CalcParams

    @server.feature(_METHOD)
    async def on_calc(params: CalcParams) -> Json:
        # Late, as it is slow to load; but not in the job, where a cancel could leave it half loaded.
        from lanthorn_ls.derivations import derivation_json, options_for

        options = options_for(params.operation, params.order, params.named, params.keep_params)
        return await server.worker.run(
            lambda: derivation_json(params.operation, params.term, params.letters, options, params.ends)
        )
