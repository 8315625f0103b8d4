"""A fold for each construct over several lines. A group folds its bindings and its body apart."""

from lsprotocol import types

from lanthorn.analysis.site import Site
from lanthorn.syntax.tree import Let
from lanthorn_ls.documents import Document
from lanthorn_ls.server import Server


def register(server: Server) -> None:
    @server.document_feature(types.TEXT_DOCUMENT_FOLDING_RANGE, slow=True)
    def folding(document: Document, params: types.FoldingRangeParams) -> list[types.FoldingRange]:
        line_of = document.positions.lines.line_of

        def spans_lines(site: Site) -> bool:
            return line_of(site.start) < line_of(site.end)

        last_lines: dict[int, int] = {}  # Editors show one fold a line, and the outermost comes first.
        for site in server.worker.paced(document.program.site.descend(spans_lines)):
            spans = [(site.start, site.end)]
            if isinstance(site.node, Let) and site.node.bindings:
                spans = [(site.start, site.child(-2).end), (site.start + site.node.in_offset, site.end)]
            for start, end in spans:
                if line_of(start) < line_of(end):
                    last_lines.setdefault(line_of(start), line_of(end))
        return [types.FoldingRange(first, last) for first, last in sorted(last_lines.items())]
