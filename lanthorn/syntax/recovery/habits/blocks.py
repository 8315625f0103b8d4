"""Python's blocks: `def`s and assignments, and then an expression."""

from lanthorn.syntax.lines import LINE_BREAK, line_ending
from lanthorn.syntax.recovery.habits.draft import Draft, Habit
from lanthorn.syntax.recovery.habits.extents import (
    Definition,
    after_separator,
    starts_expression,
    statements,
)
from lanthorn.syntax.recovery.habits.functions import write_definition
from lanthorn.syntax.recovery.habits.grouping import keywords_for, member_of
from lanthorn.syntax.recovery.habits.heads import body_start, definition_head
from lanthorn.syntax.recovery.messages import LET_HINT
from lanthorn.syntax.recovery.scene import Scene, Unreadable


def block(scene: Scene, at: int) -> Habit | None:
    start = next((index for index in (at - 2, at - 1, at) if _starts_block(scene, index, at)), None)
    if start is None:
        return None
    try:
        run = statements(scene, start)
    except Unreadable:
        return _unfinished_definition(scene, start)
    if not run:
        return None
    body = after_separator(scene, run[-1].end)
    has_in = scene[body].kind == "IN" and scene.imbalance.lets < 0
    if not starts_expression(scene, body) and run[-1].name == run[-1].start:
        return None
    draft = Draft(scene)
    for definition in run:
        if definition.name > definition.start:
            write_definition(draft, definition.start, definition.head)
        else:
            draft.report(
                definition.start, definition.head.end, "a binding needs `let` and `in`", LET_HINT, "let"
            )
        if after_separator(scene, definition.end) > definition.end:
            draft.remove(definition.end)
    _write_groups(draft, run, body, has_in)
    return draft.habit("Write it with `let` or `letrec`", (start, body_start(scene, run[0].head)))


def _starts_block(scene: Scene, index: int, at: int) -> bool:
    if not scene.fits(index, "HOLE"):
        return False
    if definition_head(scene, index):
        return True
    return (
        index == at - 1 and scene[at].word == "=" and scene.imbalance.lets >= 0 and not scene.fits(at, "THEN")
    )


def _unfinished_definition(scene: Scene, start: int) -> Habit | None:
    if not (head := definition_head(scene, start)):
        return None
    draft = Draft(scene)
    draft.doubt("Write `letrec f = fun(x) -> body in …`.")
    draft.before(start, "letrec")
    write_definition(draft, start, head)
    return draft.habit()


def _write_groups(draft: Draft, run: list[Definition], body: int, has_in: bool) -> None:
    scene = draft.scene
    is_tall = scene.opens_line(run[0].start) and bool(
        LINE_BREAK.search(scene.text, scene[run[0].start].start, scene[body].start)
    )
    new_line = line_ending(scene.text) + scene.indent(run[0].start) + "  " if is_tall else " "
    for index in range(run[0].start + 1, run[-1].end) if is_tall else ():
        if scene.opens_line(index) and not draft.has_gap(index):
            draft.set_gap(index, scene.gap(index) + "  ")
    keywords = keywords_for([member_of(scene, definition) for definition in run])
    for definition, keyword in zip(run, keywords, strict=True):
        is_first = definition is run[0]
        if keyword:
            draft.before(definition.start, f"{'' if is_first else 'in '}{keyword}{new_line}")
            if is_tall and not is_first:
                draft.set_gap(definition.start, scene.gap(definition.start))  # Not indented after all.
        elif not scene.opens_line(definition.start):
            draft.set_gap(definition.start, "  ")
    if has_in:
        return
    is_outside = scene.opens_line(body) and scene.column(body) < len(scene.indent(run[0].start))
    if starts_expression(scene, body) and not is_outside:
        draft.before(body, "in ")
    else:
        draft.after(run[-1].end - 1, f"{new_line.removesuffix('  ')}in {scene[run[-1].name].word}")
