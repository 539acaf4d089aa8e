"""The natures, EVs and IVs that a player would give a set."""

from collections import defaultdict
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Final

from engine.dex import Dex, MoveData
from engine.sets import PokemonSet, compute_stats
from sets_db.hidden_power import with_fitting_ivs
from sets_db.ids import ids
from sets_db.megas import filed_species

HP, ATK, DEF, SPA, SPD, SPE = range(6)
FULL_EVS: Final = (252,) * 6
FULL_DVS: Final = (30,) * 6

# Attacks that players pick for their effect, or whose damage does not come from the user's attacking stat.
UTILITY_ATTACKS: Final = ids(
    "uturn voltswitch flipturn knockoff rapidspin mortalspin nuzzle fakeout foulplay bodypress dragontail "
    "circlethrow clearsmog saltcure scald whirlpool infestation firespin terablast"
)
CHOICE_ITEMS: Final = ids("choiceband choicespecs choicescarf")
OFFENSIVE_ITEMS: Final = CHOICE_ITEMS | ids(
    "lifeorb focussash boosterenergy expertbelt loadeddice powerherb whiteherb throatspray "
    "weaknesspolicy flameorb"
)
_DEFENSIVE_ITEMS: Final = frozenset(("rockyhelmet", "eviolite", "blacksludge", "leftovers"))
# Up to this level a point of a stat takes so many EVs that players count them out.
_LOW_LEVEL: Final = 10
_EV_LIMIT: Final = 510
# A stat point is worth this many EVs.
_EVS_A_POINT: Final = 8
_MAROWAKS_MOST_TRAINING: Final = 90
# The data gives these no power, since it follows from happiness.
_BY_HAPPINESS: Final = {"return": 102, "frustration": 102}
WANTS_SLOW: Final = frozenset(("trickroom", "gyroball"))


@dataclass(frozen=True)
class Spread:
    nature: str
    evs: tuple[int, ...]

    def __str__(self) -> str:
        return f"{self.nature}:{'/'.join(map(str, self.evs))}"


@lru_cache(maxsize=4096)
def parse_spread(text: str) -> Spread:
    nature, _, evs = text.partition(":")
    return Spread(nature, tuple(map(int, evs.split("/"))))


def generated_build(dex: Dex) -> tuple[tuple[int, ...], tuple[int, ...]]:
    """The EVs and IVs that the random-battle generator starts from."""
    if dex.mechanics.has_dvs:
        return (255,) * 6, FULL_DVS
    return (11 if dex.mechanics.has_stat_points else 85,) * 6, (31,) * 6


def as_evs(dex: Dex, spread: Spread) -> tuple[int, ...]:
    """On the scale of EVs, where a spread is in stat points."""
    return tuple(_EVS_A_POINT * it for it in spread.evs) if dex.mechanics.has_stat_points else spread.evs


def usual_power(move: MoveData) -> int:
    return move.power or _BY_HAPPINESS.get(move.id, 0)


def uses_own_stat(move: MoveData) -> bool:
    return usual_power(move) > 0 and move.id not in ("foulplay", "bodypress")


def main_attacks(dex: Dex, moves: tuple[str, ...]) -> tuple[int, int]:
    """How many physical and how many special moves are there for their damage."""
    kinds = [
        dex.move(move).category
        for move in moves
        if usual_power(dex.move(move)) and move not in UTILITY_ATTACKS
    ]
    return kinds.count("Physical"), kinds.count("Special")


def raises(move: MoveData) -> set[str]:
    """The stats that a set-up move raises."""
    if move.id in ("bellydrum", "tidyup", "curse"):
        return {"atk"}
    boosts = move.raw.get("boosts", {}) if move.target == "self" else {}
    return {stat for stat, stages in boosts.items() if stages > 0}


def is_recovery(move: MoveData) -> bool:
    return move.category == "Status" and "heal" in move.flags and move.id not in ("healingwish", "lunardance")


def with_spread(dex: Dex, pokemon: PokemonSet, spread: Spread) -> PokemonSet:
    """Apply a spread, with the IVs that go with it: none in an unused Attack, or in unwanted Speed."""
    if dex.mechanics.has_dvs:
        trained = replace(pokemon, nature="", evs=FULL_EVS, ivs=FULL_DVS)
        return without_overflow(with_fitting_ivs(dex.mechanics, trained))
    if dex.mechanics.has_stat_points:
        return replace(pokemon, nature=spread.nature, evs=spread.evs, ivs=(31,) * 6)
    moves = [dex.move(move) for move in pokemon.moves]
    ivs = [31] * 6
    if not spread.evs[ATK] and not any(move.category == "Physical" and uses_own_stat(move) for move in moves):
        ivs[ATK] = 0 if dex.all_natures.get(spread.nature, {}).get("minus") == "atk" else 31
    if not spread.evs[SPE] and dex.all_natures.get(spread.nature, {}).get("minus") == "spe":
        ivs[SPE] = 0
    built = replace(pokemon, nature=spread.nature, evs=spread.evs, ivs=tuple(ivs))
    return with_fitting_ivs(dex.mechanics, built)


