"""Protocol lines as sentences. Every line of HTML that the server sends is left out."""

from collections.abc import Callable
from dataclasses import dataclass

from bot.app.web.display.names import STATS, effect_name
from bot.play.tracker.line import Line, parse_condition, parse_details, parse_name, parse_nickname, parse_side
from bot.play.tracker.lookup import active_named
from bot.play.tracker.state import BattleState
from engine.dex import to_id

_STATUSES = {
    "brn": "burn",
    "par": "paralysis",
    "psn": "poison",
    "tox": "bad poison",
    "slp": "sleep",
    "frz": "freeze",
}
_AFFLICTED = {
    "brn": "was burned",
    "par": "was paralysed",
    "psn": "was poisoned",
    "tox": "was badly poisoned",
    "slp": "fell asleep",
    "frz": "was frozen",
}
_HINDERED = {
    "slp": "is asleep",
    "par": "is fully paralysed",
    "frz": "is frozen",
    "flinch": "flinched",
    "recharge": "must recharge",
    "partiallytrapped": "is bound and cannot move",
}
_STARTED = {"confusion": "became confused", "substitute": "made a Substitute", "dynamax": "Dynamaxed"}
_ACTIVATED = {
    "confusion": " is confused.",
    "protect": " was protected.",
    "maxguard": " was protected.",
    "substitute": "'s Substitute took the hit.",
    "struggle": " has no moves left.",
}
_ENDED = {"confusion": "is no longer confused", "substitute": "lost its Substitute"}


@dataclass(frozen=True)
class Telling:
    """One line, with the battle as it stood before it."""

    line: Line
    state: BattleState
    viewer: int
    names: tuple[str, str]

    @property
    def side(self) -> int | None:
        return parse_side(self.line.arg(0))

    @property
    def who(self) -> str:
        name = parse_nickname(self.line.arg(0))
        return name if self.side == self.viewer else f"The foe's {name}"

    @property
    def player(self) -> str:
        return self.names[self.side or 0]

    @property
    def cause(self) -> str:
        cause = _plain(self.line.tags.get("from", ""))
        return f" ({_STATUSES.get(cause, cause)})" if cause and cause != "lockedmove" else ""

    def word(self, index: int) -> str:
        return _plain(self.line.arg(index))


def _plain(effect: str) -> str:
    return effect.rpartition(": ")[2]


def _switch(it: Telling) -> str:
    species, nickname = parse_details(it.line.arg(1)).species, parse_nickname(it.line.arg(0))
    name = species if species.startswith(nickname) else f"{nickname} ({species})"
    return f"{name} was dragged in." if it.line.kind == "drag" else f"{it.player} sent out {name}."


def _health(it: Telling) -> str:
    now, active = parse_condition(it.line.arg(1)), active_named(it.state, it.line.arg(0))
    share = now.hp / (now.max_hp or 1)
    if active is None or it.line.cause.id == "revivalblessing":
        return f"{it.who} is at {share:.0%}{it.cause}."
    change = share - active.pokemon.hp / (active.pokemon.max_hp or 1)
    return f"{it.who} {'regained' if change > 0 else 'lost'} {abs(change):.0%}{it.cause}."


def _boost(it: Telling) -> str:
    stat, stages = STATS.get(it.word(1), it.word(1)), it.word(2)
    rises = it.line.kind == "-boost"
    if stages == "0":
        return f"{it.who}'s {stat} can go no {'higher' if rises else 'lower'}."
    return f"{it.who}'s {stat} {'rose' if rises else 'fell'} by {stages}{it.cause}."


def _weather(it: Telling) -> str:
    key = to_id(it.word(0))
    if key == "none":
        return "The weather cleared."
    name = effect_name(it.state.dex, key) or it.word(0)
    return "" if "upkeep" in it.line.tags else f"{name} began{it.cause}."


def _start(it: Telling) -> str:
    key = to_id(it.word(1))
    if key == "typechange":
        return f"{it.who} became {it.word(2)} type{it.cause}."
    if key.startswith("perish"):
        return f"{it.who}'s perish count is {key[6:]}."
    if key[:-3] in ("protosynthesis", "quarkdrive"):
        return f"{it.who}'s {STATS.get(key[-3:], '')} was heightened."
    return f"{it.who} {_STARTED.get(key, f'is affected by {it.word(1)}')}."


def _activate(it: Telling) -> str:
    key = to_id(it.word(1))
    if key in _ACTIVATED:
        return it.who + _ACTIVATED[key]
    # The line names the holder of an ability or item, but for a move it may name either side.
    is_held = parse_name(it.line.arg(1)).kind in ("ability", "item")
    return f"{it.who}'s {it.word(1)} took effect." if is_held else f"{it.word(1)} took effect."


def _item_gone(it: Telling) -> str:
    verb = "lost" if it.cause or it.word(1) == "Air Balloon" else "used up"
    return f"{it.who} {verb} its {it.word(1)}{it.cause}."


