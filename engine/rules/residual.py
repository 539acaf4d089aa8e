"""The end of a turn: weather, damage over time, healing and countdowns, in Showdown's order."""

from typing import Final

from mypy_extensions import i64

from engine.lines import Line
from engine.narration import Event, report, say
from engine.passive import Passive
from engine.pokemon import Pokemon, volatile_key
from engine.rules.agenda import detail_of, holder_of, kind_of, schedule
from engine.rules.field import clear_terrain, clear_weather, counted_down
from engine.rules.health import heal, heal_part, hurt, hurt_part
from engine.rules.names import Cause, Field, Hideout, Terrain, Timer, Vol, Weather
from engine.rules.reactions import check_win, settle_faints, update
from engine.rules.standing import faster, foe_of, hideout, on_terrain, refresh
from engine.rules.stats import update_speeds
from engine.rules.status import cure
from engine.rules.traits import Ability, Flag, Hook, Item, Mark
from engine.rules.using import start_use
from engine.rules.volatiles import remove_volatile, volatile_for
from engine.state import Battle, Side
from engine.terms import Status, Type, Winner

# Volatiles that neither count down nor act at the end of a turn.
_IDLE: Final[i64] = (
    Vol.CONFUSION | Vol.TRAPPED | Vol.CHOICE_LOCK | Vol.ATTRACT | Vol.CHARGE | Vol.DEFENSE_CURL
    | Vol.DESTINY_BOND | Vol.FLING | Vol.FOCUS_ENERGY | Vol.GASTRO_ACID | Vol.GLAIVE_RUSH | Vol.CHI_STRIKE
    | Vol.GRUDGE | Vol.IMPRISON | Vol.MINIMIZE | Vol.NO_RETREAT | Vol.POWER_TRICK | Vol.SMACK_DOWN
    | Vol.STOCKPILE | Vol.SUBSTITUTE | Vol.TAR_SHOT | Vol.ABILITY_ACTIVE | Vol.TRUANT | Vol.METRONOME
)  # fmt: skip
_SCOURGES: Final[i64] = Timer.WILDFIRE | Timer.VOLCALITH | Timer.VINE_LASH | Timer.CANNONADE

# Kinds of agenda entry.
_COUNTDOWNS: Final = 0
_FUTURE_MOVE: Final = 1
_WISH: Final = 2
_SCOURGE: Final = 3
_GRASS: Final = 4
_STATUS: Final = 5
_VOLATILE: Final = 6
_ABILITY: Final = 7
_ITEM: Final = 8
_WEATHER: Final = 9


def run_residual(battle: Battle) -> None:
    if not (
        battle.weather | battle.primal | battle.terrain | battle.field
        or _is_due(battle.first)
        or _is_due(battle.second)
    ):
        return
    update_speeds(battle)
    battle.agenda_size = 0
    first, second = battle.first.active, battle.second.active
    tie = battle.chance.tie() if first.speed == second.speed else i64(0)
    _schedule_for(first, tie)
    _schedule_for(second, 1 - tie)
    if battle.first.timers or battle.second.timers or battle.field or battle.terrain:
        schedule(battle, battle.rules.ranks.countdowns >> 5 << 20, 0, _COUNTDOWNS, 0)
    if battle.weather | battle.primal:
        schedule(battle, battle.rules.ranks.weather >> 5 << 20, 0, _WEATHER, 0)
    for index in range(battle.agenda_size):
        if _run(battle, battle.agenda[index]) and battle.faints:
            settle_faints(battle)
        if battle.winner != Winner.UNDECIDED:
            return


def _is_due(side: Side) -> bool:
    """Whether anything happens at the end of this turn, or then asks who is faster."""
    pokemon = side.active
    hooks = (pokemon.ability.hooks | pokemon.item.hooks) & (Hook.RESIDUAL | Hook.LULL | Hook.UPDATE)
    volatiles = pokemon.volatiles & ~_IDLE | pokemon.rare_volatiles
    return hooks | volatiles | pokemon.status | side.timers | side.future_turn | side.wish_turn != 0


def _schedule(pokemon: Pokemon, tie: i64, rank: i64, kind: i64, detail: i64) -> None:
    key = rank >> 5 << 20 | (8191 - pokemon.speed) << 6 | (rank & 31) << 1 | tie
    schedule(pokemon.battle, key, pokemon.side.index, kind, detail)


