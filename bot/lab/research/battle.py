"""A battle as an object. It is public as `forewarn.Battle`."""

import copy
import random
from collections.abc import Sequence
from itertools import permutations
from typing import Self

from bot.errors import ForewarnError
from bot.lab.arena.dealing import deal_team
from bot.lab.research.position_json import position_from_json, position_to_json
from bot.lab.research.teams import TeamSource, teams_from
from bot.play.tracker.request import Choice, powered_choice
from engine import state
from engine.build import build_battle, new_battle, with_picks
from engine.chance import Chance
from engine.choices import GIMMICK, MEGA, PASS, SWITCH, Z_MOVE, choices_in
from engine.describe import describe
from engine.dex import to_id
from engine.formats import Format, get_format
from engine.position import Position
from engine.probe import Probe
from engine.protocol.battle import NarratedBattle
from engine.protocol.requests import offered_moves
from engine.sets import PokemonSet
from engine.terms import Power, Winner
from sets_db.teams import Team

_PLAYERS = ("Player 1", "Player 2")
# What a battle began from.
_Start = Position | Sequence[Sequence[PokemonSet]]
# Both sides' engine codes, or at a preview that picks both sides' picks, with the luck's state before them.
_Step = tuple[int, tuple[int, ...], tuple[int, ...]]


class Battle:
    """A whole battle, with nothing hidden. The sides are 0 and 1. The same seed and choices repeat it."""

    def __init__(
        self,
        format: str = "gen9randombattle",
        teams: tuple[TeamSource, TeamSource] = (None, None),
        seed: int | None = None,
    ) -> None:
        rules = get_format(format)
        self._deal(rules, [teams_from(source, rules) for source in teams], random.Random(seed))

    @classmethod
    def from_json(cls, text: str, seed: int | None = None) -> Self:
        """The position that `to_json` wrote, under new luck."""
        position, battle = position_from_json(text), cls.__new__(cls)
        battle._begin(position.format, position, random.Random(seed))
        return battle

    def _deal(self, format: Format, teams: Sequence[Sequence[Team | None]], rng: random.Random) -> None:
        self._begin(
            format.id, [deal_team(format.id, rng.getrandbits(60), rng.choice(it)) for it in teams], rng
        )

    def _begin(self, format_id: str, start: _Start, rng: random.Random) -> None:
        self._start, self._luck_seed = start, rng.getrandbits(60)
        luck = Chance(self._luck_seed)
        if isinstance(start, Position):
            self._engine = build_battle(start, luck)
        else:
            self._engine = new_battle(format_id, start[0], start[1], luck)
        self._steps: list[_Step] = []
        # Telling is most of a step's cost, so a second battle catches up only when lines are asked for.
        self._told: NarratedBattle | None = None
        self._told_steps = 0
        self._lines: tuple[list[str], list[str]] = ([], [])

    @property
    def format(self) -> str:
        return self._engine.rules.format.id

    @property
    def turn(self) -> int:
        """0 is team preview."""
        return self._engine.turn

    @property
    def over(self) -> bool:
        return self._engine.winner != Winner.UNDECIDED

    @property
    def winner(self) -> int | None:
        """None for a tie, and until the battle is over."""
        return self._engine.winner if self._engine.winner >= 0 else None

    def choices(self, side: int) -> list[Choice]:
        """Empty for a side that waits for the other, and once the battle is over."""
        own = self._side(side)
        if is_picking(self._engine):
            size = min(own.battle.rules.format.picked_size, own.size)
            return [_pick(own, picks) for picks in permutations(range(own.size), size)]
        found = [_choice(own, code) for code in choices_in(self._engine.legal(side)) if code != PASS]
        return sorted(found, key=lambda choice: choice.code)

    def step(self, first: Choice | str | None, second: Choice | str | None) -> None:
        """Play on until someone must choose. Give a choice or its command, and None for a waiting side."""
        if self.over:
            raise ForewarnError("the battle is over")
        advance(self, self._codes(0, first), self._codes(1, second))

    def copy(self, seed: int | None = None) -> Self:
        """An independent battle. It has the same luck to come, unless it is given a seed."""
        twin = copy.copy(self)
        twin._engine, twin._steps = self._engine.clone(), self._steps.copy()
        twin._engine.chance = Chance(seed or 0)
        if seed is None:
            twin._engine.chance.state = self._engine.chance.state
        twin._told, twin._told_steps, twin._lines = None, 0, ([], [])
        return twin

    def lines(self, side: int) -> list[str]:
        """Every protocol line and request that Showdown would have sent this side so far."""
        self._side(side)
        rules = self._engine.rules.format
        told = self._told = self._told or NarratedBattle(
            rules, _PLAYERS, self._start, Chance(self._luck_seed), Chance(0)
        )
        for luck, first, second in self._steps[self._told_steps :]:
            told.battle.chance.state = luck
            if is_picking(told.battle):
                told.pick(first, second)
            else:
                told.step(first[0], second[0])
        self._told_steps = len(self._steps)
        self._lines[side].extend(told.take_lines(side))
        return self._lines[side].copy()

    def damage_rolls(self, side: int, move: str, *, critical: bool = False) -> list[int]:
        """Every roll of one hit by this side's Pokémon: [0] if immune, [] if the damage is no roll."""
        own = self._side(side)
        if to_id(move) not in own.battle.rules.dex.all_moves:
            raise ForewarnError(f"{self.format} has no move {move!r}")
        if not own.active.in_play or not own.foe.active.in_play:
            raise ForewarnError("damage needs a Pokémon in play on each side")
        return Probe(describe(self._engine)).damage(side, to_id(move), critical)

    def to_json(self) -> str:
        """The position, without the luck to come or the lines so far."""
        return position_to_json(describe(self._engine))

    def _side(self, side: int) -> state.Side:
        if side not in (0, 1):
            raise ForewarnError(f"a side is 0 or 1, not {side!r}")
        return self._engine.side(side)

    def _codes(self, side: int, given: Choice | str | None) -> tuple[int, ...]:
        command, offered = given.command if isinstance(given, Choice) else given, self.choices(side)
        if command is None and not offered:
            return (PASS,)
        choice = next((it for it in offered if it.command == command), None)
        if choice is None:
            allowed = ", ".join(it.command for it in offered) or "None"
            raise ForewarnError(f"side {side} cannot choose {command!r} now; it may choose {allowed}")
        return choice.picks or (engine_code(self._side(side), choice.code),)


