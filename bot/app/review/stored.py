"""A game of the store as a replay, with the real teams as far as the store has them."""

import contextlib
import json
from collections.abc import Sequence
from dataclasses import replace
from itertools import takewhile

from bot.app.review.replay import Replay, replay_from_lines
from bot.app.store.records import DecisionRecord, GameRecord
from bot.play.belief.observer import apply_leniently
from bot.play.tracker.line import parse_details
from bot.play.tracker.lookup import family
from bot.play.tracker.own import OwnTeam
from bot.play.tracker.request import Request, parse_request
from bot.play.tracker.tracker import Tracker, read_line
from engine.dex import load_dex
from engine.formats import Format
from engine.sets import PokemonSet
from sets_db.errors import SetsError
from sets_db.teams import parse_teams


def stored_request(record: DecisionRecord) -> Request | None:
    return _request(record.details.get("request"))


def stored_replay(game: GameRecord, log: str, decisions: Sequence[DecisionRecord], own_name: str) -> Replay:
    replay = replay_from_lines(log.split("\n"))
    format, lines, side = replay.format, replay.lines, int(game.side == "p2")
    notes, first_command = game.notes, decisions[0].command if decisions else ""
    bots = real_team(format, lines, game.packed_team, decisions)
    request = _request(notes.get("opponent_request"))
    persons = _team(format, lines, notes.get("opponent_packed_team", ""), request)
    teams = (
        _picks_first(replay, side, bots, first_command),
        _picks_first(replay, 1 - side, persons, notes.get("opponent_picks", "")),
    )
    order = -1 if side else 1
    (p1, p2), (first, second) = (own_name, game.opponent)[::order], teams[::order]
    return replace(replay, players=(p1, p2), teams=(first, second))


def _request(raw: object) -> Request | None:
    with contextlib.suppress(ValueError):
        return parse_request(json.dumps(raw))
    return None


def real_team(
    format: Format, lines: Sequence[str], packed: str, decisions: Sequence[DecisionRecord]
) -> tuple[PokemonSet, ...]:
    """The bot's; empty if the store no longer has it."""
    return _team(format, lines, packed, stored_request(decisions[0]) if decisions else None)


def _picks_first(
    replay: Replay, side: int, team: tuple[PokemonSet, ...], command: str
) -> tuple[PokemonSet, ...]:
    """By the `command` that answered the preview, such as `team 512`, or else by who appeared."""
    if not replay.format.picked_size:
        return team
    dex = load_dex(replay.format.mod)
    entrances = (line.split("|") for line in replay.lines if line.startswith(f"|switch|p{side + 1}"))
    appeared = {family(dex, parse_details(fields[3]).species) for fields in entrances}
    picks = command.partition("team ")[2]
    left_out = [
        (str(place) not in picks, family(dex, it.species) not in appeared) for place, it in enumerate(team, 1)
    ]
    return tuple(team[place] for place in sorted(range(len(team)), key=left_out.__getitem__))


def _team(
    format: Format, lines: Sequence[str], packed: str, request: Request | None
) -> tuple[PokemonSet, ...]:
    """From the packed team, or else from the first request."""
    if packed:
        with contextlib.suppress(SetsError):
            return parse_teams(packed, format)[0].sets
    if request is None:
        return ()
    tracker, own = Tracker(format), OwnTeam(load_dex(format.mod), None)
    opening = takewhile(lambda text: not text.startswith(("|turn|", "|teampreview")), lines)
    for line in filter(None, map(read_line, opening)):
        apply_leniently(tracker, line)
    own.sync(tracker.state, request)
    return tuple(map(own.set_of, own.order))
