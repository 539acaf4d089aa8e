"""Both teams and the field, as one side knows them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache

from bot.app.web.display.names import effect_name
from bot.app.web.site import Json
from bot.play.belief.world.counters import possible_turns_left
from bot.play.tracker.lookup import family
from bot.play.tracker.request import Request, TeamMember
from bot.play.tracker.state import BattleState, Effect, Pokemon, Side
from engine.dex import STAT_NAMES, Dex
from engine.formats import Format
from engine.sets import HIDDEN_POWER, PokemonSet, compute_stats

# The tracker keeps the turns left of these in `count`.
_COUNTED_DOWN = ("dynamax", "slowstart")


@dataclass(frozen=True)
class OwnKnowledge:
    """What requests have told one side of its hidden team."""

    request: Request | None
    # While the request is current it outranks the log, which an Illusion fools.
    current: bool
    # As the first request listed it. Showdown reorders a team with every switch.
    first_team: Sequence[TeamMember]


def describe_board(format: Format, state: BattleState, side: int, known: OwnKnowledge) -> Json:
    dex, own, foe = state.dex, state.sides[side], state.sides[1 - side]
    team = known.request.team if known.request else ()
    current = known.current and not (known.request and known.request.team_preview)
    told = [
        _own_member(format, dex, own, member, current) | {"slot": slot}
        for member, slot in zip(team, _slots(team, known.first_team), strict=True)
    ]
    own_seen, foe_seen = ([_seen(format, dex, each, it) for it in each.playing] for each in (own, foe))
    effects = _Effects(
        dex, state.format, {(side, member.nickname): member.item for member in known.first_team}
    )
    field = {state.weather: state.weather_effect, state.terrain: state.terrain_effect, **state.field_effects}
    return {
        "turn": state.turn,
        "field": effects.names(field),
        "turns_left": effects.turns_left(field),
        "own": _side(own, told or own_seen, effects),
        "foe": _side(foe, foe_seen, effects),
    }


@dataclass(frozen=True)
class _Effects:
    dex: Dex
    format: Format
    # By side and nickname: the items that the viewer knows of without the log.
    own_items: Mapping[tuple[int, str], str]

    def names(self, effects: Mapping[str, Effect]) -> list[str]:
        return [name for key, effect in effects.items() if (name := self._name(key, effect))]

    def turns_left(self, effects: Mapping[str, Effect]) -> dict[str, list[int]]:
        """By name. There are two numbers while it depends on an item that has not been shown."""
        named = ((self._name(key, effect), self._turns(key, effect)) for key, effect in effects.items())
        return {name: turns for name, turns in named if name and turns[0] > 0}

    def _name(self, key: str, effect: Effect) -> str:
        name = effect_name(self.dex, effect.name if key == "futuremove" else key)
        return f"{name} \u00d7{effect.count}" if key.endswith("spikes") and effect.count > 1 else name

    def _turns(self, key: str, effect: Effect) -> list[int]:
        if key in _COUNTED_DOWN:
            return [effect.count]
        item, source = effect.source_item, effect.source
        if item is None and source:
            item = self.own_items.get((source.side, source.nickname), source.first_item)
        return possible_turns_left(self.format, key, effect, item)


def _side(side: Side, team: list[Json], effects: _Effects) -> Json:
    active = side.active
    volatiles = active.volatiles if active else {}
    return {
        "team": team,
        "unseen": max(0, side.team_size - len(team)),
        "conditions": effects.names(side.conditions),
        "boosts": {stat: stage for stat, stage in active.boosts.items() if stage} if active else {},
        "effects": effects.names(volatiles),
        "turns_left": effects.turns_left({**side.conditions, **volatiles}),
    }


def _slots(team: Sequence[TeamMember], first_team: Sequence[TeamMember]) -> list[int]:
    """Each member's place in the first request. Namesakes are told apart by their moves."""
    free = dict(enumerate(first_team))
    slots: list[int] = []
    for member in team:
        likeness = {
            slot: (it.nickname == member.nickname, it.moves == member.moves) for slot, it in free.items()
        }
        slots.append(max(likeness, key=likeness.__getitem__, default=len(slots)))
        free.pop(slots[-1], None)
    return slots


def _moves(dex: Dex, keys: Sequence[str], hidden_power_type: str = "") -> list[Json]:
    typed = (key + hidden_power_type if key == HIDDEN_POWER else key for key in keys)
    return [{"name": move.name, "type": move.type} for move in map(dex.move, typed)]


@lru_cache(maxsize=1024)
def _species_facts(dex: Dex, name: str, level: int) -> Json:
    """What anyone knows of a species."""
    species = dex.species(name.removesuffix("-*"))
    slow, fast = ("brave", "timid") if dex.mechanics.has_natures else ("", "")
    most = 32 if dex.mechanics.has_stat_points else 252
    slowest = PokemonSet(species.id, (), level, nature=slow, ivs=(0,) * 6)
    fastest = PokemonSet(species.id, (), level, nature=fast, evs=(most,) * 6)
    return {
        "types": species.types,
        "possible_abilities": [dex.ability_name(ability) for ability in species.abilities],
        "speed_range": [compute_stats(dex, each)[-1] for each in (slowest, fastest)],
    }


def _seen(format: Format, dex: Dex, side: Side, pokemon: Pokemon) -> Json:
    active = side.active if side.active and side.active.pokemon is pokemon else None
    return {
        "species": pokemon.species,
        "nickname": pokemon.nickname,
        "level": pokemon.level,
        **_species_facts(dex, pokemon.species, pokemon.level),
        **({"types": active.types} if active else {}),
        "hp": round(pokemon.hp / (pokemon.max_hp or 1), 3),
        "exact_hp": [pokemon.hp, pokemon.max_hp] if format.exact_hp and pokemon.appeared else None,
        "status": pokemon.status,
        "active": active is not None,
        "terastallized": bool(pokemon.tera_type),
        "tera_type": pokemon.tera_type,
        "item": dex.item_name(pokemon.item or ""),
        "ability": dex.ability_name(pokemon.ability or "") if dex.mechanics.has_abilities else "",
        "moves": _moves(dex, list(pokemon.moves)),
    }


def _own_member(format: Format, dex: Dex, side: Side, member: TeamMember, current: bool) -> Json:
    told = {
        "species": member.species,
        "nickname": member.nickname,
        "level": member.level,
        "hp": round(member.hp / (member.max_hp or 1), 3),
        "exact_hp": [member.hp, member.max_hp],
        "status": member.status,
        "active": member.active and current,
        "terastallized": member.terastallized,
        "item": dex.item_name(member.item),
    }
    known = {
        "tera_type": member.tera_type if format.tera else "",
        "ability": dex.ability_name(member.ability) if dex.mechanics.has_abilities else "",
        "moves": _moves(dex, member.moves, member.hidden_power_type),
        "stats": dict(zip(STAT_NAMES[1:], member.stats[1:], strict=True)),
    }
    kin = family(dex, member.species)
    alike = [it for it in side.team if it.nickname == member.nickname and family(dex, it.species) == kin]
    pokemon = next((each for each in alike if each.appeared), None)
    if pokemon is None:
        return {**_species_facts(dex, member.species, member.level), **told, **known}
    shown = _seen(format, dex, side, pokemon)
    if pokemon.item is None:
        shown["item"] = told["item"]
    return {**shown, **(told if current else {}), **known}
