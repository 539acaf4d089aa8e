"""What the engine expects a set to give away at some moment, to hold against what was heard."""

from collections.abc import Callable, Collection, Iterable
from functools import lru_cache

from bot.play.belief.evidence.watcher import names_in
from bot.play.tracker.line import parse_line
from engine.probe.events import Event, narrate
from engine.probe.scratch import Situation, Traits

# For each equally likely way that an event can go, the ids of the effects that its lines name.
Outcomes = tuple[frozenset[str], ...]


class _Expectations(dict[Traits, Outcomes]):
    def __init__(self, event: Event, situation: Situation) -> None:
        self._event, self._situation = event, situation

    def __missing__(self, traits: Traits) -> Outcomes:
        told = narrate(self._event, self._situation, traits)
        outcomes = self[traits] = tuple(map(_names, told)) if any(told) else _SILENCE
        return outcomes


_SILENCE: Outcomes = (frozenset(),)


def _names(lines: list[str]) -> frozenset[str]:
    return frozenset(name for text in lines if (line := parse_line(text)) for name in names_in(line))


@lru_cache(maxsize=256)
def expectations(event: Event, situation: Situation) -> _Expectations:
    """By the traits of the Pokémon that the event happens to."""
    return _Expectations(event, situation)


def silence(
    readings: Iterable[tuple[Event, Situation]], heard: Collection[str], *, item: bool, ability: bool
) -> Callable[[Traits], float]:
    """The chance that a Pokémon's item, or its ability, or both, said no more than was `heard`.

    Where the moment can be read in several ways, the one that makes silence likeliest counts.
    """
    tables = [expectations(*reading) for reading in dict.fromkeys(readings)]
    said = frozenset(heard)

    def chance(it: Traits) -> float:
        best = 0.0
        for table in tables:
            outcomes = table[it]
            if outcomes is _SILENCE:
                return 1.0
            quiet = {
                name for name, asked in ((it.item, item), (it.ability, ability)) if asked and name
            } - said
            best = max(best, sum(map(quiet.isdisjoint, outcomes)) / len(outcomes))
        return best

    return chance
