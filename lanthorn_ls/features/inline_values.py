"""While the debugger is stopped: where the client should show variables' values in the text."""

from lsprotocol import types

from lanthorn.analysis.lookup import definition, function_of, lookup
from lanthorn.syntax.tree import Fun
from lanthorn_ls.documents import Document
from lanthorn_ls.server import Server

_MOST_VALUES = 300


def register(server: Server) -> None:
    @server.document_feature(types.TEXT_DOCUMENT_INLINE_VALUE, slow=True)
    def inline_values(
        document: Document, params: types.InlineValueParams
    ) -> list[types.InlineValueVariableLookup]:
        """The names of the stopped function, down to the stopped line, that are in scope where it stopped."""
        positions, program = document.positions, document.program
        # Some clients give the whole line, and then its last expression stands for it.
        start, end = positions.span(params.context.stopped_location)
        stop = program.site.at(start)
        if stop.start != start:
            stop = program.site.at(end)
        function = next(
            (site for site in stop.outward() if site is not stop and isinstance(site.node, Fun)), None
        )
        shown = positions.span(params.range)
        last = min(shown.end, positions.lines.end_of(positions.lines.line_of(start)))
        found: dict[tuple[int, str], types.InlineValueVariableLookup] = {}
        for site in [site for site in (function or program.site).within(shown.start, last) if site.name][
            ::-1
        ]:
            binder, in_scope = definition(site), lookup(stop, site.name)
            if binder and in_scope and binder.node is in_scope.node and not function_of(binder):
                key = positions.lines.line_of(site.start), site.name
                found[key] = types.InlineValueVariableLookup(document.range_of(site), True, site.name)
            if len(found) == _MOST_VALUES:
                break
        return list(found.values())[::-1]
