"""The reports of a test and of a build, as lines and tables of text."""

from collections.abc import Callable, Iterator
from typing import Final

from bot.lab.arena.tables import Table
from bot.lab.teams.lineup import PARTS, Lineup, species_name
from bot.lab.teams.trial import Report
from engine.formats import Format
from engine.sets import HIDDEN_POWER, PokemonSet
from sets_db.names import Kind, display_names

_MOST_ROWS: Final = 8
_NAMED_PARTS: Final[dict[str, Kind]] = {"item": "item", "ability": "ability", "nature": "nature"}
_COLUMNS: Final[dict[str, Callable[[Report], str]]] = {
    "Games": lambda row: str(row["games"]),
    "Score": lambda row: f"{row['score']:.0%}",
    "95%": lambda row: "{:.0%} to {:.0%}".format(*row["ci95"]),
    "Share": lambda row: f"{row['share']:.0%}",
    "Damage": lambda row: f"{row['damage']:.2f}",
    "Knockouts": lambda row: f"{row['knockouts']:.2f}",
    "Fainted": lambda row: f"{row['faints']:.0%}",
}


def trial_lines(report: Report) -> list[str]:
    field = f"{report['field']} team{'s' * (report['field'] != 1)}"
    return [
        f"{report['team']} against {field} of {report['format']}, seed {report['seed']}.",
        _players(report),
        f"{report['games']} games: {report['wins']} won, {report['losses']} lost, {report['ties']} tied. "
        f"Score {_score(report)}.",
    ]


def trial_tables(report: Report) -> list[Table]:
    def table(title: str, first: str, rows: list[Report], *columns: str) -> Table:
        cells = [[row["name"], *(_COLUMNS[name](row) for name in columns)] for row in rows[:_MOST_ROWS]]
        return Table(title, [first, *columns], cells)

    matchups = [row | {"name": f"{row['name']}: {', '.join(row['species'])}"} for row in report["matchups"]]
    work = "Damage", "Knockouts"
    return [
        table("Worst match-ups", "Team", matchups, "Games", "Score", "95%"),
        table(
            "The foes that hurt most (a game's damage, in whole Pokémon, and your score against their teams)",
            *("Pokémon", report["threats"], "Games", *work, "Score"),
        ),
        table(
            "Each member's share of the damage, and its work in a game",
            *("Pokémon", report["members"], "Games", "Share", *work, "Fainted"),
        ),
        table("Best leads", "Pokémon", report["leads"], "Games", "Score", "95%"),
    ]


def build_lines(report: Report) -> list[str]:
    lines = [f"Changed {change}" for change in report["changes"]] or ["No change was kept."]
    if not report["games"]:
        return [*lines, "No fresh games were played, so no gain is measured."]
    before, after, (low, high) = report["before"], report["after"], report["ci95"]
    lines.append(_players(after))
    if not report["changes"]:
        return [*lines, f"The team scores {_score(after)} in {report['games']} fresh games."]
    lines += [
        f"In {report['games']} fresh games each:",
        f"  {'as first completed' if report['completed'] else 'before'}: {_score(before)}",
        f"  after: {_score(after)}",
        f"Gain: {100 * report['gain']:+.1f} points (95% interval {100 * low:+.1f} to {100 * high:+.1f}).",
    ]
    return lines if low > 0 else [*lines, "These games do not show that the new team is better."]


def _score(report: Report) -> str:
    return "{:.1%} (95% interval {:.1%} to {:.1%})".format(report["score"], *report["ci95"])


def _players(report: Report) -> str:
    ours, theirs = report["mean_think_ms"]
    return f"Both sides were played by {report['agent']}, at {ours} and {theirs} ms a decision."


def differences(before: Lineup, after: Lineup, format: Format) -> list[str]:
    """A line for each place whose member has changed."""
    lines = []
    for old, new in ((one.set, other.set) for one, other in zip(before, after, strict=True)):
        name = species_name(old, format)
        if old.species != new.species:
            lines.append(f"{name} -> {species_name(new, format)}")
        elif old != new:
            lines.append(f"{name}: {', '.join(_changed_parts(old, new, format)) or 'another set'}")
    return lines


def _changed_parts(old: PokemonSet, new: PokemonSet, format: Format) -> Iterator[str]:
    moves = display_names(format.mod, "move")
    yield from (f"-{moves[move]}" for move in old.moves if move not in new.moves)
    yield from (f"+{moves[move]}" for move in new.moves if move not in old.moves)
    if (
        HIDDEN_POWER in old.moves
        and HIDDEN_POWER in new.moves
        and old.hidden_power_type != new.hidden_power_type
    ):
        yield f"Hidden Power {new.hidden_power_type}"
    for part, field in PARTS.items():
        if (value := getattr(new, field)) == getattr(old, field):
            continue
        if part in _NAMED_PARTS:
            value = display_names(format.mod, _NAMED_PARTS[part]).get(value, "none")
        yield f"{part} {'/'.join(map(str, value)) if isinstance(value, tuple) else value}"
