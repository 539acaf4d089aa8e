"""The chance that the foe in play is an Illusion user under a teammate's name."""

from dataclasses import dataclass, field
from functools import lru_cache
from typing import Final

from bot.play.belief.clues import Clue
from bot.play.belief.posterior import Posterior
from bot.play.tracker.state import Active, BattleState, Pokemon, Reveal
from engine.dex import Dex
from sets_db.priors import Prior

# An Illusion user looks like one teammate in five.
_DISGUISE_ODDS: Final = 0.2
# For HP or status that neither reading accounts for.
_UNEXPLAINED: Final = 1e-5


@dataclass
class Suspect:
    species: str
    # Its place in the tracked team, if it is known to be there.
    entry: Pokemon | None
    # Against the Pokémon being what it seems.
    odds: float
    posterior: Posterior


@dataclass
class Suspicion:
    """One stay that nothing has yet shown to be genuine."""

    stay: Active
    shown: Pokemon
    # The posterior of the Pokémon shown, from before the stay.
    before: Posterior
    suspects: list[Suspect]
    # Kept for whoever turns out to have been there.
    evidence: list[Clue | Reveal] = field(default_factory=list)
    # If this stay is genuine, then that one under the same name was not.
    contradicts: "Suspicion | None" = None

    @property
    def doubt(self) -> float:
        odds = sum(suspect.odds for suspect in self.suspects)
        return odds / (1 + odds)

    @property
    def prime_suspect(self) -> Suspect:
        return max(self.suspects, key=lambda suspect: suspect.odds)


@lru_cache(maxsize=8)
def _illusionists(dex: Dex, prior: Prior) -> list[tuple[str, float]]:
    """Each species that may have Illusion, and the share of teams that hold it."""
    users = [species for species in dex.all_species.values() if "illusion" in species.abilities]
    return [(species.name, prior.usage(species.id)) for species in users if prior.knows(species.id)]


def possible_users(
    state: BattleState, prior: Prior, shown: Pokemon
) -> list[tuple[str, Pokemon | None, float]]:
    """Who could be behind the Pokémon shown: the species, its entry in the team if any, and the odds."""
    dex, side = state.dex, state.sides[shown.side]
    playing = side.playing
    known = [member for member in playing if "illusion" in dex.species(member.species).abilities]
    if known:
        picked = sum(member.picked for member in playing)
        # The chance that a Pokémon that has not been seen since team preview was picked there.
        share = min(1.0, (side.team_size - picked) / max(1, len(playing) - picked))
        suspects = [it for it in known if it is not shown and not it.fainted]
        return [(it.species, it, _DISGUISE_ODDS * (1 if it.picked else share)) for it in suspects]
    unseen = side.team_size - len(side.team)
    if unseen <= 0:
        return []
    users = _illusionists(dex, prior)
    if "sametypeclause" in state.format.team_rules:
        shared = set.intersection(*(set(dex.species(it.first_species).types) for it in side.team))
        users = [(name, usage) for name, usage in users if not shared.isdisjoint(dex.species(name).types)]
    return [(name, None, _DISGUISE_ODDS * usage * unseen / 6) for name, usage in users]


def _looks_like(now: Pokemon, then: Pokemon | None, may_heal: bool = False) -> bool:
    if then is None or not then.appeared:
        return now.hp == now.max_hp and not now.status and not now.tera_type
    same_hp = now.hp == then.hp or (may_heal and now.hp > then.hp)
    return same_hp and now.status == then.status and now.tera_type == then.tera_type


def weigh_entry(suspicion: Suspicion, previous: Suspicion | None, may_heal: bool) -> None:
    """Compare the HP, status and Tera that it came in with against what each candidate left with."""
    now = suspicion.shown
    as_expected = _looks_like(now, suspicion.stay.before, may_heal)
    genuine = 1.0 if as_expected else _UNEXPLAINED
    if previous and not as_expected and _looks_like(now, previous.stay.before, may_heal):
        genuine = max(previous.doubt, _UNEXPLAINED)
        suspicion.contradicts = previous
    for suspect in suspicion.suspects:
        if _looks_like(now, suspect.entry):
            suspect.odds /= genuine
        elif previous and as_expected:
            # It is in the state that the last stay under this name ended in, so it is whoever that was.
            suspect.odds = sum(it.odds for it in previous.suspects if it.species == suspect.species)
        else:
            suspect.odds *= 0.01 / genuine


def weigh_level(suspicion: Suspicion) -> None:
    """Without Illusion Level Mod, a disguise keeps its user's own level."""
    level = suspicion.shown.level
    genuine = 1.0 if level == suspicion.stay.before.level else _UNEXPLAINED
    for suspect in suspicion.suspects:
        if suspect.entry:
            suspect.odds *= (1.0 if suspect.entry.level == level else _UNEXPLAINED) / genuine
