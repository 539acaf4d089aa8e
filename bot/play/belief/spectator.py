"""A finished game as one of its players saw it, from a log that has no requests."""

import random
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from bot.play.belief.implications import stats_of
from bot.play.belief.observer import Observation, SideObserver, apply_leniently
from bot.play.belief.posterior import Context
from bot.play.belief.tolerance import tolerance_for
from bot.play.belief.world import translate
from bot.play.belief.world.assumptions import Assumptions
from bot.play.tracker.line import Line
from bot.play.tracker.own import OwnTeam
from bot.play.tracker.request import MoveSlot, Request, TeamMember
from bot.play.tracker.state import MOST_POKEMON, Pokemon, Side
from bot.play.tracker.tracker import read_line
from engine.build import build_battle
from engine.chance import Chance
from engine.dex import Dex, load_dex
from engine.formats import Format
from engine.position import ActiveState, PokemonState, Position, SideState
from engine.protocol.menu import offer
from engine.sets import HIDDEN_POWER, PokemonSet
from sets_db.priors import Prior, load_prior

_GAME_ID = "replay"
_LOCKS = ("twoturnmove", "lockedmove", "rage")
_RESTRICTIONS = ("encore", "choicelock", "gorillatactics")


def spectate(
    format: Format,
    lines: Sequence[str],
    side: int,
    *,
    final: bool = False,
    team: Sequence[PokemonSet] | None = None,
) -> Iterator[Observation]:
    """An observation at team preview and at the start of each turn, and with `final` one at the end.

    `team` is the player's whole team, with any picks first. Without it, their sets are guessed from the whole
    game, since they knew them. Nothing about the foe is.
    """
    prior = load_prior(format)
    context = Context(load_dex(format.mod), format, tolerance_for(format, own_sets_known=False))
    parsed = [line for text in lines if (line := read_line(text) or _preview_line(text))]

    def show(view: SideObserver) -> None:
        for line in parsed:
            apply_leniently(view, line)

    own = OwnTeam(context.dex, team or _guess_team(SideObserver(context, prior, 1 - side, None), prior, show))
    own.assume_given(format)
    view = SideObserver(context, prior, side, own)
    for line in parsed:
        apply_leniently(view, line)
        playing = line.kind == "turn" and len(view.state.in_play()) == 2
        if playing or (line.kind == "teampreview" and all(it.team for it in view.state.sides)):
            view.settle()
            yield view.observation(_GAME_ID, _make_request(view, own), own)
    if final:
        view.settle()
        yield view.observation(_GAME_ID, Request(None, side, (), wait=True), own)


def observe_staged(
    format: Format, show: Callable[[SideObserver], None], team: Sequence[PokemonSet]
) -> Observation:
    """Side 0's view of a position with no history, which `show` sets up. Its silences are no evidence."""
    prior = load_prior(format)
    # HP is written in percent, even where a game would show it exactly.
    context = Context(
        load_dex(format.mod), replace(format, exact_hp=False), tolerance_for(format, own_sets_known=False)
    )
    own = OwnTeam(
        context.dex, team or _guess_team(SideObserver(context, prior, 1, None, infer=False), prior, show)
    )
    own.assume_given(format)
    view = SideObserver(context, prior, 0, own, infer=False)
    show(view)
    view.settle()
    return view.observation(_GAME_ID, _make_request(view, own), own)


def _preview_line(text: str) -> Line | None:
    return Line("teampreview", [], {}) if text.startswith("|teampreview") else None


def _guess_team(view: SideObserver, prior: Prior, show: Callable[[SideObserver], None]) -> list[PokemonSet]:
    """The likeliest sets, as the other player would put them once all has been shown. Picks come first."""
    context, side = view.context, 1 - view.side
    show(view)
    view.settle()
    seen = sorted(
        view.state.sides[side].team, key=lambda it: bool(context.format.picked_size) and not it.picked
    )
    team = [replace(view.foes.overall(it).likeliest, gender=it.gender) for it in seen]
    missing = max(0, view.state.sides[side].team_size - len(team))
    for name in prior.sample_teammates([it.first_species for it in seen], missing, random.Random(0)):
        team.append(max(prior.sets_for(name, False), key=lambda entry: entry.weight).set)
    return team


