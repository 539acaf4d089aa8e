"""Unfinished games in the store. They hold the bot's team and reasons, so no route may give them out."""

from dataclasses import asdict, dataclass

from bot.app.store.records import DecisionRecord
from bot.app.store.store import Store
from bot.app.web.play.setup import Plan

# In the store's state, plans are under no account, and each game's steps are under its id.
_OWNER = "play"


@dataclass(frozen=True)
class Step:
    """A choice that was sent to the simulator."""

    side: int
    command: str
    turn: int
    decision: DecisionRecord | None = None


def save_plan(store: Store, game_id: str, plan: Plan) -> None:
    store.save_state(_OWNER, "", game_id, asdict(plan))


def save_step(store: Store, game_id: str, number: int, step: Step) -> None:
    store.save_state(_OWNER, game_id, str(number), asdict(step))


def saved_plans(store: Store) -> dict[str, Plan]:
    return {game_id: Plan(**plan) for game_id, plan in store.state(_OWNER, "").items()}


def saved_steps(store: Store, game_id: str) -> list[Step]:
    rows = store.state(_OWNER, game_id)
    return [
        Step(**row | {"decision": row["decision"] and DecisionRecord(**row["decision"])})
        for row in map(rows.__getitem__, sorted(rows, key=int))
    ]


def forget(store: Store, game_id: str) -> None:
    store.save_state(_OWNER, "", game_id, None)
    for number in store.state(_OWNER, game_id):
        store.save_state(_OWNER, game_id, number, None)
