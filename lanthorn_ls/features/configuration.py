"""Follows the user's settings, whether the client pushes them or must be asked."""

import contextlib
from typing import Any

from lsprotocol import types
from pygls.exceptions import JsonRpcException

from lanthorn_ls.server import Server
from lanthorn_ls.settings import SECTION, Settings, holds_ours


def register(server: Server) -> None:
    at_start = Settings()

    def adopt(given: Any) -> None:
        settings = at_start.updated(given)
        if settings != server.settings:
            server.settings = settings
            server.call_hooks(server.on_settings)
            server.refresh("inlay_hint", types.WORKSPACE_INLAY_HINT_REFRESH)
            server.refresh("code_lens", types.WORKSPACE_CODE_LENS_REFRESH)

    async def ask() -> None:
        if server.capability("workspace.configuration"):
            before = server.settings
            with contextlib.suppress(JsonRpcException):
                params = types.ConfigurationParams([types.ConfigurationItem(section=SECTION)])
                answer = await server.workspace_configuration_async(params)
                if isinstance(answer, list) and answer and (answer[0] or server.settings is before):
                    adopt(answer[0])

    @server.feature(types.INITIALIZE)
    def initialize(params: types.InitializeParams) -> None:
        nonlocal at_start
        server.client_name = params.client_info.name if params.client_info else ""
        server.settings = at_start = Settings().updated(params.initialization_options)

    @server.feature(types.INITIALIZED)
    async def initialized(params: types.InitializedParams) -> None:
        if server.capability("workspace.did_change_configuration.dynamic_registration"):
            wish = types.Registration("settings", types.WORKSPACE_DID_CHANGE_CONFIGURATION)
            server.client_register_capability(types.RegistrationParams([wish]))
        await ask()

    @server.feature(types.WORKSPACE_DID_CHANGE_CONFIGURATION)
    async def did_change(params: types.DidChangeConfigurationParams) -> None:
        if holds_ours(params.settings):
            adopt(params.settings)
        else:
            await ask()
