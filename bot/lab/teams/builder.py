"""Improving a team one change at a time: race some, and keep the winner if it also beats the team."""

from collections.abc import Callable
from typing import Final, NamedTuple

from bot.lab.teams.lineup import Lineup, team_of
from bot.lab.teams.proposals import Change, Proposer, changed
from bot.lab.teams.racing import OutOfTimeError, Track
from bot.lab.training.gate import Estimate, estimate
from engine.formats import Format

# The winner's lead must be this share of its 95% margin, which is one and a half standard errors.
_LEAST_LEAD: Final = 0.75
# After a round that keeps nothing, the gains that are left are smaller, so the games double, up to this.
_MOST_HEATS: Final = 16
# One change in this many, from the top, is raced again in the next round.
_CARRIED_SHARE: Final = 4


class Round(NamedTuple):
    number: int
    before: Lineup
    challenger: Lineup
    # In race games.
    lead: Estimate
    kept: bool


class Builder:
    """`lineup` is the best team so far, however the work ends."""

    def __init__(self, lineup: Lineup, format: Format, proposer: Proposer, candidates: int) -> None:
        self.lineup = lineup
        self.rounds = 0
        self._format = format
        self._proposer = proposer
        self._candidates = candidates
        self._heats = 1
        self._carried: list[Change] = []

    async def improve(self, track: Track, most_rounds: int | None, show: Callable[[Round], None]) -> None:
        """Until the track's time is up, or there is nothing to change."""
        while most_rounds is None or self.rounds < most_rounds:
            changes = self._proposer.changes(self.lineup, self._candidates, self._carried)
            if not changes:
                return
            try:
                show(await self._round(track, changes))
            except OutOfTimeError:
                return

    async def _round(self, track: Track, changes: list[Change]) -> Round:
        before = self.lineup
        by_team = {team_of(changed(before, change), self._format): change for change in changes}
        winner, *others = await track.ranked(list(by_team), self._heats)
        # The winner's scores so far hold the luck that made it the winner, so it must win again.
        heats = self._heats * max(len(changes) // 2, 1)
        new, old = await track.scores([winner, team_of(before, self._format)], heats)
        lead = estimate([one - other for one, other in zip(new, old, strict=True)])
        kept = lead.mean > _LEAST_LEAD * lead.margin
        best, challenger = by_team[winner], changed(before, by_team[winner])
        self._carried = [by_team[team] for team in others[: len(changes) // _CARRIED_SHARE]]
        if kept:
            self.lineup = challenger
            self._carried = [change for change in self._carried if change.keys().isdisjoint(best)]
        else:
            self._heats = min(2 * self._heats, _MOST_HEATS)
        self.rounds += 1
        return Round(self.rounds, before, challenger, lead, kept)
