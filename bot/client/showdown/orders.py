"""Between poke-env's orders and our choices."""

import re
from collections.abc import Sequence

from poke_env.battle import AbstractBattle
from poke_env.player import BattleOrder, SingleBattleOrder

from bot.play.tracker.request import Choice, Request
from engine.dex import to_id

_ORDER = re.compile(r"/choose (move|switch) (.+?)( terastallize| dynamax| mega| ultra| zmove)?")
_HIDDEN_POWER = "hiddenpower"


def choice_for(message: str, request: Request, choices: Sequence[Choice]) -> Choice | None:
    """The choice that an order's message stands for. Of a team's order, only the lead and the picks count."""
    if request.team_preview:
        places = [int(digit) - 1 for digit in re.findall("[1-9]", message)]
        return next((it for it in choices if _opens_with(it, places)), None)
    order = _ORDER.fullmatch(message)
    if order is None:
        return None
    verb, name, gimmick = order[1], _plain(order[2]), order[3] or ""
    # poke-env has no word for Ultra Burst.
    if gimmick == " mega" and request.can_ultra_burst:
        gimmick = " ultra"
    if verb == "move":
        named = zip(request.move_numbers, (_plain(slot.id) for slot in request.moves), strict=False)
    else:
        named = zip(request.team_numbers, (to_id(it.nickname) for it in request.team), strict=False)
    commands = {f"{verb} {number}{gimmick}" for number, known in named if name in (known, str(number))}
    return next((it for it in choices if it.command in commands), None)


def orders_by_choice(
    battle: AbstractBattle, request: Request, choices: Sequence[Choice]
) -> dict[Choice, BattleOrder]:
    """poke-env's environments take only orders that hold its own moves and Pokémon."""
    offered: Sequence[BattleOrder] = getattr(battle, "valid_orders", ())
    found = {choice: it for it in offered if (choice := choice_for(it.message, request, choices))}
    return found or {choice: plain_order(choice) for choice in choices}


def plain_order(choice: Choice) -> BattleOrder:
    return SingleBattleOrder(f"/choose {choice.command}")


def _opens_with(choice: Choice, places: list[int]) -> bool:
    picks = choice.picks or (int(choice.command.split()[1]) - 1,)
    return places[:1] == [picks[0]] and set(places[: len(picks)]) == set(picks)


def _plain(name: str) -> str:
    return _HIDDEN_POWER if to_id(name).startswith(_HIDDEN_POWER) else to_id(name)