def _schedule_for(pokemon: Pokemon, tie: i64) -> None:
    side, ranks = pokemon.side, pokemon.battle.rules.ranks
    if side.future_turn:
        _schedule(pokemon, tie, ranks.future_move, _FUTURE_MOVE, 0)
    if side.wish_turn:
        _schedule(pokemon, tie, ranks.wish, _WISH, 0)
    if not pokemon.in_play:
        return
    if side.timers & _SCOURGES:
        _schedule(pokemon, tie, 5 * 32 + 1, _SCOURGE, 0)
    if side.battle.terrain == Terrain.GRASSY:
        _schedule(pokemon, tie, 5 * 32 + 2, _GRASS, 0)
    status = pokemon.status
    if status and status != Status.PARALYSIS and status != Status.SLEEP:
        rank = (
            ranks.burn if status == Status.BURN else ranks.freeze if status == Status.FREEZE else ranks.poison
        )
        if rank:
            _schedule(pokemon, tie, rank, _STATUS, status)
    volatiles = pokemon.volatiles & ~_IDLE
    while volatiles:
        bit = volatiles & -volatiles
        volatiles ^= bit
        _schedule(pokemon, tie, volatile_for(pokemon, bit).residual_rank, _VOLATILE, volatile_key(bit))
    volatiles = pokemon.rare_volatiles
    while volatiles:
        bit = volatiles & -volatiles
        volatiles ^= bit
        _schedule(pokemon, tie, volatile_for(pokemon, -bit).residual_rank, _VOLATILE, volatile_key(-bit))
    if pokemon.ability.hooks & (Hook.RESIDUAL | Hook.LULL):
        _schedule_passive(pokemon, tie, pokemon.ability, _ABILITY)
    if pokemon.item.hooks & (Hook.RESIDUAL | Hook.LULL):
        _schedule_passive(pokemon, tie, pokemon.item, _ITEM)


def _schedule_passive(pokemon: Pokemon, tie: i64, passive: Passive, kind: i64) -> None:
    if passive.hooks & Hook.LULL:
        _schedule(pokemon, tie, 29 * 32 + kind, kind, passive.index)
    else:
        _schedule(pokemon, tie, passive.residual_rank, kind, passive.index)


def _run(battle: Battle, entry: i64) -> bool:
    """Whether Showdown looks for faints afterwards, which it does not when an effect merely ends."""
    pokemon, kind = holder_of(battle, entry), kind_of(entry)
    if kind == _COUNTDOWNS:
        return _count_down(battle)
    if kind == _WEATHER:
        return _weather_acts(battle)
    if kind == _FUTURE_MOVE:
        _land_future_move(pokemon)
    elif kind == _WISH:
        _grant_wish(pokemon)
    elif not pokemon.in_play:
        return False
    elif kind >= _ABILITY:
        passive = pokemon.effective_ability if kind == _ABILITY else pokemon.live_item
        if passive.index == detail_of(entry):
            passive.on_residual(pokemon)
            passive.on_lull(pokemon)
    elif kind == _VOLATILE:
        return _tick(pokemon, detail_of(entry))
    elif kind == _STATUS:
        if pokemon.status == detail_of(entry):
            _suffer_status(pokemon)
    elif kind == _SCOURGE:
        _suffer_scourges(pokemon)
    elif on_terrain(pokemon, Terrain.GRASSY):
        heal_part(pokemon, 16, Line.HEALED_BY_TERRAIN)
    return True


def _weather_acts(battle: Battle) -> bool:
    if battle.weather_turns:
        battle.weather_turns -= 1
        if battle.weather_turns == 0:
            clear_weather(battle)
            return False
    if battle.narrated:
        say(battle.first.active, Line.WEATHER_GOES_ON)
    if battle.live_weather:
        pokemon = faster(battle)
        for _round in range(i64(2)):
            pokemon.effective_ability.on_weather(pokemon)
            if pokemon.in_play and _is_buffeted(pokemon):
                hurt_part(pokemon, battle.rules.mechanics.sand_divisor, Line.HURT_BY_WEATHER)
            pokemon = foe_of(pokemon)
    if battle.rules.mechanics.items_act_after_weather:
        update(battle)
    return True


def _is_buffeted(pokemon: Pokemon) -> bool:
    weather = pokemon.battle.live_weather
    if weather != Weather.SAND and weather != Weather.HAIL:
        return False
    place = hideout(pokemon)
    if pokemon.live_item.traits & Item.GOGGLES or place == Hideout.GROUND or place == Hideout.WATER:
        return False
    if weather == Weather.HAIL:
        return not pokemon.has_type(Type.ICE) and not pokemon.effective_ability.traits & Ability.HAIL_PROOF
    hardy = pokemon.type_mask & (1 << Type.ROCK | 1 << Type.GROUND | 1 << Type.STEEL)
    return not hardy and not pokemon.effective_ability.traits & Ability.SAND_PROOF


