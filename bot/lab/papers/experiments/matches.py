"""The experiments that are matches in the arena, where each agent sees only what a player would."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from bot.lab.arena.contestants import parse_contestant
from bot.lab.arena.games import Conditions
from bot.lab.arena.match import Match
from bot.lab.arena.session import Files, run_matches
from bot.lab.papers.experiments.tables import ResultRow, ResultTable, RunSettings
from bot.lab.papers.training.learners import paper_team


class Pairing(NamedTuple):
    player: str
    foe: str
    # The player's wins in the paper, in percent.
    theirs: float | None = None


class Experiment(NamedTuple):
    title: str
    format_id: str
    pairings: Sequence[Pairing]


_HYBRIDS = ("hybrid:switch=turn", "hybrid:switch=damage", "hybrid:switch=information")


def _row(player: str, foes: Sequence[str], *figures: float) -> list[Pairing]:
    return [Pairing(player, foe, theirs) for foe, theirs in zip(foes, figures, strict=True)]


def _forewarn_against(format_id: str, *foes: str) -> Experiment:
    return Experiment(f"Forewarn in {format_id}", format_id, [Pairing("forewarn", foe) for foe in foes])


EXPERIMENTS = {
    "hybrid": [
        Experiment(
            "Hybrid report, Figure 5: the gen8ou mirror",
            "gen8ou",
            _row("max-damage-plan", ("q-learning", "bfs-plan", *_HYBRIDS), 95.98, 97.59, 100, 93.55, 100)
            + _row("q-learning", ("bfs-plan", *_HYBRIDS), 14.91, 22.58, 48.28, 42.86)
            + _row("bfs-plan", _HYBRIDS, 41.18, 76.67, 68.97),
        )
    ],
    "schubert": [
        Experiment(
            "Schubert, Table 5.1: gen8randombattle",
            "gen8randombattle",
            _row("donner", ("random", "max-damage"), 99.2, 90.6)
            + _row("gewitter", ("random", "max-damage", "donner", "expectiminimax"), 99.3, 95.1, 58, 27.3),
        )
    ],
    "kutz": [
        Experiment(
            "Kutz, section 8.3.1: gen1randombattle",
            "gen1randombattle",
            _row("talon", ("random", "expectiminimax:samples=1", "uct"), 99, 61, 67)
            + _row("talon", ("max-damage-plan", "expectiminimax"), 71, 69),
        )
    ],
    "forewarn": [
        _forewarn_against("gen1ou", "random", "random-moves", "sequence", "linear", "monte-carlo", "mcts"),
        _forewarn_against("gen8ou", "max-damage", "max-damage-plan", "q-learning", "bfs-plan", "hybrid"),
        _forewarn_against("gen8randombattle", "donner", "gewitter", "expectiminimax"),
        _forewarn_against("gen1randombattle", "talon"),
        _forewarn_against("gen9randombattle", "uct"),
    ],
}


def rerun(name: str, run: RunSettings) -> Iterator[ResultTable]:
    for title, format_id, pairings in EXPERIMENTS[name]:
        conditions = Conditions(
            format_id, run.think_ms, run.seed, teams=paper_team(format_id), rate_boards=False
        )
        matches = [
            Match(conditions, (parse_contestant(player), parse_contestant(foe)), run.games)
            for player, foe, _ in pairings
        ]
        journal = run.file(f"{name}-{format_id}-{run.think_ms}ms-seed{run.seed}.jsonl")
        if not run_matches(matches, Files(resume=journal), run.jobs, None):
            raise KeyboardInterrupt
        method = f"The player's score, with a tie as half. Both sides have {run.think_ms:,} ms a decision."
        yield ResultTable(title, method, list(map(_result_row, pairings, matches)))


def _result_row(pairing: Pairing, match: Match) -> ResultRow:
    a, b = map(match.summary().__getitem__, "ab")
    cpu_ms = a["mean_cpu_ms"], b["mean_cpu_ms"]
    return ResultRow(*pairing, match.points, len(match.counted), cpu_ms, a["fallbacks"] + b["fallbacks"])
