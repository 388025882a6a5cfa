"""The results that saving a record moved. The session keeps them until the record's page has shown them."""

from typing import Any

from django.http import HttpRequest

from acoustics.projects.models import OwnRecord
from acoustics.projects.storage.recalculating import WATCHED, Move
from acoustics.projects.storage.wording import counted

MOVES_LISTED = 50


def _key(row: OwnRecord) -> str:
    return f"own-record-before-{row.pk}"


def remember_moves(request: HttpRequest, row: OwnRecord, moves: list[Move]) -> None:
    """Only how each pair stood before. One that was waiting then stood as this session last knew it."""
    if moves:
        known = request.session.get(_key(row), {})
        request.session[_key(row)] = {
            str(move.pair.pk): known.get(str(move.pair.pk), move.before) if move.was_waiting else move.before
            for move in moves
        }


def moves_in_words(moves: list[Move]) -> str:
    if any(move.waiting or move.was_waiting for move in moves):
        return f"It reaches {counted(len(moves), 'room pair')}; its page shows the results that moved."
    verdicts = sum(move.verdict_changed for move in moves)
    changed = counted(verdicts, "verdict") if verdicts else "no verdicts"
    return f"{counted(len(moves), 'result')} moved; {changed} changed."


def moves_to_show(request: HttpRequest, row: OwnRecord) -> dict[str, Any] | None:
    """Each beside the pair's result as it is now; changed verdicts come first."""
    before = request.session.pop(_key(row), None)
    if before is None:
        return None
    moves = [
        Move(pair, before[str(pair.pk)], {key: getattr(pair, key) for key in WATCHED})
        for pair in row.project.pairs.filter(pk__in=list(before))
    ]
    known = [move for move in moves if not (move.waiting or move.was_waiting)]
    moved = sorted(
        (move for move in known if move.before != move.after), key=lambda move: not move.verdict_changed
    )
    return {
        "count": len(moved),
        "verdicts": sum(move.verdict_changed for move in moved),
        "more": max(len(moved) - MOVES_LISTED, 0),
        "not_compared": len(moves) - len(known),
        "listed": [
            {
                "pair_id": move.pair.pk,
                "name": move.pair.name,
                "caveats": move.pair.caveats,
                "states": [move.before, move.after],
            }
            for move in moved[:MOVES_LISTED]
        ],
    }