def _win(it: Telling) -> str:
    players = [side.player for side in it.state.sides]
    return f"{it.names[players.index(it.line.arg(0))] if it.line.arg(0) in players else it.line.arg(0)} won."


def _message(it: Telling) -> str:
    text = it.line.arg(0)
    for side, name in zip(it.state.sides, it.names, strict=True):
        if text.startswith(f"{side.player} "):
            return name + text.removeprefix(side.player)
    return text


_SENTENCES: dict[str, Callable[[Telling], str]] = {
    "turn": lambda it: f"Turn {it.word(0)}",
    "teampreview": lambda it: "Team preview",
    "switch": _switch,
    "drag": _switch,
    "replace": lambda it: f"It was {parse_details(it.line.arg(1)).species} in disguise.",
    "move": lambda it: f"{it.who} used {it.line.arg(1)}{it.cause}.",
    "cant": lambda it: f"{it.who} {_HINDERED.get(it.word(1), f'cannot act ({it.word(1)})')}.",
    "faint": lambda it: f"{it.who} fainted.",
    "detailschange": lambda it: f"{it.who} became {parse_details(it.line.arg(1)).species}.",
    "win": _win,
    "tie": lambda it: "The game was tied.",
    "inactive": lambda it: "" if it.line.arg(0).startswith("Time left") else it.line.arg(0),
    "bigerror": lambda it: it.line.arg(0),
    "-message": _message,
    "-terastallize": lambda it: f"{it.who} Terastallized into {it.word(1)}.",
    "-formechange": lambda it: f"{it.who} became {it.word(1)}.",
    "-transform": lambda it: f"{it.who} transformed into {parse_nickname(it.line.arg(1))}.",
    "-damage": _health,
    "-heal": _health,
    "-sethp": _health,
    "-status": lambda it: f"{it.who} {_AFFLICTED.get(it.word(1), it.word(1))}{it.cause}.",
    "-curestatus": lambda it: f"{it.who} recovered from {_STATUSES.get(it.word(1), it.word(1))}{it.cause}.",
    "-boost": _boost,
    "-unboost": _boost,
    "-setboost": lambda it: f"{it.who} maximised its {STATS.get(it.word(1), it.word(1))}.",
    "-clearboost": lambda it: f"{it.who}'s stat changes were removed.",
    "-clearnegativeboost": lambda it: f"{it.who}'s lowered stats were restored.",
    "-clearallboost": lambda it: "All stat changes were removed.",
    "-crit": lambda it: "A critical hit.",
    "-supereffective": lambda it: "It was super effective.",
    "-resisted": lambda it: "It was resisted.",
    "-immune": lambda it: f"{it.who} is immune{it.cause}.",
    "-miss": lambda it: "It missed.",
    "-fail": lambda it: f"It failed{it.cause}.",
    "-notarget": lambda it: "There was no target.",
    "-block": lambda it: f"{it.who} blocked it ({it.word(1)}).",
    "-hitcount": lambda it: f"It hit {'once' if it.word(1) == '1' else f'{it.word(1)} times'}.",
    "-prepare": lambda it: f"{it.who} is preparing {it.word(1)}.",
    "-item": lambda it: f"{it.who} has {it.word(1)}{it.cause}.",
    "-enditem": _item_gone,
    "-ability": lambda it: f"{it.who} has {it.word(1)}{it.cause}.",
    "-start": _start,
    "-end": lambda it: f"{it.who} {_ENDED.get(to_id(it.word(1)), f'is no longer under {it.word(1)}')}.",
    "-activate": _activate,
    "-weather": _weather,
    "-fieldstart": lambda it: f"{it.word(0)} began{it.cause}.",
    "-fieldend": lambda it: f"{it.word(0)} ended.",
    "-sidestart": lambda it: f"{it.word(1)} went up on {it.player}'s side.",
    "-sideend": lambda it: f"{it.word(1)} left {it.player}'s side{it.cause}.",
    "-swapsideconditions": lambda it: "The sides' conditions were swapped.",
}
_KINDS = {
    "turn": "turn",
    "teampreview": "turn",
    "move": "action",
    "switch": "action",
    "drag": "action",
    "cant": "action",
    "-terastallize": "action",
    "faint": "faint",
    "win": "result",
    "tie": "result",
}
# The fields before the speaker's name.
_CHAT = {"c": 0, "chat": 0, "c:": 1}


def narrate(text: str, it: Telling) -> dict[str, str] | None:
    line = it.line
    if line.kind in _CHAT:
        # From the text, because a message may hold bars and brackets.
        speaker, _, said = text.split("|", 2 + _CHAT[line.kind])[-1].partition("|")
        is_command = said.startswith("/") and not said.startswith("//")
        return None if is_command else {"kind": "chat", "side": "", "text": f"{speaker[1:]}: {said}"}
    sentence = _SENTENCES[line.kind](it) if line.kind in _SENTENCES and "silent" not in line.tags else ""
    side = "" if it.side is None else "own" if it.side == it.viewer else "foe"
    return {"kind": _KINDS.get(line.kind, "detail"), "side": side, "text": sentence} if sentence else None
