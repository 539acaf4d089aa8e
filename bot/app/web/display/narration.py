"""Protocol lines as sentences. Every line of HTML that the server sends is left out."""

import re
import tomllib
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from bot.app.web.display.names import STATS, effect_name
from bot.play.tracker.line import Line, parse_condition, parse_details, parse_name, parse_nickname, parse_side
from bot.play.tracker.lookup import active_named
from bot.play.tracker.state import BattleState
from engine.dex import to_id

_WORDS = tomllib.loads(Path(__file__).with_name("narration.toml").read_text(encoding="utf-8"))
# The end of an id such as `perish3` or `quarkdrivespe`.
_SUFFIXED = re.compile(r"(perish|stockpile|fallen|protosynthesis|quarkdrive)(\d|atk|def|spa|spd|spe)")
# The line names the holder of one of these, and the Pokémon that was stopped comes under `[of]`.
_GUARDING_ABILITIES = ("armortail", "damp", "dazzling", "queenlymajesty")
_FOE = "the foe's "


@dataclass(frozen=True)
class Narrator:
    """One line, with the battle as it stood before it."""

    line: Line
    state: BattleState
    viewer: int
    names: tuple[str, str]

    @property
    def side(self) -> int | None:
        return parse_side(self.line.arg(0))

    def pokemon(self, ident: str) -> str:
        return parse_nickname(ident) if parse_side(ident) == self.viewer else f"{_FOE}{parse_nickname(ident)}"

    @property
    def who(self) -> str:
        return self.pokemon(self.line.arg(0))

    @property
    def player(self) -> str:
        return self.names[self.side or 0]

    @property
    def cause(self) -> str:
        """With its owner, if that is another Pokémon's ability or item."""
        cause, owner = self.line.cause, self.line.tags.get("of", "")
        name = _WORDS["causes"].get(cause.id) or self.title(self.line.tags.get("from", ""))
        is_anothers = cause.kind in ("ability", "item") and owner and parse_side(owner) != self.side
        # An absorbing ability's line gives the attacker under `[of]`.
        return f"{self.pokemon(owner)}'s {name}" if is_anothers and self.line.kind != "-heal" else name

    @property
    def because(self) -> str:
        return f" because of {self.cause}" if self.cause else ""

    def word(self, index: int) -> str:
        return self.title(self.line.arg(index))

    def title(self, effect: str) -> str:
        """Some lines give an id where others give a name."""
        name = effect.rpartition(": ")[2]
        return (effect_name(self.state.dex, name) or name) if name.islower() else name

    def by_effect(self, table: str, otherwise: str) -> str:
        """From the words for the effect in the line's second field."""
        key, detail = parse_name(self.line.arg(1)).id, self.word(2)
        if suffixed := _SUFFIXED.fullmatch(key):
            key, detail = suffixed[1], STATS.get(suffixed[2], suffixed[2])
        other = self.pokemon(self.line.tags["of"]) if "of" in self.line.tags else "the other Pokémon"
        words: str = _WORDS[table].get(key, otherwise)
        return words.format(
            who=self.who, effect=self.word(1), detail=detail, other=other, because=self.because
        )


def _switch(it: Narrator) -> str:
    species, nickname = parse_details(it.line.arg(1)).species, parse_nickname(it.line.arg(0))
    name = species if species.startswith(nickname) else f"{nickname} ({species})"
    disguise = f", disguised as {it.line.tags['disguise']}" if "disguise" in it.line.tags else ""
    if it.line.kind == "drag":
        return f"{it.player}'s {name} was dragged in{disguise}."
    return f"{it.player} sent out {name}{disguise}."


def _move(it: Narrator) -> str:
    move, cause = it.line.arg(1), it.line.cause.id
    if cause in ("magicbounce", "magiccoat"):
        return f"{it.who} bounced {move} back."
    if cause == "pursuit":
        return f"{it.who} used {move}."
    if cause in ("lockedmove", to_id(move)):
        return f"{it.who} went on with {move}."
    return f"{it.who} used {move}{f' through {it.cause}' if cause else ''}."


def _cannot(it: Narrator) -> str:
    if parse_name(it.line.arg(1)).id in _GUARDING_ABILITIES:
        return it.by_effect("hindered", "{who}'s {effect} stopped {other} from using {detail}.")
    what = "use {detail}" if it.word(2) else "move"
    return it.by_effect("hindered", f"{{who}} cannot {what} because of {{effect}}.")


def _health(it: Narrator) -> str:
    now, active = parse_condition(it.line.arg(1)), active_named(it.state, it.line.arg(0))
    share = now.hp / (now.max_hp or 1)
    if active is None or it.line.cause.id == "revivalblessing":
        return f"{it.who} is at {share:.0%}{it.because}."
    change = share - active.pokemon.hp / (active.pokemon.max_hp or 1)
    # A Disguise takes a hit with a line of damage that changes nothing.
    if not change and it.line.kind == "-damage" and not it.cause and _has_shield(it):
        return ""
    if "silent" in it.line.tags and abs(change) < 0.01:
        return ""
    amount = f"{abs(change):.0%}" if abs(change) >= 0.01 else "less than 1%"
    if change > 0 or it.line.kind == "-heal":
        return f"{it.who} regained {amount}{f' from {it.cause}' if it.cause else ''}."
    return f"{it.who} lost {amount}{f' to {it.cause}' if it.cause else ''}."