def _count_down(battle: Battle) -> bool:
    if battle.narrated:
        report(battle.first.active, Event.COUNTDOWN)
    battle.first.timers = counted_down(battle.first.timers)
    battle.second.timers = counted_down(battle.second.timers)
    had_magic_room = battle.field & Field.MAGIC_ROOM != 0
    battle.field = counted_down(battle.field)
    if had_magic_room:
        refresh(battle)
    if battle.terrain:
        battle.terrain_turns -= 1
        if battle.terrain_turns == 0:
            clear_terrain(battle)
    return True


def turn_count(battle: Battle) -> i64:
    """The clock of Wish and Future Sight, which overflows as it does in the games."""
    return on_turn_clock(battle, battle.turn - 1)


def on_turn_clock(battle: Battle, turns: i64) -> i64:
    return turns & 255 if battle.rules.mechanics.turn_clock_overflows else turns


def _grant_wish(pokemon: Pokemon) -> None:
    side = pokemon.side
    if turn_count(side.battle) >= side.wish_turn:
        side.wish_turn = 0
        # Up to gen 4 it keeps no amount.
        heal(pokemon, side.wish_hp or pokemon.base_max_hp >> 1, Line.HEALED_BY_WISH, Cause.WISH)


def _land_future_move(target: Pokemon) -> None:
    side, battle = target.side, target.battle
    if turn_count(battle) < side.future_turn:
        return
    side.future_turn = 0
    if target.in_play:
        _strike_from_afar(target)
    side.future_damage = 0


def _strike_from_afar(target: Pokemon) -> None:
    side, battle = target.side, target.battle
    user = side.foe.team[side.future_user]
    target.volatiles &= ~Vol.ENDURE
    use = start_use(user, battle.rules.moves[side.future_move], Mark.CALLED)
    use.target = target
    use.flags = Flag.FUTURE
    use.note = 1
    say(target, Line.FUTURE_LANDS)
    if target.volatiles & Vol.PROTECT and battle.rules.moves[target.tag(Vol.PROTECT)].id in (
        "protect",
        "detect",
    ):
        target.volatiles &= ~Vol.PROTECT
    battle.rules.land_future_move(use)
    battle.moving = False
    check_win(battle, Winner.TIE)


def _tick(pokemon: Pokemon, key: i64) -> bool:
    volatile = pokemon.battle.rules.volatiles[key]
    bit = volatile.bit
    if not pokemon.has(bit):
        return False
    turns = pokemon.turns(bit)
    if turns:
        pokemon.set_turns(bit, turns - 1)
        if turns == 1:
            remove_volatile(pokemon, bit)
            return False
    volatile.on_residual(pokemon)
    return True


def _suffer_status(pokemon: Pokemon) -> None:
    if pokemon.status == Status.FREEZE:
        # Only gen 2 gives freezing a rank.
        if pokemon.battle.chance.odds(25, 256):
            cure(pokemon)
    elif pokemon.status == Status.BURN:
        hurt(
            pokemon,
            pokemon.base_max_hp // pokemon.battle.rules.mechanics.burn_divisor,
            Line.HURT_BY_STATUS,
            Cause.BURN,
        )
    elif pokemon.status == Status.POISON:
        hurt(pokemon, pokemon.base_max_hp >> 3, Line.HURT_BY_STATUS, Cause.POISON)
    else:
        if pokemon.status_count < 15:
            pokemon.status_count += 1
        hurt(
            pokemon,
            max(pokemon.base_max_hp >> 4, 1) * pokemon.status_count,
            Line.HURT_BY_STATUS,
            Cause.POISON,
        )


def _suffer_scourges(pokemon: Pokemon) -> None:
    _suffer_scourge(pokemon, Timer.WILDFIRE, Type.FIRE, Line.HURT_BY_WILDFIRE)
    _suffer_scourge(pokemon, Timer.VOLCALITH, Type.ROCK, Line.HURT_BY_VOLCALITH)
    _suffer_scourge(pokemon, Timer.VINE_LASH, Type.GRASS, Line.HURT_BY_VINE_LASH)
    _suffer_scourge(pokemon, Timer.CANNONADE, Type.WATER, Line.HURT_BY_CANNONADE)


def _suffer_scourge(pokemon: Pokemon, timer: i64, spared: i64, line: str) -> None:
    if pokemon.side.timers & timer and not pokemon.has_type(spared):
        hurt_part(pokemon, 6, line)
