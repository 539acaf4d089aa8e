"""From the lines that a player receives to what an agent may know."""

import logging
import random
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Final

from bot.play.belief.evidence.collector import EvidenceCollector
from bot.play.belief.evidence.watcher import Perspective
from bot.play.belief.posterior import Context
from bot.play.belief.summary import Beliefs, summarise
from bot.play.belief.team import TeamBelief, warm_up
from bot.play.belief.tolerance import tolerance_for
from bot.play.belief.world.build import build_world
from bot.play.belief.world.lineup import FoeTeam
from bot.play.tracker.line import Line, parse_side
from bot.play.tracker.own import OwnTeam
from bot.play.tracker.request import Request
from bot.play.tracker.state import BattleState
from bot.play.tracker.tracker import Tracker, read_line
from engine.formats import Format
from engine.position import Position
from engine.sets import PokemonSet
from sets_db.priors import Prior, load_prior

_LOG: Final = logging.getLogger("forewarn.belief")


@dataclass(frozen=True)
class Observation:
    """`state` and `sample_worlds` follow the battle: use them before more of it is fed."""

    game_id: str
    format: Format
    turn: int
    side: int
    request: Request
    state: BattleState
    beliefs: Beliefs
    own: OwnTeam = field(repr=False)
    foes: TeamBelief = field(repr=False)

    def sample_worlds(self, count: int, rng: random.Random) -> list[Position]:
        """Equally likely positions, with our side first and our team in the order of the request.

        At team preview they hold both whole teams. After a preview that picks they hold only the picks.
        """
        return [
            build_world(self.state, self.request, self.own, foes, rng)
            for foes in self.foes.sample(count, rng)
        ]

    def likeliest_world(self, rng: random.Random) -> Position:
        """Each foe that has been seen has its likeliest set. The unseen ones are drawn, and come last."""
        (drawn,) = self.foes.sample(1, rng)
        foes = FoeTeam({it: self.foes.posterior(it).likeliest for it in drawn.seen}, drawn.unseen)
        return build_world(self.state, self.request, self.own, foes, rng)


class SideObserver:
    """One side's view of a battle: the tracker, and the beliefs about the other side that it feeds."""

    def __init__(
        self, context: Context, prior: Prior, side: int, own: OwnTeam | None, *, infer: bool = True
    ) -> None:
        self.context = context
        self.side = side
        self.own = own
        self.tracker = Tracker(context.format)
        self.state = self.tracker.state
        self.foes = TeamBelief(context, prior, self.state, 1 - side, infer=infer)
        self._collector = (
            EvidenceCollector(Perspective(context, self.state, side, own, self.foes.add)) if infer else None
        )

    def apply(self, line: Line) -> None:
        switching = parse_side(line.arg(0)) if line.kind in ("switch", "drag") else None
        if self._collector:
            self._collector.before(line)
        if switching == 1 - self.side:
            self.tracker.settle()
            self.foes.leave()
        self.tracker.apply(line)
        if switching is not None and (entered := self.state.sides[switching].active):
            if switching != self.side:
                self.foes.enter(entered)
            elif self.own:
                self.own.see_through_illusion(self.state, entered)
        self._pass_on_reveals()
        if self._collector:
            self._collector.after(line)

    def settle(self, request: Request | None = None) -> None:
        """No more lines come before the next choice."""
        if self._collector:
            self._collector.settle(request)
        self.tracker.settle()
        if request and self.own:
            self.own.sync(self.state, request)
        self._pass_on_reveals()
        self.foes.update()

    def _pass_on_reveals(self) -> None:
        for reveal in self.state.reveals:
            if reveal.stay.side != self.side:
                self.foes.add(reveal)
        self.state.reveals.clear()

    def observation(self, game_id: str, request: Request, own: OwnTeam) -> Observation:
        beliefs = summarise(self.state, self.foes, 1 - self.side)
        format, state = self.context.format, self.state
        return Observation(game_id, format, state.turn, self.side, request, state, beliefs, own, self.foes)


def apply_leniently(reader: Tracker | SideObserver, line: Line) -> None:
    """The server may say things that we cannot read, and that must never stop a battle."""
    try:
        reader.apply(line)
    except (ValueError, LookupError, ZeroDivisionError) as error:
        _LOG.warning("passing over a %r line that cannot be read: %r", line.kind, error)


class Observer:
    """Follows one battle for one player.

    `own_team` is our sets, if we chose them; otherwise they are worked out from the first request. With
    `infer` off, only what is announced counts as evidence.
    """

    def __init__(
        self,
        format: Format,
        game_id: str,
        own_team: Sequence[PokemonSet] | None = None,
        prior: Prior | None = None,
        *,
        infer: bool = True,
    ) -> None:
        self.format = format
        self.game_id = game_id
        self._prior = prior or load_prior(format)
        self._infer = infer
        # Until the first request says which side is ours, lines are only tracked and kept.
        self._reader: Tracker | SideObserver = Tracker(format)
        self._early_lines: list[Line] = []
        self._own = OwnTeam(self.state.dex, own_team)
        warm_up(self._prior)

    @property
    def state(self) -> BattleState:
        return self._reader.state

    def feed(self, line: str) -> None:
        if parsed := read_line(line):
            apply_leniently(self._reader, parsed)
            if isinstance(self._reader, Tracker):
                self._early_lines.append(parsed)

    def observe(self, request: Request) -> Observation:
        view = self._reader if isinstance(self._reader, SideObserver) else self._take_side(request)
        view.settle(request)
        return view.observation(self.game_id, request, self._own)

    def _take_side(self, request: Request) -> SideObserver:
        self._own.sync(self.state, request)
        context = Context(self.state.dex, self.format, tolerance_for(self.format, own_sets_known=True))
        view = self._reader = SideObserver(context, self._prior, request.side, self._own, infer=self._infer)
        for line in self._early_lines:
            apply_leniently(view, line)
        self._early_lines = []
        return view
