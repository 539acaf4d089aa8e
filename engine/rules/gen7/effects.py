"""The moves and abilities that differ in gen 7."""

from typing import final

from mypy_extensions import i64

from engine.lines import Line
from engine.move import Move, Use
from engine.narration import say
from engine.passive import Passive
from engine.pokemon import Pokemon
from engine.rules.abilities.resilience import Oblivious, OwnTempo, Scrappy, Undaunted
from engine.rules.abilities.retaliation import BoostWhenHit
from engine.rules.abilities.shapes import Disguise
from engine.rules.abilities.tempo import SlowStart
from engine.rules.abilities.upkeep import Moody
from engine.rules.damage import aura_factor
from engine.rules.health import refuse
from engine.rules.moves.field_effects import Defog, PerishSong
from engine.rules.moves.protection import Protect
from engine.rules.moves.timing import NeverStarts
from engine.rules.names import Rare, Vol
from engine.rules.stats import scaled
from engine.rules.status import cure
from engine.rules.traits import MoveTrait
from engine.rules.volatiles import add_volatile
from engine.terms import Boost, Category, Outcome, Type


@final
class SureToxic(Move):
    def try_use(self, use: Use) -> i64:
        if use.user.has_type(Type.POISON):
            add_volatile(use.user, Rare.SURE_TOXIC, use.user)
        return Outcome.DONE


@final
class SongForAll(PerishSong):
    """Soundproof keeps it from the singer too."""

    def reception(self, use: Use, pokemon: Pokemon) -> i64:
        if pokemon is use.user and pokemon.effective_ability.id == "soundproof":
            say(pokemon, Line.IMMUNE_BY_ABILITY)
            return Outcome.STOPPED
        return super().reception(use, pokemon)


@final
class BellForAll(Move):
    def on_hit(self, use: Use) -> i64:
        user, cured = use.user, False
        say(user, Line.MOVE_ACTS)
        for position in range(user.side.size):
            member = user.side.at(position)
            if member.effective_ability.id == "soundproof":
                say(member, Line.IMMUNE_BY_ABILITY)
            else:
                cured = cure(member) or cured
        return i64(Outcome.DONE) if cured else refuse(user, Line.FAILS)


@final
class FreeDisguise(Disguise):
    def pay(self, holder: Pokemon) -> None:
        """Breaking costs no HP."""


@final
class ListedSlowStart(SlowStart):
    """It goes by a move's listed category, which is physical for every Z-Move of a type."""

    def attack_factor(self, holder: Pokemon, use: Use) -> i64:
        return 2048 if holder.ability_state and use.move.category == Category.PHYSICAL else 4096


@final
class LateTechnician(Passive):
    """It looks at the power after an aura has changed it."""

    def power_factor(self, holder: Pokemon, use: Use, power: i64) -> i64:
        return 6144 if scaled(power, aura_factor(use)) <= 60 else 4096


def gen7_moves() -> dict[str, Move]:
    return {
        "defog": Defog(False),
        "healbell": BellForAll(),
        "kingsshield": Protect(MoveTrait.LETS_STATUS_BY, drops=-2 * Boost.ATK),
        "perishsong": SongForAll(),
        "teleport": NeverStarts(),
        "toxic": SureToxic(),
    }


def gen7_abilities() -> dict[str, Passive]:
    return {
        "disguise": FreeDisguise(),
        "innerfocus": Undaunted(Vol.FLINCH, False),
        "moody": Moody(7),
        "oblivious": Oblivious(Vol.ATTRACT, False),
        "owntempo": OwnTempo(Vol.CONFUSION, False),
        "rattled": BoostWhenHit(1 << Type.DARK | 1 << Type.BUG | 1 << Type.GHOST, Boost.SPE),
        "scrappy": Scrappy(0, False),
        "slowstart": ListedSlowStart(),
        "technician": LateTechnician(),
    }