def _has_shield(it: Narrator) -> bool:
    active = active_named(it.state, it.line.arg(0))
    return active is not None and active.known_ability in ("disguise", "iceface")


def _stat(it: Narrator, index: int) -> str:
    stat = it.line.arg(index)
    return "Special" if stat == "spa" and it.state.dex.mechanics.has_one_special else STATS.get(stat, stat)


def _boost(it: Narrator) -> str:
    stat, stages, rises = _stat(it, 1), it.word(2), it.line.kind == "-boost"
    if it.line.arg(1) == "spd" and it.state.dex.mechanics.has_one_special:
        return ""
    if stages == "0":
        return f"{it.who}'s {stat} can go no {'higher' if rises else 'lower'}."
    return f"{it.who}'s {stat} {'rose' if rises else 'fell'} by {stages}{it.because}."


def _weather(it: Narrator) -> str:
    key = to_id(it.line.arg(0))
    if key == "none":
        return "The weather cleared."
    name = effect_name(it.state.dex, key) or it.word(0)
    return "" if "upkeep" in it.line.tags else f"{name} began{it.because}."


def _activate(it: Narrator) -> str:
    if "broken" in it.line.tags:
        return f"{it.word(1)} broke through {it.who}'s protection."
    effect = parse_name(it.line.arg(1))
    move = it.state.dex.all_moves.get(effect.id)
    if move and move.raw.get("volatileStatus") == "partiallytrapped":
        return f"{it.who} was trapped by {move.name}."
    # The line names the holder of an ability or item, but for a move it may name either side.
    owner = "{who}'s " if effect.kind in ("ability", "item") else ""
    return it.by_effect("activated", owner + "{effect} took effect.")


def _end(it: Narrator) -> str:
    if "partiallytrapped" in it.line.tags:
        return f"{it.who} was freed from {it.word(1)}."
    return it.by_effect("ended", "{who}'s {effect} ended{because}.")


def _item(it: Narrator) -> str:
    if it.line.cause.id == "frisk":
        # In gens 4 and 5 the line does not name the holder.
        holder = f"{it.who}'s " if it.line.arg(0) else ""
        return f"{it.cause} found {holder}{it.word(1)}."
    return f"{it.who} got {it.word(1)} through {it.cause}." if it.cause else f"{it.who} holds {it.word(1)}."


def _item_gone(it: Narrator) -> str:
    if it.line.cause.id == "stealeat":
        return f"{it.who}'s {it.word(1)} was stolen and eaten."
    if "weaken" in it.line.tags:
        return f"{it.word(1)} weakened the hit."
    verb = (
        "ate" if "eat" in it.line.tags else "lost" if it.cause or it.word(1) == "Air Balloon" else "used up"
    )
    return f"{it.who} {verb} its {it.word(1)}{f' to {it.cause}' if it.cause else ''}."


def _ability(it: Narrator) -> str:
    if it.line.cause.id == "trace":
        return f"{it.who} traced {it.word(1)}."
    return f"{it.who}'s ability {'became' if it.cause else 'is'} {it.word(1)}{it.because}."


def _fail(it: Narrator) -> str:
    if it.line.arg(1) in _WORDS["afflicted"] and not it.cause:
        return f"{it.who} is already {_WORDS['afflicted'][it.line.arg(1)]}."
    return it.by_effect("failed", "It failed{because}.")


def _status(it: Narrator) -> str:
    status = it.line.arg(1)
    became = "fell asleep" if status == "slp" else f"was {_WORDS['afflicted'].get(status, status)}"
    return f"{it.who} {became}{'' if it.line.cause.kind == 'move' else it.because}."


def _win(it: Narrator) -> str:
    players = [side.player for side in it.state.sides]
    return f"{it.names[players.index(it.line.arg(0))] if it.line.arg(0) in players else it.line.arg(0)} won."


def _message(it: Narrator) -> str:
    text = it.line.arg(0)
    for side, name in zip(it.state.sides, it.names, strict=True):
        if text.startswith(f"{side.player} "):
            return name + text.removeprefix(side.player)
    return text