def without_overflow(pokemon: PokemonSet) -> PokemonSet:
    """Where there are DVs, the server holds Marowak's Attack to 255, as four times more would wrap round."""
    is_at_risk = (pokemon.species, pokemon.item, pokemon.level) == ("marowak", "thickclub", 100)
    if not is_at_risk or "swordsdance" not in pokemon.moves:
        return pokemon
    evs = list(pokemon.evs)
    evs[ATK] -= 4 * max(0, pokemon.ivs[ATK] + evs[ATK] // 4 - _MAROWAKS_MOST_TRAINING)
    return replace(pokemon, evs=tuple(evs))


def _maxed(nature: str, first: int, second: int) -> Spread:
    evs = [0] * 6
    evs[first] = evs[second] = 252
    evs[next(stat for stat in (SPD, DEF) if not evs[stat])] = 4
    return Spread(nature, tuple(evs))


def _in_points(spread: Spread) -> Spread:
    """Of the 66 points, the two stats that are trained in full take 32 each."""
    return Spread(spread.nature, tuple({252: 32, 4: 2, 0: 0}[ev] for ev in spread.evs))


def likely_spreads(dex: Dex, pokemon: PokemonSet) -> dict[Spread, float]:
    """The usual all-in spreads, weighted by how well each suits the species, moves and item."""
    if dex.mechanics.has_dvs:
        return {Spread("", FULL_EVS): 1.0}
    base = dex.species(filed_species(dex, pokemon.species, pokemon.item)).base_stats
    moves = [dex.move(move) for move in pokemon.moves]
    physical, special = main_attacks(dex, pokemon.moves)
    is_physical = (physical, base[ATK]) > (special, base[SPA])
    attack = ATK if is_physical else SPA
    quick, strong, slow = ("jolly", "adamant", "brave") if is_physical else ("timid", "modest", "quiet")
    firm, calm = ("impish", "careful") if is_physical else ("bold", "calm")
    if physical and special:
        quick = "naive"

    # The odds that it is built to attack rather than to last.
    odds = (base[attack] / ((base[HP] + max(base[DEF], base[SPD])) / 2)) ** 3
    odds *= 2.0 ** (physical + special - 2)
    odds *= 12 if pokemon.item in OFFENSIVE_ITEMS else 0.4 if pokemon.item in _DEFENSIVE_ITEMS else 1
    odds *= 0.35 if any(map(is_recovery, moves)) else 1.5
    odds *= 3 if any(raises(move) & {"atk", "spa", "spe"} for move in moves) else 1
    offence = odds / (1 + odds)

    needs_speed = pokemon.item == "choicescarf" or any("spe" in raises(move) for move in moves)
    fast = 0.95 if needs_speed else min(0.95, max(0.1, (base[SPE] - 35) / 60))
    top_speed = min(0.85, max(0.3, (base[SPE] - 45) / 75))
    if WANTS_SLOW.intersection(pokemon.moves):
        fast, strong = 0.0, slow
    sturdy = (1 - offence) * (1 - 0.3 * fast)
    physical_wall = 0.1 if pokemon.item == "assaultvest" else 0.9 if pokemon.item == "rockyhelmet" else 0.55
    weights = {
        _maxed(quick, attack, SPE): offence * fast * top_speed,
        _maxed(strong, attack, SPE): offence * fast * (1 - top_speed),
        _maxed(strong, HP, attack): offence * (1 - fast),
        _maxed(quick, HP, SPE): (1 - offence) * 0.3 * fast,
        _maxed(firm, HP, DEF): sturdy * physical_wall,
        _maxed(calm, HP, SPD): sturdy * (1 - physical_wall),
    }
    likely = {spread: weight for spread, weight in weights.items() if weight >= 0.04}
    if dex.mechanics.has_stat_points:
        return {_in_points(spread): weight for spread, weight in likely.items()}
    if pokemon.level > _LOW_LEVEL:
        return likely
    counted: dict[Spread, float] = defaultdict(float)
    for spread, weight in likely.items():
        counted[_counted_out(dex, pokemon.species, pokemon.level, spread)] += weight
    return counted


@lru_cache(maxsize=4096)
def _counted_out(dex: Dex, species: str, level: int, spread: Spread) -> Spread:
    """The same stats from the fewest EVs, with what is saved spent on the cheapest points of bulk."""
    steps = _ev_steps(dex, species, level)
    evs = [max(step for step in steps[stat] if step <= spread.evs[stat]) for stat in range(6)]
    while offers := [
        (step - evs[stat], stat)
        for stat in (DEF, SPD, HP)
        for step in steps[stat]
        if 0 < step - evs[stat] <= _EV_LIMIT - sum(evs)
    ]:
        cost, stat = min(offers)
        evs[stat] += cost
    return Spread(spread.nature, tuple(evs))


@lru_cache(maxsize=512)
def _ev_steps(dex: Dex, species: str, level: int) -> list[list[int]]:
    """For each stat, the fewest EVs that reach each of its values."""
    fewest: list[dict[int, int]] = [{} for _ in range(6)]
    for evs in range(0, 256, 4):
        for stat, value in enumerate(compute_stats(dex, PokemonSet(species, (), level, evs=(evs,) * 6))):
            fewest[stat].setdefault(value, evs)
    return [list(found.values()) for found in fewest]
