"""Which player a review is for, and what is known of that player's own team."""

from collections.abc import Sequence
from dataclasses import replace

from bot.app.review.illusion import unmask
from bot.app.review.replay import Replay, ReplayError
from bot.lab.research.teams import TeamSource
from bot.play.belief.observer import apply_leniently
from bot.play.tracker.lookup import family
from bot.play.tracker.request import Choice, Request
from bot.play.tracker.state import Pokemon
from bot.play.tracker.tracker import Tracker, read_line
from engine.choices import GIMMICK, MEGA, SWITCH
from engine.dex import Dex, load_dex, to_id
from engine.formats import Format
from engine.probe.passives import with_starting_moves
from engine.sets import PokemonSet
from sets_db.errors import SetsError
from sets_db.teams import Team, parse_teams
from sets_db.teams.files import sift_teams
from sets_db.text import quoted

# The fields of a Mega Stone and of a Z-Crystal.
_POWERS = ("megaStone", "zMove")


def own_teams(source: TeamSource, format: Format) -> list[Team]:
    """From a paste or a file. A player may write down even a team that was dealt."""
    if source is None:
        return []
    try:
        if isinstance(source, str):
            return parse_teams(source, format, "your team")
        teams, faults = sift_teams(source.expanduser(), format)
    except SetsError as error:
        raise ReplayError(str(error)) from None
    if not teams:
        raise ReplayError(faults[0] if faults else f"{source} holds no {format.id} team")
    return teams


def take_side(replay: Replay, name: str | None, teams: Sequence[Team] = ()) -> tuple[Replay, int]:
    """`name` is p1, p2 or a player's name. Without one, it is the first side that one of `teams` fits."""
    sides = (0, 1) if name is None else (_side_named(replay, name),)
    if not teams:
        return replay, sides[0]
    misfits = []
    for side in sides:
        for team in teams:
            faults = _misfits(replay, side, team.sets)
            if not faults:
                sets = _picks_first(replay, side, team.sets)
                first, second = (sets if it == side else replay.teams[it] for it in (0, 1))
                return replace(replay, teams=(first, second)), side
            misfits.append((len(faults), f"{replay.players[side]} {faults[0]}"))
    raise ReplayError(f"the team is not the one that was played: {min(misfits)[1]}")


def _picks_first(replay: Replay, side: int, team: Sequence[PokemonSet]) -> tuple[PokemonSet, ...]:
    dex = load_dex(replay.format.mod)
    shown = shown_team(replay, side, team) if replay.format.picked_size else []
    picked = {family(dex, it.species) for it in shown if it.picked}
    return tuple(sorted(team, key=lambda it: family(dex, it.species) not in picked))


def _side_named(replay: Replay, name: str) -> int:
    for names in (("p1", "p2"), replay.players):
        for side, known in enumerate(names):
            if (to_id(name) or name) == (to_id(known) or known):
                return side
    raise ReplayError(f"no side is called {quoted(name)}; choose p1, p2, {' or '.join(replay.players)}")


def shown_team(replay: Replay, side: int, team: Sequence[PokemonSet] = ()) -> list[Pokemon]:
    """All that the whole game showed of a side."""
    tracker = Tracker(replay.format)
    for line in filter(None, map(read_line, unmask(replay.format, replay.lines, side, team))):
        apply_leniently(tracker, line)
    tracker.settle()
    for reveal in tracker.state.reveals:
        if reveal.kind == "tera_type":
            # The tracker drops it at a faint.
            reveal.stay.pokemon.tera_type = str(reveal.value)
    return tracker.state.sides[side].team


def _misfits(replay: Replay, side: int, team: Sequence[PokemonSet]) -> list[str]:
    dex, faults = load_dex(replay.format.mod), []
    sets = [with_starting_moves(replay.format.id, it) for it in team]
    # An Illusion that never broke has used its moves under a teammate's name.
    borrowed = {move for it in sets if it.ability == "illusion" for move in it.moves}
    for shown in shown_team(replay, side, team):
        alike = [it for it in sets if family(dex, it.species) == family(dex, shown.species)]
        known = {_slot(move) for it in alike for move in (*it.moves, *borrowed)}
        if not alike:
            faults += [f"had {shown.species.removesuffix('-*')}, which it lacks"] * len(team)
        elif strange := [move for move in shown.moves if _slot(move) not in known]:
            faults.append(f"used {dex.move(strange[0]).name}, which its {shown.species} lacks")
    return faults


def is_guess(dex: Dex, shown: Sequence[Pokemon], request: Request, choice: Choice) -> bool:
    """Whether a choice needs a teammate, a move, a Tera type or an item that was never shown."""
    switches = choice.code >= SWITCH
    member = request.team[choice.code - SWITCH if switches else 0]
    alike = [it for it in shown if family(dex, it.species) == family(dex, member.species)]
    if switches:
        return not alike
    slot = request.moves[choice.code % GIMMICK]
    is_its_own = slot.pp is not None and slot.id in member.moves
    if is_its_own and not any(_slot(move) == _slot(slot.id) for it in alike for move in it.moves):
        return True
    if choice.code >= MEGA:
        return not any(it.first_item for it in alike) and bool(
            dex.all_items.get(member.item, {}).keys() & _POWERS
        )
    return choice.code >= GIMMICK and bool(request.can_tera) and not any(it.tera_type for it in alike)


def _slot(move: str) -> str:
    return "hiddenpower" if move.startswith("hiddenpower") else move