def _make_request(view: SideObserver, own: OwnTeam) -> Request:
    state, format, dex = view.state, view.context.format, view.context.dex
    side = state.sides[view.side]
    own.deal_given(state, view.side)
    active = side.active
    own.order = _own_order(side)

    def set_of(pokemon: Pokemon) -> PokemonSet:
        return own.set_of(pokemon) if pokemon.side == view.side else view.foes.posterior(pokemon).likeliest

    built = translate.side(Assumptions(state, set_of), view.side, own.order)
    members = tuple(
        _member(dex, pokemon, it, active is not None and place == 0)
        for place, (pokemon, it) in enumerate(zip(own.order, built.team, strict=True))
    )
    if active is None:
        return Request(None, view.side, members, team_preview=True, picked_size=format.picked_size)
    volatiles, moves = built.active.volatiles, _move_slots(dex, built)
    free = moves[0].pp is not None
    locked = any(name in volatiles for name in (*_LOCKS, "mustrecharge"))
    bound = not dex.mechanics.binding_stops_moves and any(
        name in volatiles for name in ("trapped", "partiallytrapped", "noretreat")
    )
    powers = _powers(format, built) if free else {}
    # Whoever holds a Z-Crystal or its own Mega Stone can neither Terastallize nor Dynamax.
    is_barred = bool(powers) and not powers.keys() & {"canTerastallize", "canDynamax"}
    has_gimmick = free and not side.gimmick_spent and not is_barred
    z_moves = dict(enumerate(powers.get("canZMove", ())))
    return Request(
        None,
        view.side,
        members,
        moves=tuple(
            replace(it, z_move=z_moves[slot]["move"]) if z_moves.get(slot) else it
            for slot, it in enumerate(moves)
        ),
        trapped=locked or (bound and "Ghost" not in active.current_types),
        can_tera=built.team[0].set.tera_type if format.tera and has_gimmick else "",
        can_dynamax=format.dynamax and has_gimmick,
        dynamaxed="dynamax" in volatiles,
        can_mega="canMegaEvo" in powers,
        can_ultra_burst="canUltraBurst" in powers,
    )


def _powers(format: Format, side: SideState) -> dict[str, Any]:
    """What a request would offer the Pokémon in play, where a Mega Stone or a Z-Crystal may matter."""
    item = load_dex(format.mod).all_items.get(side.team[0].set.item, {})
    if not (format.mega_by_move or "megaStone" in item or "zMove" in item):
        return {}
    # Nothing that the foe does bears on these offers.
    active = ActiveState(species=side.active.species, transformation=side.active.transformation)
    alone = replace(side, team=side.team[:1], active=active, conditions={})
    return offer(build_battle(Position(format.id, [alone, alone]), Chance(0)).first.active)


def _own_order(side: Side) -> list[Pokemon]:
    """The Pokémon in play and then its teammates, as many as take part and as the engine has room for."""
    in_play = side.active.pokemon if side.active else None
    by_claim = sorted(
        side.team,
        key=lambda it: (
            it is not in_play,
            it.fainted and side.team_size > MOST_POKEMON,
            not it.picked,
            it.set_index or 0,
        ),
    )
    return sorted(by_claim[: min(side.team_size, MOST_POKEMON)], key=lambda it: (it is not in_play, it.place))


def _member(dex: Dex, pokemon: Pokemon, built: PokemonState, active: bool) -> TeamMember:
    guess = built.set
    stats = stats_of(dex, guess, built.species or "")
    return TeamMember(
        nickname=pokemon.nickname or pokemon.species,
        species=pokemon.species,
        level=guess.level,
        gender=guess.gender,
        hp=stats[0] if built.hp is None else built.hp,
        max_hp=max(stats[0], built.hp or 0),
        status=built.status,
        active=active,
        stats=stats,
        moves=guess.moves,
        base_ability=guess.ability,
        ability=guess.ability,
        item=guess.item if built.item is None else built.item,
        tera_type=guess.tera_type,
        terastallized=built.terastallized,
        reviving=False,
        hidden_power_type=guess.hidden_power_type,
        happiness=guess.happiness,
    )


def _move_slots(dex: Dex, side: SideState) -> tuple[MoveSlot, ...]:
    member, volatiles, copied = side.team[0], side.active.volatiles, side.active.transformation
    if "mustrecharge" in volatiles:
        return (MoveSlot("recharge", "Recharge", None, False, False),)
    for name in _LOCKS:
        if name in volatiles:
            move = dex.move(volatiles[name].name)
            return (MoveSlot(move.id, move.name, None, False, False),)
    ids, pp = (copied.moves, copied.pp) if copied else (member.set.moves, member.pp)
    only = [
        volatiles[name].name for name in _RESTRICTIONS if name in volatiles and "dynamax" not in volatiles
    ]
    item = member.set.item if member.item is None else member.item
    attacks_only = "taunt" in volatiles or item == "assaultvest"
    slots = []
    for place, move in enumerate(map(dex.move, ids)):
        left = move.max_pp if pp is None else pp[place]
        barred = not left or (attacks_only and move.category == "Status")
        disabled = "disable" in volatiles and volatiles["disable"].name == move.id
        name = (
            f"{move.name} {member.set.hidden_power_type}".rstrip() if move.id == HIDDEN_POWER else move.name
        )
        slots.append(
            MoveSlot(move.id, name, left, barred or disabled or any(it != move.id for it in only), not barred)
        )
    if all(slot.disabled for slot in slots):
        return (MoveSlot("struggle", "Struggle", None, False, False),)
    return tuple(slots)