# For the rest of this package, which a user's program has no need of.


def dealt_battle(format: Format, teams: Sequence[Sequence[Team | None]], rng: random.Random) -> Battle:
    """From teams that have been read already: those that each side draws from."""
    battle = Battle.__new__(Battle)
    battle._deal(format, teams, rng)
    return battle


def battle_at(position: Position, rng: random.Random) -> Battle:
    battle = Battle.__new__(Battle)
    battle._begin(position.format, position, rng)
    return battle


def advance(battle: Battle, first: tuple[int, ...], second: tuple[int, ...]) -> None:
    """A step by the engine's codes, or by picks, which the caller has checked."""
    engine = battle._engine
    battle._steps.append((engine.chance.state, first, second))
    if is_picking(engine):
        battle._engine = with_picks(engine, first, second)
    else:
        engine.step(first[0], second[0])


def engine_of(battle: Battle) -> state.Battle:
    return battle._engine


def is_picking(battle: state.Battle) -> bool:
    return not battle.turn and battle.rules.format.picked_size > 0 and not battle.first.active.in_play


def engine_code(side: state.Side, code: int) -> int:
    """A request counts a switch by the team's present order, and the engine by its first."""
    return SWITCH + side.at(code - SWITCH).slot if SWITCH <= code < PASS else code


def _name(side: state.Side, slot: int) -> str:
    return side.battle.rules.dex.species(side.team[slot].own_species.id).name


def _pick(side: state.Side, picks: tuple[int, ...]) -> Choice:
    command = "team " + "".join(str(slot + 1) for slot in picks)
    return Choice(SWITCH + picks[0], command, "pick " + ", ".join(_name(side, it) for it in picks), picks)


def _choice(side: state.Side, code: int) -> Choice:
    rules = side.battle.rules
    if code >= SWITCH:
        slot, leads = code - SWITCH, not side.active.in_play and not side.must_switch
        place = side.position_of(slot)
        verb = "lead" if leads else "revive" if side.team[slot].fainted else "switch to"
        return Choice(
            SWITCH + place, f"{'team' if leads else 'switch'} {place + 1}", f"{verb} {_name(side, slot)}"
        )
    command, name = f"move {code % GIMMICK + 1}", offered_moves(side)[code % GIMMICK]
    if code < GIMMICK:
        return Choice(code, command, name)
    if code >= MEGA:
        evolution = "mega" if side.active.build.mega_power == Power.MEGA else "ultra"
        return powered_choice(code % GIMMICK, command, name, "zmove" if code >= Z_MOVE else evolution)
    if rules.has_tera:
        return Choice(code, f"{command} terastallize", f"{name} + Tera")
    return Choice(code, f"{command} dynamax", f"{name} + Dynamax")
