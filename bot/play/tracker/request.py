"""The server's `|request|`: what we are asked, our own team, and the choices that follow."""

import json
import re
from dataclasses import dataclass, replace
from itertools import combinations
from typing import Any

from bot.play.tracker.line import parse_condition, parse_details, parse_nickname
from bot.play.tracker.state import MOST_MOVES, MOST_POKEMON
from engine.choices import GIMMICK, MEGA, MOVE, SWITCH, Z_MOVE
from engine.dex import STAT_NAMES, to_id
from engine.formats import Format

# The team list writes these with their power attached, as in `return102`. Gen 2's power of 0 is `null`.
_POWER_SUFFIX = re.compile(r"(?:(?<=^return)|(?<=^frustration))(?:\d+|null)$|(?<=^hiddenpower).+")
# By the word that follows a move in a command: what follows the move and " + " in a label.
POWER_LABELS = {"mega": "Mega Evolution", "ultra": "Ultra Burst", "zmove": "Z-Move"}
_HIDDEN_POWER = re.compile(r"hiddenpower([a-z]+)\d*")
_BY_HAPPINESS = re.compile(r"(return|frustration)(?:(\d{1,3})|null)")
_FULL_HAPPINESS = 255
_LONGEST_NAME = 200
_HIGHEST_STAT = 999_999


@dataclass(frozen=True)
class Choice:
    # See engine/choices.py. A switch counts places in the request's team order.
    code: int
    # What follows `/choose `.
    command: str
    label: str
    # At a preview that picks: the Pokémon to bring, as places in the request's team, the lead first.
    picks: tuple[int, ...] = ()


@dataclass(frozen=True)
class MoveSlot:
    """Recharging, Struggle, a locked move and gen 1's Fight button come without PP."""

    id: str
    name: str
    pp: int | None
    disabled: bool
    # It may be used as a Max move.
    max_usable: bool
    # The name of the Z-Move that it may be used as.
    z_move: str = ""


@dataclass(frozen=True)
class TeamMember:
    nickname: str
    # The forme's name, such as `Rotom-Wash`.
    species: str
    level: int
    gender: str
    hp: int
    # 0 once fainted.
    max_hp: int
    status: str
    active: bool
    # Follows `STAT_NAMES`, with `max_hp` first.
    stats: tuple[int, ...]
    moves: tuple[str, ...]
    base_ability: str
    ability: str
    item: str
    tera_type: str
    terastallized: bool
    reviving: bool
    # What the team list attaches to Hidden Power, and to Return or Frustration.
    hidden_power_type: str = ""
    happiness: int = _FULL_HAPPINESS

    @property
    def fainted(self) -> bool:
        return self.hp == 0


@dataclass(frozen=True)
class Request:
    """Of a team or a list of moves that is longer than the engine has room for, it holds the most usable."""

    # None from a simulator without a server.
    rqid: int | None
    # 0 for p1, 1 for p2.
    side: int
    team: tuple[TeamMember, ...]
    wait: bool = False
    team_preview: bool = False
    force_switch: bool = False
    # Empty unless a move may be chosen.
    moves: tuple[MoveSlot, ...] = ()
    trapped: bool = False
    maybe_trapped: bool = False
    # The Tera type on offer.
    can_tera: str = ""
    can_dynamax: bool = False
    dynamaxed: bool = False
    gigantamax: bool = False
    # How many Pokémon this preview picks; 0 where it only asks for a lead.
    picked_size: int = 0
    # What a command calls each member of `team`, and each of `moves`.
    team_numbers: tuple[int, ...] = tuple(range(1, MOST_POKEMON + 1))
    move_numbers: tuple[int, ...] = tuple(range(1, MOST_MOVES + 1))
    can_mega: bool = False
    can_ultra_burst: bool = False

    @property
    def reviving(self) -> bool:
        return self.force_switch and self.team[0].reviving


def parse_request(text: str) -> Request | None:
    """Read the JSON, with or without its `|request|`. None if nothing is asked; ValueError if malformed."""
    body = text.removeprefix("|request|").strip()
    try:
        raw = json.loads(body) if body else None
        return None if raw is None else _request(raw)
    except (AttributeError, LookupError, RecursionError, TypeError, ValueError) as error:
        raise ValueError(f"malformed request: {error!r:.200}") from error


