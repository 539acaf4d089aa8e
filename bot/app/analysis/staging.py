"""From a position written by hand to what its player would observe there."""

from collections.abc import Iterable, Sequence
from math import ceil
from typing import Final

from bot.app.analysis.written import WrittenPokemon, WrittenPosition, WrittenSide
from bot.play.belief.observer import Observation, SideObserver
from bot.play.belief.spectator import observe_staged
from bot.play.tracker.items_abilities import shows_ability, shows_item
from bot.play.tracker.line import Line
from bot.play.tracker.lookup import family
from bot.play.tracker.moves import shows_move
from bot.play.tracker.state import Active
from engine.dex import Dex, load_dex, to_id
from engine.formats import Format, get_format
from engine.sets import HIDDEN_POWER, PokemonSet
from sets_db.errors import SetsError
from sets_db.names import Kind, require_id
from sets_db.priors import load_prior
from sets_db.text import quoted

_EFFECTS: Final = (
    *("aquaring", "confusion", "curse", "focusenergy", "ingrain", "leechseed", "magnetrise"),
    *("saltcure", "substitute", "taunt", "torment", "yawn"),
)
_WEATHERS: Final = {"rain": "raindance", "sun": "sunnyday", "sand": "sandstorm", "snow": "snowscape"}
# By the part of a forme's name that tells of it: the line that announces it.
_EVOLUTIONS: Final = {"-Mega": "-mega", "-Ultra": "-burst"}
_MOST_LAYERS: Final = {"spikes": 3, "toxicspikes": 2}


def stage(position: WrittenPosition, team: Sequence[PokemonSet]) -> Observation:
    """`team` is the player's own sets, or empty to have them guessed. Raises SetsError for a wrong name."""
    format = get_format(position.format)
    team = _playing(format, position.you, team) if team else ()

    def show(view: SideObserver) -> None:
        for side, written in enumerate((position.you, position.foe)):
            _show_side(view, side, written, () if side else team)
        for name in position.field:
            _show_field(view, name)
        _say(view, "turn", str(position.turn))

    return observe_staged(format, show, team)


def _playing(format: Format, written: WrittenSide, team: Sequence[PokemonSet]) -> list[PokemonSet]:
    """The sets of those that take part, with those that are written first."""
    dex, rest, listed = load_dex(format.mod), list(team), []
    for pokemon in written.pokemon:
        kin = family(dex, require_id(format.mod, "species", pokemon.species))
        found = next((it for it in rest if family(dex, it.species) == kin), None)
        if found is None:
            raise SetsError(f"your team has no {quoted(pokemon.species)}")
        rest.remove(found)
        listed.append(found)
    return [*listed, *rest][: written.size or format.picked_size or None]


def _say(view: SideObserver, kind: str, *args: str) -> None:
    view.apply(Line(kind, list(args), {}))


def _show_side(view: SideObserver, side: int, written: WrittenSide, team: Sequence[PokemonSet]) -> None:
    format, player = view.state.format, f"p{side + 1}"
    size = written.size or len(team) or format.picked_size or format.team_size
    size = min(size, format.picked_size or 6)
    if len(written.pokemon) > size:
        raise SetsError(f"{len(written.pokemon)} Pokémon are written for a side of {size}")
    if not written.pokemon[0].hp:
        raise SetsError(f"{quoted(written.pokemon[0].species)} is first, so it is in play and needs some HP")
    if any(it.boosts or it.effects or it.last_move for it in written.pokemon[1:]):
        raise SetsError(
            "only the first Pokémon of a side is in play and can have boosts, effects or a last move"
        )
    if sum(bool(it.tera) for it in written.pokemon) > format.tera:
        raise SetsError(f"more Pokémon of one side are Terastallized than {format.id} allows")
    _say(view, "teamsize", player, str(size))
    # Each is seen once, and the last to come stays in play.
    for place, pokemon in reversed(list(enumerate(written.pokemon))):
        _show_pokemon(view, side, f"{player}a: {place}", pokemon, team[place] if team else None)
    seen = view.state.sides[side]
    seen.gimmick_spent |= written.gimmick_spent
    seen.mega_spent |= written.mega_spent
    seen.z_move_spent |= written.z_move_spent
    for member in seen.team:
        # Its HP is as written, whatever Regenerator would have done.
        member.withdrawn = False
    known = _made_by_moves(view.state.dex, "sideCondition")
    conditions = [_one_of(name, known, "side condition") for name in written.conditions]
    for condition in conditions:
        if conditions.count(condition) > (most := _MOST_LAYERS.get(condition, 1)):
            raise SetsError(f"{condition} is written more than the {most} times that it can be set")
        _say(view, "-sidestart", player, condition)


