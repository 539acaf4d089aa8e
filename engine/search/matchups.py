"""Reading a state into fighters. Their match-ups are measured on first use and then kept."""

from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i64

from engine.chance import Chance
from engine.gen1 import names as gen1
from engine.gen1.stats import derive_modified_stats
from engine.pokemon import Pokemon
from engine.rules.formes import pose_as_mega
from engine.rules.names import Field, Hazard, Timer, Vol
from engine.rules.options import can_mega_evolve
from engine.search.fighter import Blows, Fighter, Matchup
from engine.search.roles import UNIT, UNIT_BITS
from engine.state import Battle, Side
from engine.terms import Stat, Status

_UNMEASURED: Final = Matchup()
_LOCKS: Final[i64] = Vol.CHOICE_LOCK | Vol.ENCORE | Vol.RAMPAGE
_FASTEST: Final = 4095
# A bit of a fighter's key.
_WILL_EVOLVE: Final[i64] = 1 << 60
# What a Pokémon that will copy its foe does to it, and takes from it.
_MIRROR_DAMAGE: Final[i64] = 2 * UNIT // 5


@final
class MatchupTable:
    def __init__(self, battle: Battle) -> None:
        self.is_gen1 = battle.rules.mechanics.rule_set == "gen1"
        self.substitute: i64 = gen1.Vol.SUBSTITUTE if self.is_gen1 else Vol.SUBSTITUTE
        # Volatiles that cost a turn, and those that stay on while damage is measured.
        self.idle: i64 = gen1.Vol.RECHARGE | gen1.Vol.TRAPPED if self.is_gen1 else Vol.RECHARGE
        self._lasting: i64 = (
            gen1.Vol.REFLECT | gen1.Vol.LIGHT_SCREEN if self.is_gen1 else Vol.ABILITY_ACTIVE | Vol.DYNAMAX
        )
        self._has_megas = False
        for place in range(i64(12)):
            side = battle.side(place // 6)
            self._has_megas = self._has_megas or side.team[place % 6 % side.size].build.mega_power != 0
        self._battle = battle
        self._scratch = battle.clone()
        self._scratch.chance = Chance(0)
        self._made = vec[i64]([0, 0])
        # By six times the side plus the slot: the fighter now, and the newest of the list of all.
        self._newest = vec[Fighter]()
        for place in range(i64(12)):
            side = battle.side(place // 6)
            self._newest = append(self._newest, self._make_fighter(side.team[place % 6 % side.size], -1))
        self.fighters = self._newest[:]

    def read(self, battle: Battle) -> None:
        """Bring the fighter of each Pokémon that stands up to date."""
        self._battle = battle
        self._read_side(battle.first)
        self._read_side(battle.second)

    def matchup(self, first: Fighter, second: Fighter) -> Matchup:
        """Side 0's fighter against side 1's."""
        if second.index < len(first.matchups):
            found = first.matchups[second.index]
            if found is not _UNMEASURED:
                return found
        return self._measure(first, second)

    def blows(self, side: i64, user: Fighter, target: Fighter) -> Blows:
        return self.matchup(target, user).second if side else self.matchup(user, target).first

    def margin(self, side: i64, ours: Fighter, theirs: Fighter) -> i64:
        """For the given side: see `Matchup.margin`."""
        if side:
            return -self.matchup(theirs, ours).margin(theirs, ours)
        return self.matchup(ours, theirs).margin(ours, theirs)

    def usable_slots(self, pokemon: Pokemon) -> i64:
        locks = pokemon.volatiles & _LOCKS
        if self.is_gen1 or not locks or pokemon.volatiles & Vol.DYNAMAX:
            return 15
        slot = pokemon.slot_of(pokemon.tag(locks & -locks))
        one: i64 = 1
        return one << slot if slot >= 0 else i64(15)

    def _read_side(self, side: Side) -> None:
        reversed_order = side.battle.field & Field.TRICK_ROOM != 0
        for slot in range(side.size):
            if not side.standing >> slot & 1:
                continue
            pokemon = side.team[slot]
            fighter = self._fighter_of(pokemon, 6 * side.index + slot)
            hp = i64(UNIT) if pokemon.hp == pokemon.max_hp else (pokemon.hp << UNIT_BITS) // pokemon.max_hp
            delay = self._turns_lost(pokemon) if pokemon.status else i64(0)
            shield: i64 = 1 if fighter.disguised else 0
            if pokemon.in_play:
                speed = side.battle.rules.speed(pokemon)
                if fighter.key & _WILL_EVOLVE:
                    speed = speed * fighter.speed_stat // pokemon.stat(Stat.SPE)
                delay += 1 if pokemon.volatiles & self.idle else 0
                shield += 1 if pokemon.volatiles & self.substitute else 0
                fighter.boosts = pokemon.boosts
                fighter.screens = side.timers & (Timer.REFLECT | Timer.LIGHT_SCREEN | Timer.AURORA_VEIL)
            else:
                speed = fighter.plain_speed
                fighter.boosts = fighter.screens = 0
                if side.hazards:
                    hp -= entry_damage(fighter, side.hazards)
                    speed = speed * 2 // 3 if fighter.treads and side.hazards & Hazard.STICKY_WEB else speed
            if speed > _FASTEST:
                speed = _FASTEST
            if reversed_order:
                speed = _FASTEST - speed
            fighter.hp = hp if hp > 0 else i64(1)
            fighter.speed = speed
            fighter.delay = delay
            fighter.shield = shield
            stamp = ((fighter.hp << 12 | speed) << 5 | delay & 31) << 2 | shield
            fighter.stamp = i64(-1) if fighter.boosts | fighter.screens else stamp

    def _turns_lost(self, pokemon: Pokemon) -> i64:
        if pokemon.status == Status.SLEEP and pokemon.status_count > 0:
            return pokemon.status_count if self.is_gen1 else pokemon.status_count - 1
        if pokemon.status == Status.FREEZE:
            return 20 if self.is_gen1 else 3
        return 0

    def _fighter_of(self, pokemon: Pokemon, place: i64) -> Fighter:
        key = self._key(pokemon)
        fighter = self.fighters[place]
        if _fits(fighter, pokemon, key):
            return fighter
        known: Fighter | None = self._newest[place]
        while known is not None and not _fits(known, pokemon, key):
            known = known.earlier
        if known is None:
            known = self._make_fighter(pokemon, key)
            known.earlier = self._newest[place]
            self._newest[place] = known
        self.fighters[place] = known
        return known

    def _key(self, pokemon: Pokemon) -> i64:
        key = (pokemon.item.index << 5 | pokemon.tera) << 3 | pokemon.status
        # A bit for each move with PP left: its byte keeps the top bit, and the product gathers those.
        key = key << 4 | ((pokemon.pp | 0x80808080) - 0x01010101 >> 7 & 0x01010101) * 0x01020408 >> 24 & 15
        if self._has_megas and can_mega_evolve(pokemon):
            key |= _WILL_EVOLVE
        if pokemon.in_play:
            battle = pokemon.battle
            lasting = pokemon.volatiles & self._lasting
            key |= (battle.weather << 3 | battle.terrain) << 24 | lasting % 67 << 30
            if pokemon.types != pokemon.species.types or pokemon.ability is not pokemon.own_ability:
                key |= (pokemon.types ^ pokemon.ability.index << 10) << 37
        return key

    def _make_fighter(self, pokemon: Pokemon, key: i64) -> Fighter:
        side = pokemon.side.index
        self._reset_scratch(False)
        staged = self._stage(side, pokemon.slot)
        self._made[side] += 1
        fighter = Fighter(staged, self._made[side] - 1, key)
        fighter.species = pokemon.species
        return fighter

    def _measure(self, first: Fighter, second: Fighter) -> Matchup:
        battle = self._battle
        # Weather and terrain that will not last count only for a Pokémon that is in play now.
        self._reset_scratch(battle.first.team[first.slot].in_play or battle.second.team[second.slot].in_play)
        ours, theirs = self._stage(0, first.slot), self._stage(1, second.slot)
        matchup = Matchup()
        if first.imposter or second.imposter:
            matchup.first.steady = matchup.second.steady = _MIRROR_DAMAGE
        else:
            matchup.first.measure(first, ours)
            matchup.second.measure(second, theirs)
        while len(first.matchups) <= second.index:
            first.matchups = append(first.matchups, _UNMEASURED)
        first.matchups[second.index] = matchup
        return matchup

    def _reset_scratch(self, keep_weather: bool) -> None:
        scratch = self._scratch
        scratch.copy_from(self._battle)
        scratch.field = 0
        scratch.first.timers = scratch.second.timers = 0
        scratch.first.pending = scratch.second.pending = 0
        if not keep_weather:
            scratch.terrain = 0
            if scratch.weather_turns:
                scratch.weather = scratch.live_weather = 0

    def _stage(self, side: i64, slot: i64) -> Pokemon:
        pokemon = self._scratch.side(side).team[slot]
        # One short of full HP, so that Multiscale does not count for every hit.
        pokemon.hp = pokemon.max_hp - 1 if pokemon.max_hp > 1 else i64(1)
        pokemon.fainted = False
        pokemon.boosts = 0
        pokemon.volatiles &= self._lasting
        self._scratch.rules.stage(pokemon)
        # It is judged as the Mega that it can become at will.
        if self._has_megas and can_mega_evolve(pokemon):
            pose_as_mega(pokemon)
        if self.is_gen1:
            derive_modified_stats(pokemon)
        return pokemon


def _fits(fighter: Fighter, pokemon: Pokemon, key: i64) -> bool:
    return fighter.key == key and fighter.species is pokemon.species and fighter.moves == pokemon.moves


def entry_damage(fighter: Fighter, hazards: i64) -> i64:
    damage = fighter.rock_damage if hazards & (Hazard.STEALTH_ROCK | Hazard.STEELSURGE) else i64(0)
    layers = hazards & Hazard.SPIKES
    if layers and fighter.treads:
        damage += UNIT // 4 if layers == 3 else UNIT // 6 if layers == 2 else UNIT // 8
    return damage
