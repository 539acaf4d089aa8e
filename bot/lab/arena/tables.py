"""Results as tables of text, which the terminal and the HTML report both show."""

import bisect
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from bot.lab.arena.match import Match
from bot.lab.arena.standings import Standing

_PLACES = {"engine": "on the engine", "showdown": "on Showdown's simulator", "live": "live"}
# The lowest board rating of each band but the first.
_BAND_STARTS = (-14, -4, 5, 15)
_BAND_NAMES = ("-15 or less", "-14 to -5", "-4 to 4", "5 to 14", "15 or more")


@dataclass(frozen=True)
class Table:
    title: str
    header: list[str]
    rows: list[list[str]]


def _percent(share: float | None) -> str:
    return "-" if share is None else f"{share:.1%}"


def headline(match: Match) -> list[str]:
    summary = match.summary()
    low, high = summary["ci95"]
    place = _PLACES[summary["referee"]]
    setting = f"{summary['format']}, {place}, {summary['think_ms']} ms, seed {summary['seed']}"
    lines = [
        f"{' v '.join(match.names)}: {setting}",
        f"{summary['games']} games: {summary['wins']} won, {summary['losses']} lost, {summary['ties']} tied."
        f" Score {_percent(summary['score'])} (95% interval {low:.1%} to {high:.1%}).",
    ]
    if summary["void"]:
        lines.append(f"Not counted: {summary['void']} that an outside player lost by crashing or on time.")
    if sprt := match.sprt:
        verdict = {
            "H1": f"A's lead is nearer {sprt.elo1:+g} Elo than {sprt.elo0:+g} (H1)",
            "H0": f"A's lead is nearer {sprt.elo0:+g} Elo than {sprt.elo1:+g} (H0)",
            "": "undecided",
        }[sprt.verdict]
        lines.append(f"SPRT: {verdict}; log-likelihood ratio {sprt.llr:.2f}.")
    return lines


def ratings_table(rows: Sequence[Standing]) -> Table:
    cells = [
        [row.name, f"{round(row.elo):+}", f"±{row.elo_margin:.0f}", str(row.games), _percent(row.score)]
        for row in rows
    ]
    return Table("Ratings", ["Player", "Elo", "95%", "Games", "Score"], cells)


def cross_table(rows: Sequence[Standing]) -> Table:
    def cell(row: Standing, foe: Standing) -> str:
        points, games = row.against.get(foe.name, (0.0, 0))
        return _percent(points / games if games else None)

    numbered = list(enumerate(rows, 1))
    cells = [[f"{number}. {row.name}", *(cell(row, foe) for foe in rows)] for number, row in numbered]
    return Table("Score of each row against each column", ["Player", *(str(n) for n, _ in numbered)], cells)


def matches_table(matches: Sequence[Match]) -> Table:
    def cells(summary: dict[str, Any]) -> list[str]:
        low, high = summary["ci95"]
        return [
            f"{summary['a']['name']} v {summary['b']['name']}",
            f"{summary['wins']}-{summary['losses']}-{summary['ties']}",
            str(summary["void"]),
            _percent(summary["score"]),
            f"{low:.1%} to {high:.1%}",
            *(str(summary[side]["margin"] or "-") for side in "ab"),
            str(summary["turns"] or "-"),
        ]

    header = ["Match", "W-L-T", "Void", "Score", "95%", "Margin of wins", "Margin of losses", "Turns"]
    title = "Matches (a margin is the Pokémon that the winner had left)"
    return Table(title, header, [cells(match.summary()) for match in matches])


def board_table(matches: Sequence[Match]) -> Table:
    scores: dict[str, list[list[float]]] = {}
    for result in (result for match in matches for result in match.counted):
        if (rating := result.board_rating) is None:
            continue
        for name, own, score in zip(
            result.players, (rating, -rating), (result.score, 1 - result.score), strict=True
        ):
            bands = scores.setdefault(name, [[] for _ in _BAND_NAMES])
            bands[bisect.bisect(_BAND_STARTS, own)].append(score)
    rows = [
        [name, *(f"{sum(band) / len(band):.0%} of {len(band)}" if band else "-" for band in bands)]
        for name, bands in scores.items()
    ]
    return Table(
        "Score by board rating (how far the teams favoured the player)", ["Player", *_BAND_NAMES], rows
    )


def calibration_table(matches: Sequence[Match]) -> Table:
    """It has no rows when no player gave a win chance."""

    def cell(tenth: dict[str, Any]) -> str:
        return f"{tenth['mean_score']:.0%} of {tenth['games']}" if tenth["games"] else "-"

    rows = [
        [name, _percent(side["calibration_error"]), *map(cell, side["calibration"])]
        for name, side in _sides(matches)
        if side["calibration"]
    ]
    header = ["Player", "Error", *(f"{low}-{low + 10}%" for low in range(0, 100, 10))]
    return Table("Score, and the number of games, by the win chance that the player gave", header, rows)


def _sides(matches: Sequence[Match]) -> Iterator[tuple[str, dict[str, Any]]]:
    """Each player's part of each summary, with a name for its row."""
    for summary in (match.summary() for match in matches):
        for side, foe in (summary["a"], summary["b"]), (summary["b"], summary["a"]):
            yield side["name"] if len(matches) == 1 else f"{side['name']} (v {foe['name']})", side


def usage_table(matches: Sequence[Match]) -> Table:
    columns = {
        "mean_think_ms": "Mean ms",
        "max_think_ms": "Max ms",
        "mean_cpu_ms": "CPU ms",
        "fallbacks": "Fallbacks",
        "invalid_choices": "Invalid",
        "timeouts": "Timeouts",
    }
    rows = [[name, *(str(side[key]) for key in columns)] for name, side in _sides(matches)]
    return Table("Time for a decision, and faults", ["Player", *columns.values()], rows)