def _show_pokemon(
    view: SideObserver, side: int, ident: str, written: WrittenPokemon, own: PokemonSet | None
) -> None:
    state = view.state

    def named(kind: Kind, name: str) -> str:
        return require_id(state.format.mod, kind, name)

    forme = state.dex.species(named("species", written.species))
    change = next((kind for mark, kind in _EVOLUTIONS.items() if mark in forme.name), "")
    species = state.dex.species(own.species if own else forme.battle_only) if change else forme
    usual = own or max(load_prior(state.format).sets_for(species.name, False), key=lambda it: it.weight).set
    level = written.level or usual.level
    _say(view, "switch", ident, f"{species.name}, L{level}", "100/100")
    active = state.sides[side].active
    assert active is not None
    # It is what it is written as, and no Illusion.
    active.proven = True
    if change:
        item = next(iter(forme.raw.get("requiredItems", ())), "")
        if own and item and own.item != to_id(item):
            raise SetsError(f"{forme.name} needs {item}, which your {species.name} does not hold")
        _say(view, "detailschange", ident, f"{forme.name}, L{level}")
        _say(view, change, ident, species.name, item)
    active.pokemon.hp, active.pokemon.status = max(1, ceil(written.hp)), written.status
    last_move = [written.last_move] * bool(written.last_move)
    for move in (named("move", name) for name in (*written.moves, *last_move)):
        # A log never tells Hidden Power's type, so that is left to the set.
        move = HIDDEN_POWER if move.startswith(HIDDEN_POWER) else move
        shows_move(state, active, move)
        if last_move:
            active.last_move = active.first_move = move
    if len(active.pokemon.moves) > 4:
        raise SetsError(f"{species.name} has more than four moves, counting its last move")
    if written.ability:
        shows_ability(state, active, named("ability", written.ability))
    if written.item:
        shows_item(state, active, named("item", written.item))
    if written.item is not None:
        active.pokemon.item = written.item and named("item", written.item)
        if own:
            active.pokemon.first_item = own.item
    if written.tera:
        _say(view, "-terastallize", ident, named("type", written.tera).capitalize())
    _show_stay(view, ident, active, written)


def _show_stay(view: SideObserver, ident: str, active: Active, written: WrittenPokemon) -> None:
    # It has been in play for a while, which matters to Fake Out and its like.
    active.moves_attempted = int(bool(written.last_move))
    for stat, stages in written.boosts.items():
        _say(view, "-boost" if stages > 0 else "-unboost", ident, stat, str(abs(stages)))
    for name in written.effects:
        known = [it for it in _EFFECTS if it == "confusion" or it in view.state.dex.all_moves]
        _say(view, "-start", ident, _one_of(name, known, "effect"))
    if not written.hp:
        _say(view, "faint", ident)
    view.settle()


def _show_field(view: SideObserver, name: str) -> None:
    dex = view.state.dex
    weathers = _made_by_moves(dex, "weather")
    others = _made_by_moves(dex, "terrain") | _made_by_moves(dex, "pseudoWeather")
    found = _one_of(_WEATHERS.get(to_id(name), name), weathers | others, "weather, terrain or room")
    _say(view, "-weather" if found in weathers else "-fieldstart", found)


def _made_by_moves(dex: Dex, key: str) -> set[str]:
    return {to_id(move.raw[key]) for move in dex.all_moves.values() if move.raw.get(key)}


def _one_of(name: str, known: Iterable[str], kind: str) -> str:
    if to_id(name) not in known:
        raise SetsError(
            f"unknown {kind} {quoted(name)}; this generation has {', '.join(sorted(known)) or 'none'}"
        )
    return to_id(name)
