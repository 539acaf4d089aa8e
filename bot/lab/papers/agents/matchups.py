"""One Pokémon against another: its best moves against a foe that does nothing, and checks and counters.

Schubert, "Design, Implementation and evaluation of different strategies for playing Pokémon battles", 2022,
sections 2.5, 4.3 and 4.5. HP is a share of the maximum.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple

from bot.lab.papers.agents.worlds import health
from engine.build import build_battle
from engine.chance import Chance
from engine.choices import MOVE
from engine.dex import MoveData
from engine.position import ActiveState, Position, SideState
from engine.state import Battle
from engine.terms import Category, Stat, Status

# The length of the sequences of moves that are compared.
LOOKAHEAD = 3
_SCREENS = ("reflect", "lightscreen", "auroraveil", "tailwind")
_NEVER = 1000
_STATUS_LOSS = {Status.BURN: 1 / 16, Status.POISON: 1 / 8, Status.TOXIC: 1 / 8}
_ITEM_LOSS = {"leftovers": -1 / 16, "blacksludge": -1 / 16, "lifeorb": 1 / 10}


def one_on_one(position: Position, ours: int, theirs: int) -> Position:
    """A member of each team alone, on a field with no weather or terrain."""
    sides = []
    for side, place in zip(position.sides, (ours, theirs), strict=True):
        active = ActiveState() if place else replace(side.active, illusion=None)
        screens = {name: effect for name, effect in side.conditions.items() if name in _SCREENS}
        sides.append(SideState([side.team[place]], active, screens))
    return Position(position.format, sides)


def _bare(side: SideState) -> SideState:
    """With no stages, status, item, ability or screens."""
    member, active = side.team[0], side.active
    member = replace(member, set=replace(member.set, ability=""), item="", status="")
    volatiles = {name: effect for name, effect in active.volatiles.items() if name == "dynamax"}
    return SideState(
        [member], replace(active, boosts={}, ability=None, modified_stats=None, volatiles=volatiles)
    )


def _damages(battle: Battle, side: int) -> list[float]:
    """What each move slot is expected to take."""
    user, scratch, shares = battle.side(side).active, battle.clone(), []
    for slot in range(user.move_count()):
        scratch.copy_from(battle)
        move = user.move(slot)
        damage = battle.rules.mean_damage(scratch.side(side).active, move) if user.pp_in(slot) else 0
        shares.append(damage * (move.accuracy or 100) / 100 / int(user.side.foe.active.max_hp))
    return shares


def damage_shares(position: Position, side: int) -> dict[str, float]:
    """By move id, the share of the HP that its target has left."""
    battle = build_battle(position, Chance(0))
    user, left = battle.side(side).active, health(battle.side(1 - side).active)
    return {user.move(slot).id: damage / left for slot, damage in enumerate(_damages(battle, side))}


class _Option(NamedTuple):
    slot: int
    damage: float
    # 0 if Attack drives it and 1 if Special Attack does, and the stages that it adds to each.
    stat: int
    raises: tuple[int, int]


class _Line(NamedTuple):
    """A sequence of moves, whose last attack goes on until the foe faints."""

    turns: int
    damage: float
    first_slot: int


def _multiplier(stage: int) -> float:
    stage = min(max(stage, -6), 6)
    return (2 + max(stage, 0)) / (2 - min(stage, 0))


@lru_cache(maxsize=4096)
def _best_line(options: tuple[_Option, ...], stages: tuple[int, int], hp: float, length: int) -> _Line:
    """The fewest turns, and then the most damage. The options' damage is that at a stage of 0."""
    lines = []
    for option in options:
        damage = option.damage * _multiplier(stages[option.stat])
        if damage >= hp or length == 1:
            turns = _turns(hp, damage)
            lines.append(_Line(turns, turns * damage, option.slot))
        elif damage or any(option.raises):
            after = (stages[0] + option.raises[0], stages[1] + option.raises[1])
            rest = _best_line(options, after, hp - damage, length - 1)
            lines.append(_Line(1 + rest.turns, damage + rest.damage, option.slot))
    return min(lines, key=lambda it: (it.turns, -it.damage), default=_Line(_NEVER, 0.0, options[0].slot))


def _turns(hp: float, loss: float) -> int:
    return min(max(math.ceil(hp / loss - 1e-9), 1), _NEVER) if loss > 0 else _NEVER


def _own_boosts(move: MoveData) -> tuple[int, int]:
    parts = (move.raw if move.target == "self" else {}, move.raw.get("self"), move.raw.get("selfBoost"))
    boosts = [part.get("boosts") or {} for part in parts if part]
    return sum(it.get("atk", 0) for it in boosts), sum(it.get("spa", 0) for it in boosts)


