"""A lifted or dropped program must be one that the parser would read again."""

from lanthorn.diagnostic import Diagnostic, LanthornError
from lanthorn.syntax.limits import MAX_CHARACTERS, MAX_DEPTH, MAX_LENGTH
from lanthorn.syntax.tree import Binder, Binding, Call, Expr, Fun, If, Let, Node, Num, Var

# The most that each form adds to its parts, besides one separator for each: `if`, `then` and `else`, say.
_OWN_TEXT = {Call: 1, Binding: 1, Fun: 7, If: 10, Let: 9}


def refusal(message: str, hint: str = "") -> LanthornError:
    return LanthornError(Diagnostic("limit", 0, 0, message, hint))


def require_depth(depth: int) -> None:
    if depth > MAX_DEPTH:
        raise refusal(f"the result would be nested deeper than the limit of {MAX_DEPTH:,} levels")


def require_length(tree: Expr) -> None:
    """Measures `pretty`'s text without making it."""
    characters = spaces = 0
    pending: list[tuple[Node, int]] = [(tree, 0)]
    while pending:
        node, level = pending.pop()
        children = node.children()
        characters += _OWN_TEXT.get(type(node), 0) + len(children)
        spaces += 2 * len(children)
        level += not isinstance(node, (Call, Binding))
        if isinstance(node, Let):
            spaces += 2 * level * (len(children) + 1)
        for child in children:
            if isinstance(child, (Var, Binder)):
                characters += len(child.name)
            elif isinstance(child, Num):
                characters += len(child.digits)
            else:
                pending.append((child, level))
    if characters > MAX_CHARACTERS or characters + spaces > MAX_LENGTH:
        raise refusal(
            f"the result would be longer than the limit of {MAX_CHARACTERS:,} characters, "
            f"or {MAX_LENGTH:,} with its indentation"
        )