_SENTENCES: dict[str, Callable[[Narrator], str]] = {
    "turn": lambda it: f"Turn {it.word(0)}",
    "teampreview": lambda it: "Team preview",
    "switch": _switch,
    "drag": _switch,
    "replace": lambda it: f"The disguise broke: it was {parse_details(it.line.arg(1)).species}.",
    "move": _move,
    "cant": _cannot,
    "faint": lambda it: f"{it.who} fainted.",
    "detailschange": lambda it: f"{it.who} became {parse_details(it.line.arg(1)).species}.",
    "win": _win,
    "tie": lambda it: "The game was tied.",
    "inactive": lambda it: "" if it.line.arg(0).startswith("Time left") else it.line.arg(0),
    "bigerror": lambda it: it.line.arg(0),
    "-message": _message,
    "-terastallize": lambda it: f"{it.who} Terastallized into {it.word(1)}.",
    "-mega": lambda it: f"{it.who} Mega Evolved{f' with its {it.word(2)}' if it.word(2) else ''}.",
    "-burst": lambda it: f"{it.who} went through its Ultra Burst.",
    "-primal": lambda it: f"{it.who} took its primal forme.",
    "-zpower": lambda it: f"{it.who} drew on its Z-Crystal.",
    "-zbroken": lambda it: f"{it.who}'s protection stopped only part of the hit.",
    "-formechange": lambda it: f"{it.who} changed forme to {it.word(1)}.",
    "-transform": lambda it: f"{it.who} transformed into {it.pokemon(it.line.arg(1))}.",
    "-damage": _health,
    "-heal": _health,
    "-sethp": _health,
    "-status": _status,
    "-curestatus": lambda it: it.by_effect("cured", "{who} recovered{because}."),
    "-cureteam": lambda it: f"{it.player}'s team was cured.",
    "-boost": _boost,
    "-unboost": _boost,
    "-setboost": lambda it: f"{it.who} maximised its {_stat(it, 1)}.",
    "-clearboost": lambda it: f"{it.who}'s stat changes were removed.",
    "-clearnegativeboost": lambda it: f"{it.who}'s lowered stats were restored.",
    "-clearallboost": lambda it: "All stat changes were removed.",
    "-copyboost": lambda it: f"{it.who} copied {it.pokemon(it.line.arg(1))}'s stat changes.",
    "-swapboost": lambda it: f"{it.who} swapped stat changes with {it.pokemon(it.line.arg(1))}.",
    "-invertboost": lambda it: f"{it.who}'s stat changes were reversed.",
    "-crit": lambda it: "It was a critical hit.",
    "-ohko": lambda it: "It was a one-hit knockout.",
    "-supereffective": lambda it: "It was super effective.",
    "-resisted": lambda it: "It was resisted.",
    "-immune": lambda it: f"{it.who} is {'unaffected' if it.cause else 'immune'}{it.because}.",
    "-miss": lambda it: "It missed.",
    "-fail": _fail,
    "-nothing": lambda it: "Nothing happened.",
    "-notarget": lambda it: "There was no target.",
    "-block": lambda it: f"{it.who} was protected by {it.word(1)}.",
    "-hitcount": lambda it: f"It hit {'once' if it.word(1) == '1' else f'{it.word(1)} times'}.",
    "-prepare": lambda it: f"{it.who} is preparing {it.word(1)}.",
    "-singleturn": lambda it: it.by_effect("braced", ""),
    "-item": _item,
    "-enditem": _item_gone,
    "-ability": _ability,
    "-endability": lambda it: "" if it.cause else f"{it.who}'s ability was suppressed.",
    "-start": lambda it: it.by_effect("started", "{effect} took effect on {who}{because}."),
    "-end": _end,
    "-activate": _activate,
    "-weather": _weather,
    "-fieldstart": lambda it: f"{it.word(0)} began{it.because}.",
    "-fieldend": lambda it: f"{it.word(0)} ended.",
    "-fieldactivate": lambda it: f"{it.word(0)} took effect on both sides.",
    "-sidestart": lambda it: f"{it.word(1)} went up on {it.player}'s side.",
    "-sideend": lambda it: f"{it.word(1)} left {it.player}'s side{it.because}.",
    "-swapsideconditions": lambda it: "The sides' conditions were swapped.",
}
_KINDS = {
    "turn": "turn",
    "teampreview": "turn",
    "move": "action",
    "switch": "action",
    "drag": "action",
    "cant": "action",
    **dict.fromkeys(("-terastallize", "-mega", "-burst", "-zpower"), "action"),
    "faint": "faint",
    "win": "result",
    "tie": "result",
}
# The fields before the speaker's name.
_CHAT = {"c": 0, "chat": 0, "c:": 1}


def narrate(text: str, it: Narrator) -> dict[str, str] | None:
    line = it.line
    if line.kind in _CHAT:
        # From the text, because a message may hold bars and brackets.
        speaker, _, said = text.split("|", 2 + _CHAT[line.kind])[-1].partition("|")
        is_command = said.startswith("/") and not said.startswith("//")
        return None if is_command else {"kind": "chat", "side": "", "text": f"{speaker[1:]}: {said}"}
    # Showdown's client shows silent healing, such as Rest's, on the HP bar alone.
    is_told = line.kind in _SENTENCES and ("silent" not in line.tags or line.kind in ("-heal", "-sethp"))
    sentence = _SENTENCES[line.kind](it) if is_told else ""
    if sentence.startswith(_FOE):
        sentence = sentence[0].upper() + sentence[1:]
    actor = parse_side(line.tags.get("of", "")) if line.kind == "cant" and "of" in line.tags else it.side
    side = "" if actor is None else "own" if actor == it.viewer else "foe"
    return {"kind": _KINDS.get(line.kind, "detail"), "side": side, "text": sentence} if sentence else None
