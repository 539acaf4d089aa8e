"""A whole game as a row of frames: one for each turn or decision, and one for the end."""

from collections.abc import Sequence

from bot.app.review.analysis import GameReview, biggest_swings
from bot.app.review.played import played_choices
from bot.app.review.replay import Replay
from bot.app.store.records import DecisionRecord, GameRecord
from bot.app.web.display.follower import Follower
from bot.app.web.display.games import describe_game, follow
from bot.app.web.display.reasons import recorded_decision, reviewed_decision, stored_request
from bot.app.web.site import Json

_TURN_STARTS = ("|turn|", "|teampreview")
_RESULTS = {"won": "win", "lost": "loss", "tied": "tie"}


def stored_review(game: GameRecord, log: str, decisions: Sequence[DecisionRecord]) -> Json:
    """With the reasons that the bot had at the time."""
    follower, lines = follow(game), log.split("\n")
    waiting = {decision.step: decision for decision in decisions}
    played = played_choices(lines)
    frames: list[Json] = []
    step = 0

    def cut(foe_played: str = "") -> None:
        decision = None
        if record := waiting.pop(step, None):
            follower.tell_request(stored_request(record))
            decision = {**recorded_decision(follower.state.dex, record), "foe_played": foe_played}
        frames.append(_frame(follower, decision))

    for line in lines:
        if line.startswith("|t:|"):
            if step in waiting:
                cut()
            step += 1
        follower.hear([line])
        if line.startswith(_TURN_STARTS):
            cut(played.get(follower.state.turn, ["", ""])[game.side != "p2"])
    return _review(describe_game(game), follower, frames)


def replay_review(replay: Replay, review: GameReview) -> Json:
    """With the reasons that the bot finds now."""
    side = int(review.side == "p2")
    follower = Follower(replay.format, side, replay.players[side], replay.players[1 - side])
    turns = {turn.turn: turn for turn in review.turns}
    frames = []
    for line in replay.lines:
        follower.hear([line])
        if line.startswith(_TURN_STARTS):
            turn = turns.get(follower.state.turn)
            frames.append(_frame(follower, reviewed_decision(follower.state.dex, turn) if turn else None))
    game = {
        "format": replay.format.id,
        "source": "replay",
        "side": review.side,
        "opponent": replay.players[1 - side],
        "turns": follower.state.turn,
        "result": _RESULTS.get(review.result),
    }
    return _review(game, follower, frames)


def _frame(follower: Follower, decision: Json | None) -> Json:
    chance = decision["win_chance"] if decision else None
    return {"board": follower.board(), "log": follower.take_entries(), "decision": decision, "chance": chance}


def _review(game: Json, follower: Follower, frames: list[Json]) -> Json:
    last = _frame(follower, None)
    fallen = [
        not side["unseen"] and not any(pokemon["hp"] for pokemon in side["team"])
        for side in (last["board"]["own"], last["board"]["foe"])
    ]
    # A forfeit is no swing in the position.
    if any(fallen) and game["result"] in ("win", "loss"):
        last["chance"] = float(game["result"] == "win")
    frames = [*frames, last]
    swings = biggest_swings([(index, frame["chance"]) for index, frame in enumerate(frames)])
    points = [{"frame": swing.turn, "before": swing.before, "after": swing.after} for swing in swings]
    return {"game": game, "frames": frames, "turning_points": points}
