"""The battle states of a tree's nodes. A few are kept, and the rest are played again from their parents."""

from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i64

from engine.chance import Chance
from engine.choices import CHOICE_BITS
from engine.search.tree import NONE, Tree
from engine.state import Battle, Side

# More would save steps, but lose as much to the processor's cache.
_KEPT: Final = 96
_LEAST_KEPT_PER_WORLD: Final = 8
_HP_BANDS: Final = 6
_HASH_MASK: Final = (1 << 40) - 1
_HASH_FACTOR: Final = 1_000_003


@final
class States:
    """Node i is the root of world i. Each world has a run of battles: one to draw in, then its cache."""

    def __init__(self, tree: Tree) -> None:
        self.chance = Chance(0)
        self._tree = tree
        self._roots = vec[Battle]()
        self._battles = vec[Battle]()
        self._holds = vec[i64]()
        self._per_world: i64 = 0

    def begin(self, worlds: list[Battle], seed: int) -> None:
        self.chance.state = Chance(seed).state
        self._roots = vec[Battle](worlds)
        self._per_world = max(_KEPT // len(worlds), _LEAST_KEPT_PER_WORLD)
        size = self._per_world * len(self._roots)
        self._holds = vec[i64]([NONE] * size)
        for place in range(size):
            root = self._roots[place // self._per_world]
            if place == len(self._battles):
                self._battles = append(self._battles, root.clone())
            elif not _recast(self._battles[place], root):
                self._battles[place] = root.clone()
            self._battles[place].chance = self.chance

    def of(self, world: i64, node: i64) -> Battle:
        """A node's state, to be read before the next call."""
        tree = self._tree
        if node == world:
            return self._roots[world]
        place = world * self._per_world + 1 + node % (self._per_world - 1)
        battle = self._battles[place]
        if self._holds[place] != node:
            parent = self.of(world, tree.parent[node])
            self._holds[place] = NONE
            if parent is not battle:
                battle.copy_from(parent)
            resume = self.chance.state
            self.chance.state = tree.seed[node]
            _step(battle, tree.choices[node])
            self.chance.state = resume
            self._holds[place] = node
        return battle

    def draw(self, world: i64, parent: Battle, choices: i64) -> Battle:
        """What comes of two choices with fresh luck, to be read before the next draw."""
        battle = self._battles[world * self._per_world]
        battle.copy_from(parent)
        _step(battle, choices)
        return battle


def _step(battle: Battle, choices: i64) -> None:
    battle.step(choices >> CHOICE_BITS, choices & (1 << CHOICE_BITS) - 1)


def _recast(battle: Battle, model: Battle) -> bool:
    """Give a battle another's teams, far more quickly than a clone. False if their shapes differ."""
    if (
        battle.rules is not model.rules
        or battle.first.size != model.first.size
        or battle.second.size != model.second.size
    ):
        return False
    for index in range(i64(2)):
        ours, theirs = battle.side(index), model.side(index)
        for slot in range(ours.size):
            ours.team[slot].build = theirs.team[slot].build
            ours.team[slot].copy_from(theirs.team[slot], True)
    battle.copy_from(model)
    return True


def signature(battle: Battle) -> i64:
    """Equal for outcomes that differ only by a small amount of damage, which then share a node."""
    return _mixed(_mixed(_side_signature(battle.first), _side_signature(battle.second)), battle.winner + 2)


def _side_signature(side: Side) -> i64:
    active = side.active
    band = (active.hp * _HP_BANDS + active.max_hp - 1) // active.max_hp
    small = (((side.legal << 6 | side.standing) << 3 | active.slot) << 4 | band) << 3 | active.status
    hidden = active.item.index << 8 | active.status_count & 255
    return _mixed(_mixed(_mixed(small, hidden), active.boosts), active.volatiles ^ active.rare_volatiles)


def _mixed(so_far: i64, value: i64) -> i64:
    return (so_far * _HASH_FACTOR + (value & _HASH_MASK) + (value >> 40) * 8191) & _HASH_MASK
