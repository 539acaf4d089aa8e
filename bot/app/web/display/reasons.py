"""Why the bot chose as it did, cut down to what is worth showing."""

from collections.abc import Iterable, Mapping
from dataclasses import asdict
from typing import Any

from bot.app.review.analysis import TurnReview
from bot.app.store.records import DecisionRecord
from bot.app.web.display.names import move_type
from bot.app.web.site import Json
from engine.dex import Dex

_WORTH_SHOWING = 0.01
_MOST_SHOWN = {"items": 4, "abilities": 3, "moves": 8, "tera_types": 4}


def recorded_decision(dex: Dex, record: DecisionRecord) -> Json:
    facts = {"choice": record.choice, "win_chance": record.win_chance, "fallback": record.fallback}
    effort = {"seconds": record.seconds, "iterations": record.iterations}
    return {"turn": record.turn, **facts, **effort, **_reasons(dex, record.details)}


def reviewed_decision(dex: Dex, turn: TurnReview) -> Json:
    facts = {"choice": turn.preferred, "win_chance": turn.win_chance, "fallback": turn.fallback}
    played = {"played": turn.played, "foe_played": turn.foe_played}
    judged = {"cost": turn.cost, "guesses": turn.guesses}
    return {"turn": turn.turn, **facts, **played, **judged, **_reasons(dex, asdict(turn))}


def _reasons(dex: Dex, details: Mapping[str, Any]) -> Json:
    beliefs = details.get("beliefs") or {}
    return {
        "candidates": _candidates(dex, details.get("candidates", ())),
        "foe_candidates": _candidates(dex, details.get("foe_candidates", ())),
        "beliefs": [_belief(dex, each) for each in beliefs.get("pokemon", ())],
    }


def _candidates(dex: Dex, candidates: Iterable[Json]) -> list[Json]:
    return [
        {
            "label": each["label"],
            "type": move_type(dex, each["label"]),
            "share": round(each["share"], 4),
            "value": round(each["value"], 4),
        }
        for each in candidates
    ]


def _belief(dex: Dex, belief: Json) -> Json:
    tables = {
        key: [
            {"name": name, "chance": chance}
            for name, chance in list(belief[key].items())[:most]
            if chance >= _WORTH_SHOWING
        ]
        for key, most in _MOST_SHOWN.items()
    }
    for move in tables["moves"]:
        move.update(type=move_type(dex, move["name"]), seen=move["name"] in belief["revealed_moves"])
    return {key: belief[key] for key in ("species", "active", "hp", "evidence")} | tables