def _text(value: object) -> str:
    if not isinstance(value, str) or len(value) > _LONGEST_NAME:
        raise TypeError("a name is not a short string")
    return value


def _whole(value: object, most: int = 9999) -> int:
    if type(value) is not int or not 0 <= value <= most:
        raise TypeError(f"a number is not whole, or not from 0 to {most}")
    return value


def _request(raw: dict[str, Any]) -> Request:
    active = (raw.get("active") or [{}])[0]
    dynamax = active.get("maxMoves") or {}
    max_moves = dynamax.get("maxMoves", [])
    z_moves = dict(enumerate(active.get("canZMove") or ()))
    moves = tuple(
        MoveSlot(
            to_id(slot["id"]),
            _text(slot["move"]),
            None if slot.get("pp") is None else _whole(max(0, slot["pp"])),
            bool(slot.get("disabled")),
            index < len(max_moves) and not max_moves[index].get("disabled"),
            _text(z_moves[index]["move"]) if z_moves.get(index) else "",
        )
        for index, slot in enumerate(active.get("moves", []))
    )
    team = tuple(_member(entry) for entry in raw["side"]["pokemon"])
    if not team:
        raise ValueError("the team is empty")
    request = Request(
        rqid=None if raw.get("rqid") is None else _whole(raw["rqid"], 10**9),
        side={"p1": 0, "p2": 1}[raw["side"]["id"]],
        team=team,
        wait=bool(raw.get("wait")),
        team_preview=bool(raw.get("teamPreview")),
        force_switch=any(raw.get("forceSwitch", [])),
        moves=moves,
        trapped=bool(active.get("trapped")),
        maybe_trapped=bool(active.get("maybeTrapped")),
        can_tera=_text(active.get("canTerastallize") or ""),
        can_dynamax=bool(active.get("canDynamax")),
        dynamaxed=bool(max_moves) and not active.get("canDynamax"),
        gigantamax=bool(dynamax.get("gigantamax")),
        picked_size=_whole(raw.get("maxChosenTeamSize") or 0),
        can_mega=bool(active.get("canMegaEvo")),
        can_ultra_burst=bool(active.get("canUltraBurst")),
    )
    return _cut_to_size(request)


def _cut_to_size(request: Request) -> Request:
    team, moves = request.team, request.moves
    if len(moves) > MOST_MOVES:
        # The first four stay while one of them can be used, so that they remain those of our set.
        start = next((place for place, slot in enumerate(moves) if not slot.disabled), 0)
        kept = range(len(moves))[start if start >= MOST_MOVES else 0 :][:MOST_MOVES]
        request = replace(
            request, moves=tuple(moves[it] for it in kept), move_numbers=tuple(it + 1 for it in kept)
        )
    if len(team) > MOST_POKEMON:
        bench = sorted(range(1, len(team)), key=lambda place: team[place].fainted != request.reviving)
        places = (0, *sorted(bench[: MOST_POKEMON - 1]))
        request = replace(
            request, team=tuple(team[it] for it in places), team_numbers=tuple(it + 1 for it in places)
        )
    return request


def _member(raw: dict[str, Any]) -> TeamMember:
    details = parse_details(_text(raw["details"]))
    condition = parse_condition(raw["condition"])
    base_ability = to_id(raw.get("baseAbility", ""))
    return TeamMember(
        nickname=parse_nickname(raw["ident"]),
        species=details.species,
        level=details.level,
        gender=details.gender,
        hp=condition.hp,
        max_hp=condition.max_hp,
        status=condition.status,
        active=bool(raw.get("active")),
        stats=(condition.max_hp, *(_whole(raw["stats"][stat], _HIGHEST_STAT) for stat in STAT_NAMES[1:])),
        moves=tuple(_POWER_SUFFIX.sub("", move) for move in raw["moves"][:MOST_MOVES]),
        base_ability=base_ability,
        ability=to_id(raw.get("ability", base_ability)),
        item=to_id(raw.get("item", "")),
        tera_type=_text(raw.get("teraType") or ""),
        terastallized=bool(raw.get("terastallized")),
        reviving=bool(raw.get("reviving")),
        hidden_power_type=_hidden_power_type(raw["moves"]),
        happiness=_happiness(raw["moves"]),
    )


