"""Drawing from the priors: what a partial team lacks, and changes to a whole one. All pass the validator."""

import random
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain
from typing import Final

from bot.errors import ForewarnError
from bot.lab.teams.lineup import MOVE_SLOTS, PARTS, WHOLE_SET, Lineup, Slot, team_of
from engine.sets import PokemonSet
from sets_db.format_facts import full_team_size
from sets_db.priors import Prior
from sets_db.teams import Team

# The validator's reasons against a team.
Validator = Callable[[Team], list[str]]
# The new members, by place.
Change = dict[int, Slot]

_MOST_DRAFTS: Final = 300
_DRAWS_PER_CHANGE: Final = 20
# A set is this much likelier to be drawn for each locked part or move that it shares.
_AGREEMENT: Final = 10.0


def changed(lineup: Lineup, change: Change) -> Lineup:
    return tuple(change.get(place, slot) for place, slot in enumerate(lineup))


class Proposer:
    def __init__(self, prior: Prior, validator: Validator, rng: random.Random) -> None:
        self._prior = prior
        self._format = prior.format
        self._validator = validator
        self._rng = rng
        # Each kind of change, and how often it is drawn. The large ones gain most, and are easiest to rank.
        self._kinds: dict[Callable[[Lineup, int], Change], float] = {
            self._new_species: 8,
            partial(self._new_parts, WHOLE_SET): 6,
            self._new_move: 3,
            partial(self._new_parts, ("item",)): 1.5,
            partial(self._new_parts, ("nature", "evs", "ivs")): 1,
            partial(self._new_parts, ("tera",)): 0.5,
            partial(self._new_parts, ("ability",)): 0.5,
            self._new_lead: 0 if self._format.team_preview else 1.5,
        }

    def completed(self, lineup: Lineup) -> Lineup:
        """With its blanks and its empty places filled in."""
        reasons = Counter[str]()
        for number in range(_MOST_DRAFTS):
            # A rare species' sets are made up from its learnset, and their moves may never be legal together.
            adds_moves = number < _MOST_DRAFTS // 2
            members = tuple(
                slot.taking(self._donor(slot), *(PARTS if slot.set.moves and not adds_moves else WHOLE_SET))
                for slot in lineup
            )
            draft = members + self._teammates(members, full_team_size(self._format) - len(members))
            if not (refusals := self._refusals(draft)):
                return draft
            reasons.update(refusals)
        raise ForewarnError(f"no legal {self._format.id} team holds this: {reasons.most_common(1)[0][0]}")

    def changes(self, lineup: Lineup, count: int, first: Sequence[Change] = ()) -> list[Change]:
        """Up to `count`, all different, beginning with those of `first` that are legal."""
        seen, found = {lineup}, []
        for change in chain(first, self._draws(lineup, count * _DRAWS_PER_CHANGE)):
            candidate = changed(lineup, change)
            if candidate not in seen and not self._refusals(candidate):
                found.append(change)
            seen.add(candidate)
            if len(found) == count:
                break
        return found

    def _draws(self, lineup: Lineup, count: int) -> Iterator[Change]:
        kinds = self._rng.choices(list(self._kinds), list(self._kinds.values()), k=count)
        for number, kind in enumerate(kinds):
            yield kind(lineup, number % len(lineup))

    def _refusals(self, lineup: Lineup) -> list[str]:
        return self._validator(team_of(lineup, self._format))

    def _teammates(self, members: Lineup, count: int) -> Lineup:
        keys = self._prior.sample_teammates([slot.set.species for slot in members], count, self._rng)
        return tuple(Slot(self._donor(Slot(PokemonSet(key, ())))) for key in keys)

    def _donor(self, slot: Slot) -> PokemonSet:
        """A set of its species."""
        fields = [field for part, field in PARTS.items() if part in slot.locked]

        def shared(donor: PokemonSet) -> int:
            parts = sum(getattr(donor, field) == getattr(slot.set, field) for field in fields)
            return parts + len(slot.locked_moves.intersection(donor.moves))

        sets = self._prior.sets_for(slot.set.species)
        return self._rng.choices(sets, [it.weight * _AGREEMENT ** shared(it.set) for it in sets])[0].set

    def _new_species(self, lineup: Lineup, place: int) -> Change:
        if lineup[place].locked:
            return {}
        drawn = self._teammates(lineup[:place] + lineup[place + 1 :], 1)
        return {place: drawn[0]} if drawn else {}

    def _new_parts(self, parts: Sequence[str], lineup: Lineup, place: int) -> Change:
        return {place: lineup[place].taking(self._donor(lineup[place]), *parts)}

    def _new_move(self, lineup: Lineup, place: int) -> Change:
        slot = lineup[place]
        moves, donor = slot.set.moves, self._donor(slot)
        new = [move for move in donor.moves if move not in moves]
        spare = [move for move in moves if move not in donor.moves and move not in slot.locked_moves]
        is_full = len(moves) == MOVE_SLOTS
        if "moves" in slot.locked or not new or (is_full and not spare):
            return {}
        dropped = self._rng.choice(spare) if is_full else ""
        moves = (*(move for move in moves if move != dropped), self._rng.choice(new))
        return {place: replace(slot, set=replace(slot.set, moves=moves)).using(donor, moves[-1:])}

    def _new_lead(self, lineup: Lineup, place: int) -> Change:
        return {} if lineup[0].locked or lineup[place].locked else {0: lineup[place], place: lineup[0]}
