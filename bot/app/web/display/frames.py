"""A whole game as a row of frames: one for each turn or decision, and one for the end."""

import math
from collections.abc import Container, Mapping, Sequence

from bot.app.review.analysis import GameReview, biggest_swings, decided_chance
from bot.app.review.choice_names import ChoiceNames
from bot.app.review.illusion import unmask
from bot.app.review.played import played_choices
from bot.app.review.replay import Replay
from bot.app.review.stored import real_team, stored_request
from bot.app.store.records import DecisionRecord, GameRecord
from bot.app.web.display.follower import Follower
from bot.app.web.display.games import describe_game, follow, own_name
from bot.app.web.display.reasons import recorded_decision, reviewed_decision
from bot.app.web.site import Json
from bot.play.tracker.request import Request
from engine.formats import get_format

FRAMES_A_PAGE = 50
_TURN_STARTS = ("|turn|", "|teampreview")
_RESULTS = {"won": "win", "lost": "loss", "tied": "tie"}


class _Frames:
    """Only the `wanted` frames get a board, which is most of a frame's cost."""

    def __init__(self, follower: Follower, wanted: Container[int] | None = None) -> None:
        self._follower = follower
        self._wanted = wanted
        self._frames: list[Json] = []

    @property
    def wants_next(self) -> bool:
        return self._wanted is None or len(self._frames) in self._wanted

    def add(self, chance: float | None, decision: Json | None) -> None:
        board = self._follower.board() if self.wants_next else {"turn": self._follower.state.turn}
        log = self._follower.take_entries()
        self._frames.append({"board": board, "log": log, "decision": decision, "chance": chance})

    def review(self, game: Json, side: int) -> Json:
        is_decided = game["result"] in ("win", "loss")
        self.add(decided_chance(self._follower.state, side) if is_decided else None, None)
        swings = biggest_swings([(index, frame["chance"]) for index, frame in enumerate(self._frames)])
        points = [{"frame": swing.turn, "before": swing.before, "after": swing.after} for swing in swings]
        return {"game": game, "frames": self._frames, "turning_points": points}


def stored_review(
    game: GameRecord, log: str, decisions: Sequence[DecisionRecord], page: int | None = None
) -> Json:
    """With the reasons that the bot had at the time."""
    follower, format, side = (
        follow(game, own_name(game, log)),
        get_format(game.format),
        int(game.side == "p2"),
    )
    lines = log.split("\n")
    lines = unmask(format, lines, side, real_team(format, lines, game.packed_team, decisions))
    waiting = {decision.step: decision for decision in decisions}
    played = played_choices(lines, format.picked_size)
    foe_names = ChoiceNames(follower.state.dex, lines, 1 - side)
    frames = _Frames(follower, None if page is None else _frames_on(page))
    step = 0

    def cut(foe_played: str = "") -> None:
        record, decision = waiting.pop(step, None), None
        if record:
            follower.tell_request(stored_request(record))
        if record and frames.wants_next:
            decision = recorded_decision(follower.state.dex, record)
            for candidate in decision["foe_candidates"]:
                candidate["label"] = foe_names.label(candidate["label"])
            decision["foe_played"] = foe_names.played(
                foe_played, [it["label"] for it in decision["foe_candidates"]]
            )
        frames.add(record.win_chance if record else None, decision)

    for line in lines:
        if line.startswith("|t:|"):
            if step in waiting:
                cut()
            step += 1
        follower.hear([line])
        if line.startswith(_TURN_STARTS):
            cut(played.get(follower.state.turn, ["", ""])[1 - side])
    review = frames.review(describe_game(game), side)
    return review if page is None else page_of(review, page)


def replay_review(replay: Replay, review: GameReview, requests: Mapping[int, Request]) -> Json:
    """With the reasons that the bot finds now. `requests`, by turn, show the player's team."""
    side = int(review.side == "p2")
    follower = Follower(replay.format, side, replay.players[side], replay.players[1 - side])
    turns = {turn.turn: turn for turn in review.turns}
    frames = _Frames(follower)
    for line in unmask(replay.format, replay.lines, side, replay.teams[side]):
        follower.hear([line])
        if line.startswith(_TURN_STARTS):
            follower.tell_request(requests.get(follower.state.turn))
            turn = turns.get(follower.state.turn)
            frames.add(
                turn.win_chance if turn else None,
                reviewed_decision(follower.state.dex, turn) if turn else None,
            )
    game = {
        "format": replay.format.id,
        "source": "replay",
        "side": review.side,
        "opponent": replay.players[1 - side],
        "turns": follower.state.turn,
        "result": _RESULTS.get(review.result),
    }
    mistakes = [{"turn": number, "cost": turns[number].cost} for number in review.mistakes]
    return frames.review(game, side) | {"mistakes": mistakes}


def _frames_on(page: int) -> range:
    return range((page - 1) * FRAMES_A_PAGE, page * FRAMES_A_PAGE)


def page_of(review: Json, page: int) -> Json:
    """The frames of one page, with enough of the others to draw the graph. Past the last there are none."""
    frames, wanted = review["frames"], _frames_on(page)
    return review | {
        "frames": frames[wanted.start : wanted.stop],
        "page": page,
        "pages": math.ceil(len(frames) / FRAMES_A_PAGE),
        "per_page": FRAMES_A_PAGE,
        "next_log": frames[wanted.stop]["log"] if wanted.stop < len(frames) else [],
        "outline": [{"turn": frame["board"]["turn"], "chance": frame["chance"]} for frame in frames],
    }
