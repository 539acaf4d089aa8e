"""A game as the bot sees it from one side, turn by turn. Plain data, for the command line and the web."""

import itertools
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Final

from bot.app.review.choice_names import ChoiceNames
from bot.app.review.illusion import unmask
from bot.app.review.own_side import is_guess, shown_team
from bot.app.review.played import played_choices
from bot.app.review.replay import Replay, ReplayError
from bot.app.review.views import views
from bot.play.agents.base import Agent, Budget, Candidate, Decision
from bot.play.belief.observer import Observation
from bot.play.belief.summary import Beliefs
from bot.play.tracker.request import legal_choices
from bot.play.tracker.state import BattleState, Side
from engine.dex import load_dex

_MOST_SWINGS: Final = 5
# Less than this is within the noise of a short search.
_LEAST_SWING: Final = 0.05
# A review is on no clock, so a search is given up only when it has hung.
_SPARE_SECONDS: Final = 30.0
_OPEN_TURN: Final = "the game may still be in progress"


@dataclass(frozen=True)
class InPlay:
    species: str
    # The share of its HP that is left.
    hp: float
    status: str


@dataclass(frozen=True)
class TurnReview:
    """The position at the start of a turn. Turn 0 is team preview, when nothing is in play."""

    turn: int
    active: InPlay | None
    foe_active: InPlay | None
    beliefs: Beliefs
    # None, with `preferred` empty, when the search gave no answer; `fallback` then says why.
    win_chance: float | None
    preferred: str
    candidates: tuple[Candidate, ...]
    foe_candidates: tuple[Candidate, ...]
    fallback: str
    # Empty where the log does not show the choice.
    played: str
    foe_played: str
    # The win chance that the preferred choice has over the one played. None where either was not weighed.
    cost: float | None = None
    # The labels of the choices that the player may not have had.
    guesses: tuple[str, ...] = ()


@dataclass(frozen=True)
class Swing:
    """The win chance before and after one turn."""

    turn: int
    before: float
    after: float


@dataclass(frozen=True)
class GameReview:
    format: str
    players: tuple[str, str]
    # "p1" or "p2". Win chances are this side's, and the beliefs are about its foe.
    side: str
    # "won", "lost", "tied" or "unfinished".
    result: str
    turns: list[TurnReview]
    # The biggest first.
    swings: list[Swing]
    # The turns whose choices cost most, the costliest first.
    mistakes: list[int]


async def review_game(
    replay: Replay,
    side: int,
    agent: Agent,
    think_seconds: float,
    progress: Callable[[Observation, int], None] = lambda *_: None,
    only: range | None = None,
) -> GameReview:
    """Ask `agent` about every turn. The foe is known only as far as the game had shown it by then.

    `progress` is given each turn that has been searched, and the number of turns.
    """
    lines = unmask(replay.format, replay.lines, side, replay.teams[side])
    played = played_choices(lines, replay.format.picked_size)
    own_names, foe_names = (
        ChoiceNames(load_dex(replay.format.mod), lines, each) for each in (side, 1 - side)
    )
    budget = Budget(think_seconds, think_seconds + _SPARE_SECONDS)
    shown = None if replay.teams[side] else shown_team(replay, side)
    turns = []
    last_chance = None
    for view in views(replay, side):
        choices = legal_choices(view.request, replay.format)
        if not choices:
            last_chance = decided_chance(view.state, side)
            continue
        if only is not None and view.turn not in only:
            continue
        is_open = not replay.finished and view.turn == max(played)
        decision = (
            Decision(choices[0], fallback=_OPEN_TURN)
            if is_open
            else await agent.decide(view, choices, budget)
        )
        own, foe = _named(decision.candidates, own_names), _named(decision.foe_candidates, foe_names)
        preferred = "" if decision.fallback else own_names.label(decision.choice.label)
        labels = [
            preferred,
            *(each.label for each in own),
            *(own_names.label(each.label) for each in choices),
        ]
        acts = played.get(view.turn, ["", ""])
        own_played = own_names.played(acts[side], labels)
        values = {each.label: each.value for each in own}
        weighed = preferred in values and own_played in values
        guesses = [
            it for it in choices if shown is not None and is_guess(view.state.dex, shown, view.request, it)
        ]
        turn = TurnReview(
            view.turn,
            in_play(view.state.sides[side]),
            in_play(view.state.sides[1 - side]),
            view.beliefs,
            None if decision.fallback else decision.win_chance,
            preferred,
            own,
            foe,
            decision.fallback,
            own_played,
            foe_names.played(acts[1 - side], [each.label for each in foe]),
            max(0.0, values[preferred] - values[own_played]) if weighed else None,
            tuple(label for it in guesses if (label := own_names.label(it.label)) != own_played),
        )
        turns.append(turn)
        progress(view, max(played))
    if only is not None and not turns:
        raise ReplayError(f"it has none of those turns; its last is {max(played)}")
    chances = [(turn.turn, turn.win_chance) for turn in turns]
    reaches_the_end = only is None or max(played) in only
    swings = biggest_swings([*chances, (0, last_chance if reaches_the_end else None)])
    facts = replay.format.id, replay.players, f"p{side + 1}", _result(replay, side)
    return GameReview(*facts, turns, swings, costliest(turns))


def costliest(turns: Sequence[TurnReview]) -> list[int]:
    """It is no mistake to pass over a choice that the player may not have had."""
    costs = {it.turn: it.cost or 0.0 for it in turns if it.preferred not in it.guesses}
    ranked = sorted(costs, key=costs.__getitem__, reverse=True)
    return [turn for turn in ranked[:_MOST_SWINGS] if costs[turn] >= _LEAST_SWING]


def biggest_swings(chances: Sequence[tuple[int, float | None]]) -> list[Swing]:
    """From each turn and the win chance at its start. A turn that has none is counted with the one before."""
    known = [(turn, chance) for turn, chance in chances if chance is not None]
    swings = [Swing(turn, before, after) for (turn, before), (_, after) in itertools.pairwise(known)]
    swings.sort(key=lambda swing: -abs(swing.after - swing.before))
    return [swing for swing in swings[:_MOST_SWINGS] if abs(swing.after - swing.before) >= _LEAST_SWING]


def _named(candidates: Sequence[Candidate], names: ChoiceNames) -> tuple[Candidate, ...]:
    return tuple(replace(each, label=names.label(each.label)) for each in candidates)


def in_play(side: Side) -> InPlay | None:
    if side.active is None:
        return None
    pokemon = side.active.pokemon
    return InPlay(pokemon.species, pokemon.hp / (pokemon.max_hp or 1), pokemon.status)


def decided_chance(state: BattleState, side: int) -> float | None:
    """1 or 0 when one team has fallen. A forfeit is no swing in the position."""
    fallen = [sum(pokemon.fainted for pokemon in each.team) >= each.team_size for each in state.sides]
    return None if fallen[0] == fallen[1] else float(fallen[1 - side])


def _result(replay: Replay, side: int) -> str:
    if replay.winner is None:
        return "tied" if replay.finished else "unfinished"
    return "won" if replay.winner == side else "lost"
