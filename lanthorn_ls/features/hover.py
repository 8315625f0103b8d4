"""What a name is; and at a `letrec` or one of its functions, what that is sugar for."""

from lsprotocol import types

from lanthorn.analysis.describe import describe, signature
from lanthorn.analysis.lookup import binding_of, definition, function_of, scope_of
from lanthorn.analysis.scopes import is_letrec
from lanthorn.analysis.site import Site
from lanthorn.diagnostic import shortened
from lanthorn.syntax.builtins import BUILTINS
from lanthorn.views.excerpt import function_excerpt, group_excerpt
from lanthorn_ls.documents import Document
from lanthorn_ls.server import Server


class _Code(str):
    """A paragraph that is Lanthorn rather than prose."""


def register(server: Server) -> None:
    @server.document_feature(types.TEXT_DOCUMENT_HOVER)
    def hover(document: Document, params: types.HoverParams) -> types.Hover | None:
        offset = document.positions.offset(params.position)
        site = document.program.site.at(offset)
        end = site.end
        if is_letrec(site.node) and site.start <= offset <= site.start + len("letrec"):
            end = site.start + len("letrec")
            paragraphs = [
                "This `letrec` is sugar for:",
                _Code(group_excerpt(document.program, site, server.settings.width)),
            ]
        else:
            paragraphs = _about_name(server, document, site)
        if not paragraphs:
            return None
        formats = server.capability("text_document.hover.content_format") or ()
        kind = (
            types.MarkupKind.Markdown if types.MarkupKind.Markdown in formats else types.MarkupKind.PlainText
        )
        if kind == types.MarkupKind.Markdown:
            paragraphs = [
                f"```lanthorn\n{text}\n```" if isinstance(text, _Code) else text for text in paragraphs
            ]
        else:
            paragraphs = [text.replace("`", "") for text in paragraphs]
        contents = types.MarkupContent(kind, "\n\n".join(paragraphs))
        return types.Hover(contents, document.positions.range(site.start, end))


def _about_name(server: Server, document: Document, site: Site) -> list[str]:
    binder = definition(site)
    if not binder:
        builtin = BUILTINS.get(site.name)
        if not builtin:
            return []
        heading = site.name if builtin.params is None else f"{site.name}({', '.join(builtin.params)})"
        return [_Code(heading), f"Built in. {builtin.description}"]
    line, _ = document.positions.lines.locate(binder.start)
    paragraphs = [
        _Code(shortened(signature(document.text, binder), 200)),
        f"{describe(binder)} on line {line}.",
    ]
    binding = binding_of(binder)
    if binding and function_of(binder) and is_letrec(scope_of(binder).node):
        code = function_excerpt(document.program, binding, server.settings.width)
        paragraphs += ["It is sugar for a worker and a wrapper:", _Code(code)]
    # Last, as a list of calls is long, and a small screen shows only the start of a hover.
    for source in server.hover_sources:
        paragraphs += source(document, site)
    return paragraphs
