"""The tracker and the beliefs, scored on battles whose truth is known."""

import math
import random
import time
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Final

from bot.lab.verify.beliefs_state import state_faults, true_places
from bot.lab.verify.traces import State, Trace
from bot.play.belief.observer import Observation, Observer
from bot.play.belief.posterior import Posterior
from bot.play.tracker.lookup import family
from bot.play.tracker.request import parse_request
from bot.play.tracker.sets import as_in_battle
from engine.dex import Dex, load_dex
from engine.formats import Format, get_format
from engine.sets import PokemonSet, compute_stats
from sets_db.priors import Prior, WeightedSet, load_prior

# A true set that a posterior lacks costs as much as one held at this probability.
_LEAST_PROBABILITY: Final = 1e-6
_BANDS: Final = 10
# The weight that a true set is given beside a prior that cannot be expected to hold it.
_PLANTED_SHARE: Final = 0.1
# As many as a search asks for.
WORLDS_TIMED: Final = 8
_FAULTS_SHOWN: Final = 10


@dataclass
class Band:
    """Statements about a hidden move, item, ability or Tera type that were given about the same odds."""

    count: int = 0
    believed: float = 0.0
    true: int = 0


@dataclass
class BeliefReport:
    battles: int = 0
    decisions: int = 0
    exact: int = 0
    kept: int = 0
    # Pairs of a decision and a foe that had been seen by then.
    sightings: int = 0
    loss: float = 0.0
    loss_reveals_only: float = 0.0
    bands: list[Band] = field(default_factory=lambda: [Band() for _ in range(_BANDS)])
    seconds: list[float] = field(default_factory=list)
    # The first fault of each kind in each battle, and how many decisions each spoiled.
    faults: dict[tuple[int, int, str], str] = field(default_factory=dict)
    spoiled: Counter[tuple[int, int, str]] = field(default_factory=Counter)

    @property
    def state_exact(self) -> float:
        """The share of decisions at which the tracked state was the simulator's."""
        return self.exact / max(1, self.decisions)

    @property
    def truth_kept(self) -> float:
        """The share of decisions at which every foe's true set was held above the floor."""
        return self.kept / max(1, self.decisions)

    def as_json(self) -> dict[str, float]:
        sightings = max(1, self.sightings)
        return {
            "decisions": self.decisions,
            "state_exact": self.state_exact,
            "truth_kept": self.truth_kept,
            "log_loss": self.loss / sightings,
            "log_loss_reveals_only": self.loss_reveals_only / sightings,
        }

    def milliseconds(self, quantile: float) -> float:
        ranked = sorted(self.seconds) or [0.0]
        return 1000 * ranked[min(len(ranked) - 1, int(quantile * len(ranked)))]

    def as_text(self) -> str:
        result = self.as_json()
        lines = [
            f"{self.faults[key]} ({count} decisions)"
            for key, count in self.spoiled.most_common(_FAULTS_SHOWN)
        ]
        lines.append("Believed    Statements   Mean belief   Were true")
        for place, band in enumerate(self.bands):
            if band.count:
                span = f"{place / _BANDS:.0%}-{(place + 1) / _BANDS:.0%}"
                believed, true = band.believed / band.count, band.true / band.count
                lines.append(f"{span:<10}{band.count:>12}{believed:>14.1%}{true:>12.1%}")
        lines += [
            f"{self.decisions} decisions in {self.battles} battles: public state exact in"
            f" {result['state_exact']:.3%}, true sets kept in {result['truth_kept']:.3%}",
            f"Log loss {result['log_loss']:.4f}; from reveals only {result['log_loss_reveals_only']:.4f}",
            f"CPU time to update and draw {WORLDS_TIMED} worlds: {self.milliseconds(0.5):.1f} ms"
            f" at the median, {self.milliseconds(0.99):.1f} ms at the 99th percentile",
        ]
        return "\n".join(lines)

    def note(self, side: int, kind: str, turn: int, text: str) -> None:
        key = (self.battles, side, kind)
        self.faults.setdefault(key, f"Battle {self.battles}, player {side + 1}, turn {turn}: {text}")
        self.spoiled[key] += 1


@lru_cache(maxsize=4096)
def _identity(dex: Dex, guess: PokemonSet) -> PokemonSet:
    """What makes two sets play alike: their stats, rather than the EVs and IVs behind them."""
    species = dex.species(guess.species)
    return replace(
        guess,
        species=species.base_species,
        moves=tuple(sorted(guess.moves)),
        ability=guess.ability if dex.mechanics.has_abilities else "",
        nature="",
        evs=compute_stats(dex, guess, species.battle_only),
        ivs=(),
        gender="",
    )


