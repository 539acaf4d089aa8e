"""Summaries as lines and tables of text, which the terminal, the HTML report and the web page all show.

A summary may come from an earlier release, which lacked some keys.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from bot.lab.arena.board import BAND_NAMES
from bot.lab.arena.match import Summary
from bot.lab.arena.standings import Standing, side_names, standings
from bot.lab.arena.stats import ci95

_PLACES = {"engine": "on the engine", "showdown": "on Showdown's simulator", "live": "live"}


@dataclass(frozen=True)
class Table:
    title: str
    header: list[str]
    rows: list[list[str]]


def _percent(share: float | None) -> str:
    return "-" if share is None else f"{share:.1%}"


def describe(summaries: Sequence[Summary]) -> tuple[list[str], list[Table]]:
    """A whole report: its opening lines, and every table that has rows."""
    first, rows = summaries[0], standings(summaries)
    setting = f"{first['format']}, {first['think_ms']} ms, seed {first['seed']}"
    tables = [ratings_table(rows), cross_table(rows)]
    kinds = matches_table, own_teams_table, foe_teams_table, board_table, calibration_table, usage_table
    tables += (table(summaries) for table in kinds)
    lines = headline(first) if len(summaries) == 1 else [setting, *priors_line(first)]
    return lines, [table for table in tables if table.rows]


def priors_line(summary: Summary) -> list[str]:
    return [f"Priors: {summary['priors']}."] if "priors" in summary else []


def headline(summary: Summary) -> list[str]:
    low, high = summary["ci95"]
    place = _PLACES[summary["referee"]] + (" with the timer on" if summary.get("timer") else "")
    setting = f"{summary['format']}, {place}, {summary['think_ms']} ms, seed {summary['seed']}"
    lines = [
        f"{summary['a']['name']} v {summary['b']['name']}: {setting}",
        f"{summary['games']} games: {summary['wins']} won, {summary['losses']} lost, {summary['ties']} tied."
        f" Score {_percent(summary['score'])} (95% interval {low:.1%} to {high:.1%}).",
    ]
    if summary["void"]:
        lines.append(
            f"Not counted: {summary['void']} that an outside player lost by a crash or a broken limit."
        )
    if sprt := summary.get("sprt"):
        elo0, elo1 = sprt["elo0"], sprt["elo1"]
        verdict = {
            "H1": f"A's lead is nearer {elo1:+g} Elo than {elo0:+g} (H1)",
            "H0": f"A's lead is nearer {elo0:+g} Elo than {elo1:+g} (H0)",
            None: "undecided",
        }[sprt["verdict"]]
        lines.append(f"SPRT: {verdict}; log-likelihood ratio {sprt['llr']:.2f}.")
    return [lines[0], lines[1], *priors_line(summary), *lines[2:]]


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


def matches_table(summaries: Sequence[Summary]) -> Table:
    def cells(summary: Summary) -> list[str]:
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
    return Table(title, header, list(map(cells, summaries)))


def own_teams_table(summaries: Sequence[Summary]) -> Table:
    return _teams_table(summaries, "a", "Score with each team, the worst first")


def foe_teams_table(summaries: Sequence[Summary]) -> Table:
    return _teams_table(summaries, "b", "Score against each of the foe's teams, the worst first")


def _teams_table(summaries: Sequence[Summary], seat: str, title: str) -> Table:
    rows = []
    for summary in summaries:
        totals: dict[str, tuple[float, int]] = {}
        for matchup in summary.get("team_matchups", ()):
            points, games = totals.get(matchup[seat], (0.0, 0))
            totals[matchup[seat]] = points + matchup["points"], games + matchup["games"]
        for team, (points, games) in sorted(totals.items(), key=lambda row: row[1][0] / row[1][1]):
            interval = "{:.1%} to {:.1%}".format(*ci95(points, games))
            rows.append(
                [" v ".join(side_names(summary)), team, str(games), _percent(points / games), interval]
            )
    return Table(title, ["Match", "Team", "Games", "Score", "95%"], rows)


def board_table(summaries: Sequence[Summary]) -> Table:
    def cell(bands: Sequence[dict[str, Any]]) -> str:
        games, points = (sum(band[key] for band in bands) for key in ("games", "points"))
        return f"{points / games:.0%} of {games}" if games else "-"

    by_player: dict[str, list[Any]] = {}
    for summary in summaries:
        for name, seat in zip(side_names(summary), "ab", strict=True):
            if bands := summary[seat].get("board_bands"):
                by_player.setdefault(name, []).append(bands)
    rows = [[name, *map(cell, zip(*matches, strict=True))] for name, matches in by_player.items()]
    return Table(
        "Score by board rating (how far the teams favoured the player)", ["Player", *BAND_NAMES], rows
    )


def calibration_table(summaries: Sequence[Summary]) -> Table:
    """It has no rows when no player gave a win chance."""

    def cell(tenth: dict[str, Any]) -> str:
        return f"{tenth['mean_score']:.0%} of {tenth['games']}" if tenth["games"] else "-"

    rows = [
        [name, _percent(side["calibration_error"]), *map(cell, side["calibration"])]
        for name, side in _sides(summaries)
        if side["calibration"]
    ]
    header = ["Player", "Error", *(f"{low}-{low + 10}%" for low in range(0, 100, 10))]
    return Table("Score, and the number of games, by the win chance that the player gave", header, rows)


def _sides(summaries: Sequence[Summary]) -> Iterator[tuple[str, dict[str, Any]]]:
    """Each player's part of each summary, with a name for its row."""
    for summary in summaries:
        a, b = side_names(summary)
        for name, foe, seat in (a, b, "a"), (b, a, "b"):
            yield name if len(summaries) == 1 else f"{name} (v {foe})", summary[seat]


def usage_table(summaries: Sequence[Summary]) -> Table:
    columns = {
        "mean_think_ms": "Mean ms",
        "max_think_ms": "Max ms",
        "mean_cpu_ms": "CPU ms",
        "fallbacks": "Fallbacks",
        "invalid_choices": "Invalid",
        "timeouts": "Timeouts",
        "search_errors": "Errors",
    }
    rows = [[name, *(str(side.get(key, "-")) for key in columns)] for name, side in _sides(summaries)]
    return Table("Time for a decision, and faults", ["Player", *columns.values()], rows)
