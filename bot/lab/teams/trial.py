"""A team against a field in the arena's games, where each side knows only what a player could."""

from collections import defaultdict
from dataclasses import dataclass, field
from typing import Any, Final

from bot.errors import ForewarnError
from bot.lab.arena.contestants import parse_contestant
from bot.lab.arena.games import Conditions, Game
from bot.lab.arena.match import FAULTS, Match
from bot.lab.arena.stats import ci95
from bot.lab.teams.box_score import Work, box_score
from bot.lab.teams.lineup import species_name
from engine.dex import load_dex, to_id
from engine.formats import Format
from sets_db.priors import load_prior
from sets_db.teams import Team

# What `--json` prints. Keys may be added, but never changed.
Report = dict[str, Any]
# Keeping up the beliefs takes most of its time, so a shorter search would save little.
QUICK_AGENT: Final = "forewarn:iterations=128,worlds=2"
USUAL_THINK_MS: Final = 100
# Foes are ranked as if each had also played this many games without damage, so that one game counts less.
_DOUBT_GAMES = 2


@dataclass(frozen=True)
class Trial:
    """One agent plays both teams."""

    format: Format
    foes: tuple[Team, ...]
    agent: str
    think_ms: int
    seed: int

    def match(self, team: Team, games: int, keep_logs: bool = False) -> Match:
        """Game n has the same foe, side and seeds whatever the team is."""
        player = parse_contestant(self.agent)
        conditions = Conditions(
            self.format.id,
            self.think_ms,
            self.seed,
            teams=(team,),
            teams_b=self.foes,
            keep_logs=keep_logs,
            rate_boards=False,
        )
        if Game(conditions, (player, player), 0).referee != "engine":
            raise ForewarnError(f"{player.name} cannot play on the engine; name one of Forewarn's agents")
        return Match(conditions, (player, player), games)


def outline(match: Match) -> Report:
    """The score, and the conditions under which it was made."""
    summary = match.summary()
    sides = summary["a"], summary["b"]
    return {
        **{key: summary[key] for key in ("games", "wins", "losses", "ties", "score", "ci95", "turns")},
        **{key: summary[key] for key in ("format", "seed")},
        "agent": match.names[0],
        "priors": load_prior(summary["format"]).source,
        "mean_think_ms": [side["mean_think_ms"] for side in sides],
        **{fault: sum(side[fault] for side in sides) for fault in FAULTS},
    }


@dataclass
class _Tally:
    games: int = 0
    points: float = 0.0
    work: Work = field(default_factory=Work)

    def add(self, score: float, work: Work | None = None) -> None:
        self.games += 1
        self.points += score
        self.work.add(work or Work())

    def record(self) -> Report:
        score = round(self.points / self.games, 4) if self.games else None
        return {"games": self.games, "score": score, "ci95": ci95(self.points, self.games)}

    def rates(self, games: int) -> Report:
        return {key: round(total / max(games, 1), 3) for key, total in vars(self.work).items()}


def report(match: Match) -> Report:
    """Of a match that kept its logs."""
    conditions = match.first_game.conditions
    format, (team,) = conditions.format, conditions.teams
    matchups = defaultdict[Team, _Tally](_Tally)
    threats, leads = defaultdict[str, _Tally](_Tally), defaultdict[str, _Tally](_Tally)
    members = {name: _Tally() for name in _names(team, format)}
    for index, result in sorted(match.results.items()):
        game = Game(conditions, match.first_game.players, index)
        assert game.teams
        foe, sides = game.teams[1], box_score(result.log)
        ours, theirs = (
            _by_member(sides[side], it, format) for side, it in zip(game.seats, game.teams, strict=True)
        )
        matchups[foe].add(result.score)
        leads[next(iter(ours))].add(result.score)
        for name, work in ours.items():
            members[name].add(result.score, work)
        for name in dict.fromkeys(_names(foe, format)):
            threats[name].add(result.score, theirs.get(name))
    games, damage = len(match.results), sum(it.work.damage for it in members.values())
    return outline(match) | {
        "team": team.name,
        "field": len(conditions.teams_b),
        "matchups": [
            {"name": foe.name, "species": _names(foe, format), **it.record()}
            for foe, it in sorted(matchups.items(), key=lambda row: row[1].record()["ci95"][1])
        ],
        "threats": [
            {"name": name, **it.record(), **it.rates(it.games)}
            for name, it in sorted(threats.items(), key=lambda row: -_menace(row[1]))
        ],
        "members": [
            {
                "name": name,
                "share": round(it.work.damage / (damage or 1), 4),
                **it.record(),
                **it.rates(games),
            }
            for name, it in members.items()
        ],
        "leads": [
            {"name": name, **it.record()}
            for name, it in sorted(leads.items(), key=lambda row: -row[1].record()["ci95"][0])
        ],
    }


def _menace(foe: _Tally) -> float:
    return foe.work.damage / (foe.games + _DOUBT_GAMES)


def _names(team: Team, format: Format) -> list[str]:
    return [species_name(pokemon, format) for pokemon in team.sets]


def _by_member(shown: dict[str, Work], team: Team, format: Format) -> dict[str, Work]:
    """Under the names that the team has, since a Pokémon may change its forme in battle."""
    dex = load_dex(format.mod)
    held = [dex.species(pokemon.species) for pokemon in team.sets]
    members: dict[str, Work] = defaultdict(Work)
    for name, work in shown.items():
        seen = dex.species(to_id(name).removesuffix("gmax"))
        nearest = max(held, key=lambda it: (it.id == seen.id, it.base_species == seen.base_species))
        members[nearest.name].add(work)
    return members
