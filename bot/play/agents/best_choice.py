"""From the workers' reports to a decision with its reasons."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from bot.play.agents.base import Candidate, Decision
from bot.play.agents.task import Result
from bot.play.belief.observer import Observation
from bot.play.tracker.request import POWER_LABELS, Choice
from engine.choices import GIMMICK, MEGA, PASS, SWITCH, Z_MOVE
from engine.dex import load_dex
from engine.position import Position, SideState

_FOE_CANDIDATES = 8
# While one of these lasts, the only move on offer is the one that it names.
_LOCKS = ("lockedmove", "twoturnmove", "partialtrappinglock")


def best_choice(
    observation: Observation, choices: Sequence[Choice], results: Sequence[Result]
) -> Decision | None:
    """The most visited choice. None when no choice was visited."""
    reports = [report for _, report in results if report.iterations]
    visits = {choice: sum(report.own.visits[choice.code] for report in reports) for choice in choices}
    wins = {choice: sum(report.own.wins[choice.code] for report in reports) for choice in choices}
    best = max(choices, key=lambda choice: (visits[choice], wins[choice]))
    if not visits[best]:
        return None
    return Decision(
        best,
        win_chance=_mean(wins[best], visits[best]),
        candidates=ranked_candidates((choice.label, visits[choice], wins[choice]) for choice in choices),
        foe_candidates=_foe_candidates(observation, results),
    )


def _mean(wins: float, visits: float) -> float:
    return min(max(wins / visits, 0.0), 1.0)


def ranked_candidates(rows: Iterable[tuple[str, float, float]]) -> tuple[Candidate, ...]:
    ranked = sorted((row for row in rows if row[1]), key=lambda row: row[1:], reverse=True)
    total = sum(visits for _, visits, _ in ranked)
    return tuple(Candidate(label, visits / total, _mean(wins, visits)) for label, visits, wins in ranked)


def _foe_candidates(observation: Observation, results: Sequence[Result]) -> tuple[Candidate, ...]:
    """Their values are the foe's win chance."""
    dex = load_dex(observation.format.mod)
    seen = {dex.species(it.species.removesuffix("-*")).base_species for it in observation.beliefs.pokemon}
    totals: defaultdict[str, list[float]] = defaultdict(lambda: [0.0, 0.0])
    for world, code, visits, wins in _foe_visits(results):
        total = totals[_foe_label(observation, world, code, seen)]
        total[0] += visits
        total[1] += wins
    return ranked_candidates((label, visits, wins) for label, (visits, wins) in totals.items())[
        :_FOE_CANDIDATES
    ]


def _foe_visits(results: Sequence[Result]) -> Iterator[tuple[Position, int, int, float]]:
    for task, report in results:
        for index, tally in report.foe.items():
            for code, visits in enumerate(tally.visits[:PASS]):
                if visits:
                    yield task.worlds[index], code, visits, tally.wins[code]


def _foe_label(observation: Observation, world: Position, code: int, seen: set[str]) -> str:
    dex = load_dex(observation.format.mod)
    foe = world.sides[1]
    if code >= SWITCH:
        member = foe.team[code - SWITCH]
        species = dex.species(member.set.species)
        verb = "lead" if observation.request.team_preview else "revive" if member.hp == 0 else "switch to"
        return f"{verb} {species.name if species.base_species in seen else 'an unseen Pokémon'}"
    if "mustrecharge" in foe.active.volatiles:
        return "Recharge"
    if dex.mechanics.binding_stops_moves and (
        foe.team[0].status in ("slp", "frz") or "partiallytrapped" in foe.active.volatiles
    ):
        return "Fight"
    name = dex.move(_move_in_slot(foe, code % GIMMICK)).name
    if code < GIMMICK:
        return name
    if code >= MEGA:
        # Only Necrozma has an Ultra Burst, and it has no Mega Evolution.
        evolution = "ultra" if dex.species(foe.team[0].set.species).base_species == "necrozma" else "mega"
        return f"{name} + {POWER_LABELS['zmove' if code >= Z_MOVE else evolution]}"
    return f"{name} + {'Dynamax' if observation.format.dynamax else 'Tera'}"


def _move_in_slot(side: SideState, slot: int) -> str:
    for lock in _LOCKS:
        if lock in side.active.volatiles and side.active.volatiles[lock].name:
            return side.active.volatiles[lock].name
    moves = side.active.transformation.moves if side.active.transformation else side.team[0].set.moves
    return moves[slot] if slot < len(moves) else "struggle"
