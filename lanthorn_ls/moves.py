"""Where each of the stepper's moves leads, as the parameters that ask for it. Editors only follow these."""

from lanthorn.views.shown import Shown
from lanthorn_ls.positions import Json

RESULT = -1

TRANSFORMATION_MOVES = ("first", "previousGroup", "previous", "next", "nextGroup", "last")
RUN_MOVES = ("first", "previous", "next", "over", "cursor", "last")


def moves(shown: Shown, is_run: bool) -> dict[str, Json | None]:
    """None for a move that is refused."""
    if is_run:
        return _run_moves(shown)
    steps = _transformation_steps(shown) if shown.count else {}
    return {move: None if steps.get(move) is None else {"step": steps[move]} for move in TRANSFORMATION_MOVES}


def _transformation_steps(shown: Shown) -> dict[str, int | None]:
    number = shown.number
    if shown.is_result:
        # The steps and the result form a ring, so that one key walks through them all.
        return {
            "first": 0,
            "previousGroup": shown.previous_group,
            "previous": number,
            "next": 0,
            "nextGroup": 1,
        }
    is_last = number == shown.count
    back = {"first": 0, "previousGroup": shown.previous_group, "previous": number - 1} if number else {}
    return back | {
        "next": RESULT if is_last else number + 1,
        "nextGroup": shown.next_group or RESULT,
        "last": RESULT,
    }


def _run_moves(shown: Shown) -> dict[str, Json | None]:
    found: dict[str, Json | None] = dict.fromkeys(RUN_MOVES)
    if shown.number:
        found |= {"first": {"step": 0}, "previous": {"step": shown.number, "move": "previous"}}
    if shown.number != shown.count:
        found |= {move: {"step": shown.number, "move": move} for move in ("next", "over", "cursor")}
        found["last"] = {"step": RESULT}
    return found


def stay(shown: Shown, asked: int, move: str | None) -> Json:
    """The step that the user chose, even if an edit has taken it away for now."""
    if move == "start":  # An edit may change where that is.
        return {"step": 0, "move": move}
    is_endless = asked == RESULT and shown.number != shown.count
    return {"step": shown.number if move or is_endless else asked}
