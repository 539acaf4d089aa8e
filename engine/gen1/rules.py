"""Gen 1 behind the interface that every generation shares."""

from typing import final

from mypy_extensions import i64

from engine.dex import MoveData
from engine.formats import Format
from engine.gen1.damage import ROLLS, crit_odds, holds_harmlessly, is_immune, rolled, unrolled_damage
from engine.gen1.moves import FixedDamage, make_move
from engine.gen1.names import Flag, Vol
from engine.gen1.stats import modified
from engine.gen1.storage import load_side, save_side
from engine.gen1.turn import begin, enter, leave, offer_choices, play
from engine.move import Move, Use
from engine.pokemon import Pokemon
from engine.position import Position
from engine.ruleset import Rules
from engine.state import Battle
from engine.terms import Category, Stat


@final
class Gen1Rules(Rules):
    def __init__(self, format: Format) -> None:
        super().__init__(format)
        # In this order, so that `Index` holds.
        for _, key in sorted([(data.raw["num"], key) for key, data in self.dex.all_moves.items()]):
            self.move(key)

    def new_move(self, data: MoveData) -> Move:
        return make_move(data)

    def start(self, battle: Battle) -> None:
        if self.format.team_preview:
            battle.offer_leads()
        else:
            begin(battle)

    def step(self, battle: Battle, first: i64, second: i64) -> None:
        if battle.turn:
            play(battle, first, second)
        else:
            battle.take_leads(first, second)
            begin(battle)

    def load(self, battle: Battle, position: Position) -> None:
        battle.mid_turn = False
        load_side(battle.first, position.sides[0])
        load_side(battle.second, position.sides[1])
        if battle.turn == 0:
            self.start(battle)
        else:
            offer_choices(battle.first)
            offer_choices(battle.second)

    def save(self, battle: Battle, position: Position) -> None:
        save_side(battle.first, position.sides[0])
        save_side(battle.second, position.sides[1])

    def stage(self, pokemon: Pokemon) -> None:
        if not pokemon.in_play:
            leave(pokemon.side.active)
            pokemon.side.bring_forward(pokemon.slot)
            enter(pokemon)

    def speed(self, pokemon: Pokemon) -> i64:
        return modified(pokemon, Stat.SPE)

    def damage_rolls(
        self, user: Pokemon, move: Move, crit: bool, hit: i64, as_z_move: bool = False
    ) -> list[int]:
        target = user.side.foe.active
        if move.category == Category.STATUS or not (user.in_play and target.in_play):
            return []
        if _is_harmless(_aim(user, move)):
            return [0]
        repeats = user.volatiles & Vol.TRAPPING != 0 and target.volatiles & Vol.TRAPPED != 0
        if move.flags & Flag.FIXED or not move.power or repeats:
            return []
        damage = unrolled_damage(user, target, move, crit)
        return [int(rolled(damage, roll)) for roll in range(ROLLS)]

    def mean_damage(self, user: Pokemon, move: Move, as_z_move: bool = False) -> i64:
        use = _aim(user, move)
        if move.category == Category.STATUS or not (user.in_play and use.target.in_play) or _is_harmless(use):
            return 0
        if isinstance(move, FixedDamage):
            return move.usual_damage(use)
        if not move.power:
            return 0
        # For Slash and its like, a critical hit is the rule.
        damage = unrolled_damage(user, use.target, move, crit_odds(user, move) > 128)
        return rolled(damage, ROLLS // 2) * (move.min_hits if move.min_hits == move.max_hits else i64(3))


def _aim(user: Pokemon, move: Move) -> Use:
    use = user.battle.use
    use.move = move
    use.user = user
    use.target = user.side.foe.active
    return use


def _is_harmless(use: Use) -> bool:
    return (
        is_immune(use.target, use.move) or holds_harmlessly(use.target, use.move) or not use.move.affects(use)
    )
