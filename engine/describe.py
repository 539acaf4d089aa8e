"""A battle as a position: the reverse of `engine.build.build_battle`."""

from mypy_extensions import i64

from engine.pokemon import Past, Pokemon
from engine.position import ActiveState, Effect, PokemonState, Position, SideState, Transformation
from engine.state import Battle, Side
from engine.terms import BOOST_NAMES, STATUS_NAMES, TYPE_NAMES, Outcome, Power, Status, type_names


def describe(battle: Battle) -> Position:
    rules = battle.rules
    position = Position(rules.format.id, [_side(battle.first), _side(battle.second)], battle.turn)
    position.mid_turn = battle.mid_turn
    position.last_move = rules.moves[battle.last_move].id
    position.last_damage = battle.last_damage
    rules.save(battle, position)
    return position


def unpack_stats(hp: i64, packed: i64) -> tuple[int, ...]:
    """In the order of `STAT_NAMES`."""
    return (int(hp), *[int(packed) >> 12 * stat & 4095 for stat in range(5)])


def _side(side: Side) -> SideState:
    state = SideState([_pokemon(side.at(position)) for position in range(side.size)])
    if side.active.in_play:
        state.active = _active(side.active)
    state.gimmick_spent = side.gimmick_spent
    state.mega_spent = bool(side.powers_spent & Power.MEGA)
    state.burst_spent = bool(side.powers_spent & Power.BURST)
    state.z_move_spent = bool(side.powers_spent & Power.Z_MOVE)
    state.total_fainted = side.total_fainted
    state.must_switch = side.must_switch
    state.switch_move = side.battle.rules.moves[side.switch_move].id if side.must_switch else ""
    return state


def _pokemon(pokemon: Pokemon) -> PokemonState:
    state = PokemonState(pokemon.build.set, pokemon.own_species.id, pokemon.hp)
    state.status = STATUS_NAMES[pokemon.status]
    if pokemon.status in (Status.SLEEP, Status.TOXIC) or (
        pokemon.status == Status.FREEZE and pokemon.battle.rules.mechanics.freeze_count
    ):
        state.status_count = pokemon.status_count
    state.sleep_refund = pokemon.sleep_refund if pokemon.status == Status.SLEEP else i64(0)
    state.item_knocked_off = bool(pokemon.past & Past.KNOCKED_OFF)
    state.slept_by_choice = pokemon.status == Status.SLEEP and bool(pokemon.past & Past.SLEPT_BY_CHOICE)
    state.item = pokemon.item.id
    state.last_item = pokemon.battle.rules.passives[pokemon.last_item].id
    state.ate_berry = bool(pokemon.past & Past.ATE_BERRY)
    own_moves, own_pp = int(pokemon.own_moves), int(pokemon.own_pp())
    state.pp = tuple([own_pp >> 8 * slot & 255 for slot in range(4) if own_moves >> 12 * slot])
    state.terastallized = bool(pokemon.tera)
    spent = int(pokemon.stellar_spent)
    state.stellar_spent = tuple([name for kind, name in enumerate(TYPE_NAMES) if spent >> kind & 1])
    state.times_attacked = pokemon.times_attacked
    state.ability_spent = bool(pokemon.past & Past.ABILITY_SPENT)
    return state


def _active(pokemon: Pokemon) -> ActiveState:
    state = ActiveState()
    state.boosts = {name: pokemon.stage(stat) for stat, name in enumerate(BOOST_NAMES) if pokemon.stage(stat)}
    state.species = pokemon.species.id
    state.types = type_names(pokemon.types)
    state.added_type = TYPE_NAMES[pokemon.added_type]
    state.ability = pokemon.ability.id
    slots = list(range(int(pokemon.move_count())))
    if pokemon.transformed:
        moves = tuple([pokemon.move(slot).id for slot in slots])
        pp = tuple([int(pokemon.pp_in(slot)) for slot in slots])
        state.transformation = Transformation(unpack_stats(0, pokemon.stats), moves, pp)
    else:
        for slot in slots:
            if pokemon.borrowed >> 8 * slot & 1:
                state.volatiles["mimic"] = Effect(0, pokemon.pp_in(slot), pokemon.move(slot).id)
    if pokemon.illusion >= 0:
        state.illusion = pokemon.side.position_of(pokemon.illusion)
    state.last_move = pokemon.battle.rules.moves[pokemon.last_move].id
    state.last_move_failed = pokemon.last_outcome == Outcome.FAILED
    state.turns_active = pokemon.turns_active
    state.moves_attempted = pokemon.moves_attempted
    if pokemon.stats != pokemon.build.stats(pokemon.species) and not pokemon.transformed:
        state.stats = unpack_stats(0, pokemon.stats)
    if pokemon.modified_stats:
        state.modified_stats = unpack_stats(0, pokemon.modified_stats)
    return state
