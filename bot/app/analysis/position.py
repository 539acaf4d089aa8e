"""The analysis of one position, from a finished game or written by hand."""

import random
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Final

from bot.app.analysis.main_line import Step, play_line
from bot.app.review.analysis import InPlay, in_play
from bot.app.review.own_side import is_guess, shown_team
from bot.app.review.replay import Replay, ReplayError
from bot.app.review.searcher import Searcher
from bot.app.review.views import views
from bot.errors import ForewarnError
from bot.play.agents.base import Budget, Candidate
from bot.play.belief.observer import Observation
from bot.play.belief.summary import Beliefs
from bot.play.tracker.request import legal_choices
from bot.play.tracker.state import Pokemon

_LINE_TURNS: Final = 4
# An analysis is on no clock, so a search is given up only when it has hung.
_SPARE_SECONDS: Final = 600.0


@dataclass(frozen=True)
class Analysis:
    format: str
    turn: int
    # None at team preview.
    active: InPlay | None
    foe_active: InPlay | None
    # None when there is only one choice, which is not searched.
    win_chance: float | None
    # The best first. A value is the chooser's win chance.
    choices: tuple[Candidate, ...]
    replies: tuple[Candidate, ...]
    # The labels of the choices that the player may not have had.
    guesses: tuple[str, ...]
    line: tuple[Step, ...]
    beliefs: Beliefs


async def analyse_turn(
    replay: Replay, side: int, turn: int, searcher: Searcher, tries: Sequence[str] = ()
) -> Analysis:
    if not replay.finished:
        raise ReplayError("the game has no result, so it may still be in progress; analyse it once it ends")
    shown = None if replay.teams[side] else shown_team(replay, side)
    turns = []
    for view in views(replay, side):
        if not view.request.wait:
            turns.append(view.turn)
            if view.turn == turn:
                return await analyse_view(view, shown, searcher, tries)
    raise ReplayError(
        f"it has no turn {turn}" + (f"; choose from {turns[0]} to {turns[-1]}" if turns else "")
    )


async def analyse_view(
    view: Observation, shown: Sequence[Pokemon] | None, searcher: Searcher, tries: Sequence[str]
) -> Analysis:
    """`shown` is what is known of the player's own team, or None if its sets were given."""
    choices, seconds = legal_choices(view.request, view.format), searcher.think_ms / 1000
    decision = await searcher.agent.decide(view, choices, Budget(seconds, seconds + _SPARE_SECONDS))
    if decision.fallback:
        raise ForewarnError(f"the position cannot be searched: {decision.fallback}")
    if tries and decision.choice.picks:
        raise ForewarnError("no line is played from a preview that picks; try a move on turn 1")
    rng = random.Random(searcher.seed)
    world = view.likeliest_world(rng)
    line = await play_line(world, searcher, rng, tries or [decision.choice.command], _LINE_TURNS)
    guesses = (
        [] if shown is None else [it for it in choices if is_guess(view.state.dex, shown, view.request, it)]
    )
    return Analysis(
        view.format.id,
        view.turn,
        in_play(view.state.sides[view.side]),
        in_play(view.state.sides[1 - view.side]),
        decision.win_chance,
        tuple(replace(it, label=it.label.removesuffix("-*")) for it in decision.candidates),
        decision.foe_candidates,
        tuple(it.label for it in guesses),
        tuple(line),
        view.beliefs,
    )