class Attack(NamedTuple):
    """What one side does in a match-up."""

    first_slot: int
    hardest_slot: int
    # For each turn, on average: the damage that it deals, and the HP that it loses by itself.
    damage: float
    upkeep: float


def _attack(battle: Battle, side: int, slots: Sequence[int], thorough: bool) -> Attack:
    user, damages = battle.side(side).active, _damages(battle, side)
    target, dex = user.side.foe.active, battle.rules.dex
    slots = [slot for slot in slots if slot < len(damages)] or [MOVE]
    if thorough:
        slots = [slot for slot in slots if not dex.move(user.move(slot).id).raw.get("selfdestruct")] or slots
    hardest = max(slots, key=damages.__getitem__)
    if not thorough:
        return Attack(hardest, hardest, damages[hardest], 0.0)
    stages, options = (user.stage(Stat.ATK), user.stage(Stat.SPA)), []
    # Hardest first, so that of equal sequences the one that begins with the hardest hit is taken.
    for slot in sorted(slots, key=lambda slot: -damages[slot]):
        stat = int(user.move(slot).category == Category.SPECIAL)
        raises = _own_boosts(dex.move(user.move(slot).id)) if user.pp_in(slot) else (0, 0)
        options.append(_Option(slot, damages[slot] / _multiplier(stages[stat]), stat, raises))
    line = _best_line(tuple(options), stages, health(target), LOOKAHEAD)
    damage, move = line.damage / line.turns, user.move(hardest)
    recoil = (move.recoil - move.drain) / 100 * min(damage, 1) * int(target.max_hp) / int(user.max_hp)
    upkeep = recoil + _STATUS_LOSS.get(user.status, 0.0) + _ITEM_LOSS.get(user.item.id, 0.0)
    return Attack(line.first_slot if damage else hardest, hardest, damage, upkeep)


@dataclass(frozen=True)
class Matchup:
    ours: Attack
    theirs: Attack
    our_hp: float
    their_hp: float
    faster: bool

    def turns(self, our_hp: float, their_hp: float) -> tuple[int, int]:
        """How many turns we need to win, and how many the foe does."""
        return (
            _turns(their_hp, self._loss(self.ours, self.theirs)),
            _turns(our_hp, self._loss(self.theirs, self.ours)),
        )

    def fight(self, our_hp: float, their_hp: float) -> tuple[float, float]:
        """The HP that each is left with. Exactly one of them has none."""
        needed, given = self.turns(our_hp, their_hp)
        if needed < given + self.faster:
            return _left(our_hp, (needed - self.faster) * self._loss(self.theirs, self.ours)), 0.0
        return 0.0, _left(their_hp, (given - (not self.faster)) * self._loss(self.ours, self.theirs))

    @staticmethod
    def _loss(attacker: Attack, defender: Attack) -> float:
        # Upkeep is paid after a hit, so it cannot undo a knockout in one.
        return attacker.damage + defender.upkeep if attacker.damage < 1 else attacker.damage

    @property
    def counters(self) -> bool:
        """We win if both start now."""
        return self.fight(self.our_hp, self.their_hp)[0] > 0

    @property
    def checks(self) -> bool:
        """We win even after taking a hit on the way in."""
        left = self.our_hp - self.theirs.damage
        return left > 0 and self.fight(left, self.their_hp)[0] > 0


def _left(hp: float, loss: float) -> float:
    return min(max(hp - loss, 0.01), 1.0)


class Matchups:
    """By place in each team of a position. Unless `thorough`, only species, HP and moves count."""

    def __init__(self, position: Position, usable_slots: Sequence[int], thorough: bool) -> None:
        self._position = position
        self._usable_slots = usable_slots
        self._thorough = thorough
        self._known: dict[tuple[int, int], Matchup] = {}

    def __getitem__(self, pair: tuple[int, int]) -> Matchup:
        if pair not in self._known:
            self._known[pair] = self._work_out(*pair)
        return self._known[pair]

    def _work_out(self, ours: int, theirs: int) -> Matchup:
        position = one_on_one(self._position, ours, theirs)
        if not self._thorough:
            position.sides = [_bare(side) for side in position.sides]
        battle = build_battle(position, Chance(0))
        first, second = battle.first.active, battle.second.active
        return Matchup(
            _attack(battle, 0, range(4) if ours else self._usable_slots, self._thorough),
            _attack(battle, 1, range(4), self._thorough),
            health(first),
            health(second),
            battle.rules.speed(first) > battle.rules.speed(second),
        )