def _hidden_power_type(moves: list[str]) -> str:
    return next((it[1].capitalize() for it in map(_HIDDEN_POWER.fullmatch, moves) if it), "")


def _happiness(moves: list[str]) -> int:
    """A happiness that gives the listed power, which is two fifths of it or of what it lacks."""
    listed = next(filter(None, map(_BY_HAPPINESS.fullmatch, moves)), None)
    if listed is None:
        return _FULL_HAPPINESS
    needed = min(_FULL_HAPPINESS, (5 * int(listed[2] or 0) + 1) // 2)
    return needed if listed[1] == "return" else _FULL_HAPPINESS - needed


def legal_choices(request: Request, format: Format) -> list[Choice]:
    """Every choice that the request allows, in order of code. Empty when it only says to wait.

    At a preview that picks, the choices that share a lead share a code, and differ in `picks`.
    """
    if request.wait:
        return []
    if request.team_preview and (picked_size := request.picked_size or format.picked_size):
        return _pick_choices(request, min(picked_size, len(request.team)))
    if request.team_preview:
        return _team_choices(request, "team", "lead", range(len(request.team)))
    if request.reviving:
        fainted = [index for index, member in enumerate(request.team) if member.fainted]
        return _team_choices(request, "switch", "revive", fainted)
    bench = [index for index, member in enumerate(request.team) if not (member.active or member.fainted)]
    switches = [] if request.trapped else _team_choices(request, "switch", "switch to", bench)
    return _move_choices(request, format) + switches


def _team_choices(request: Request, command: str, verb: str, places: range | list[int]) -> list[Choice]:
    return [
        Choice(
            SWITCH + index,
            f"{command} {request.team_numbers[index]}",
            f"{verb} {request.team[index].species}",
        )
        for index in places
    ]


def _pick_choices(request: Request, size: int) -> list[Choice]:
    """The order of the Pokémon behind the lead matters only to Illusion and Beat Up, so it is not offered."""
    choices, places = [], range(len(request.team))
    for lead in places:
        for bench in combinations((place for place in places if place != lead), size - 1):
            picks = (lead, *bench)
            first, *others = (request.team[place].species for place in picks)
            label = f"lead {first} with {' and '.join(others)}" if others else f"pick {first}"
            command = "team " + "".join(str(place + 1) for place in picks)
            choices.append(Choice(SWITCH + lead, command, label, picks))
    return choices


def _move_choices(request: Request, format: Format) -> list[Choice]:
    choices = []
    evolution = "mega" if request.can_mega else "ultra" if request.can_ultra_burst else ""
    for index, slot in enumerate(request.moves):
        command = f"move {request.move_numbers[index]}"
        if not slot.disabled:
            choices.append(Choice(MOVE + index, command, slot.name))
        if format.tera and request.can_tera and not slot.disabled:
            label = f"{slot.name} + Tera {request.can_tera}"
            choices.append(Choice(GIMMICK + index, f"{command} terastallize", label))
        # Dynamax frees a Choice lock, so a disabled move may still be on offer here.
        if format.dynamax and request.can_dynamax and slot.max_usable:
            choices.append(Choice(GIMMICK + index, f"{command} dynamax", f"{slot.name} + Dynamax"))
        if evolution and not slot.disabled:
            choices.append(powered_choice(index, command, slot.name, evolution))
        # Nothing that disables a move stops its Z-Move.
        if slot.z_move:
            choices.append(powered_choice(index, command, slot.name, "zmove"))
    return sorted(choices, key=lambda choice: choice.code)


def powered_choice(slot: int, command: str, name: str, word: str) -> Choice:
    """From a plain move's command and name, and a key of `POWER_LABELS`."""
    first_code = Z_MOVE if word == "zmove" else MEGA
    return Choice(first_code + slot, f"{command} {word}", f"{name} + {POWER_LABELS[word]}")