@lru_cache(maxsize=256)
def _standing(dex: Dex, posterior: Posterior, truth: PokemonSet) -> tuple[float, bool]:
    """The log loss of a posterior, and whether it holds the true set above the floor."""
    wanted = _identity(dex, truth)
    matches = [it for it in posterior.candidates if _identity(dex, it.set) == wanted]
    probability = max(_LEAST_PROBABILITY, sum(it.weight for it in matches))
    return -math.log(min(1.0, probability)), any(not it.contradicted for it in matches)


def _calibrate(report: BeliefReport, posterior: Posterior, truth: PokemonSet) -> None:
    items, abilities, moves, tera_types = posterior.marginals
    hidden = [
        (share, move in truth.moves) for move, share in moves.items() if move not in posterior.seen_moves
    ]
    for name, table in (("item", items), ("ability", abilities), ("tera_type", tera_types)):
        if name not in posterior.fixed and len(table) > 1:
            hidden += [(share, getattr(truth, name) == value) for value, share in table.items()]
    for share, true in hidden:
        band = report.bands[min(_BANDS - 1, int(share * _BANDS))]
        band.count += 1
        band.believed += share
        band.true += true


def _score(
    report: BeliefReport,
    roster: Sequence[PokemonSet],
    state: State,
    observation: Observation,
    plain: Observation,
) -> None:
    """`roster` and `state` are the foe's."""
    dex, side = observation.state.dex, observation.side
    places = true_places(observation, roster, state)
    announced = {place: it for it, place in true_places(plain, roster, state).items()}
    all_kept = True
    for pokemon in observation.state.sides[1 - side].playing:
        truth, twin = (
            (roster[places[pokemon]], announced.get(places[pokemon])) if pokemon in places else (None, None)
        )
        posterior = observation.foes.overall(pokemon)
        loss, kept = _standing(dex, posterior, truth) if truth else (-math.log(_LEAST_PROBABILITY), False)
        if not kept:
            all_kept = False
            said = "; ".join(posterior.notes[-2:])
            report.note(
                side, pokemon.species, observation.turn, f"lost the set of {pokemon.species} [{said}]"
            )
        # An Illusion user that only inference has found is not there to compare.
        if twin and truth:
            report.sightings += 1
            report.loss += loss
            report.loss_reveals_only += _standing(dex, plain.foes.overall(twin), truth)[0]
            if not pokemon.fainted:
                _calibrate(report, posterior, truth)
    report.kept += all_kept


class _PlantedPrior(Prior):
    """A prior that also holds the true sets of `team`, which may be any that are legal."""

    team: Sequence[PokemonSet] = ()

    def sets_for(self, species: str, lead: bool | None = None) -> Sequence[WeightedSet]:
        dex, known = load_dex(self.format.mod), super().sets_for(species, lead)
        planted = [it for it in self.team if family(dex, it.species) == family(dex, species)]
        # At the prior's level, so that an odd level does not give the true set away.
        level = known[0].set.level
        return [*known, *(WeightedSet(replace(it, level=level), _PLANTED_SHARE) for it in planted)]


@lru_cache(maxsize=1)
def _planted_prior(format: Format) -> _PlantedPrior:
    return _PlantedPrior(load_prior(format).table)


def _follow(report: BeliefReport, trace: Trace, side: int, rng: random.Random) -> None:
    format = get_format(trace.format)
    own_team = None if format.random_teams else trace.teams[side]
    roster = [as_in_battle(format, it) for it in trace.teams[1 - side]]
    prior = None if format.random_teams else _planted_prior(format)
    if prior:
        prior.team = roster
    observer = Observer(format, "verify", own_team, prior)
    plain = Observer(format, "verify", own_team, prior, infer=False)
    lines: list[str] = []
    for step in trace.steps:
        view = step.views[side]
        lines += view.lines
        request = parse_request(view.request)
        if request is None or request.wait or step.winner is not None:
            continue
        started = time.process_time()
        for line in lines:
            observer.feed(line)
        observation = observer.observe(request)
        observation.sample_worlds(WORLDS_TIMED, rng)
        report.seconds.append(time.process_time() - started)
        for line in lines:
            plain.feed(line)
        lines = []
        report.decisions += 1
        fault = next(state_faults(observation, trace.teams, step.state), None)
        report.exact += fault is None
        if fault:
            path, ours, theirs = fault
            report.note(side, path, observation.turn, f"{path} is tracked as {ours!r} and is {theirs!r}")
        _score(report, roster, step.state["sides"][1 - side], observation, plain.observe(request))


def check_beliefs(traces: Iterable[Trace]) -> BeliefReport:
    """Follow each battle from one side, the two taking turns. The traces must have their views."""
    report, rng = BeliefReport(), random.Random(0)
    for trace in traces:
        _follow(report, trace, report.battles % 2, rng)
        report.battles += 1
    return report
