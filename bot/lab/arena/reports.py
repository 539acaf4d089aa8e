"""Results as files: CSV, a self-contained HTML page, and replays."""

import contextlib
import dataclasses
import itertools
import json
import re
from collections.abc import Iterator, Sequence
from html import escape
from pathlib import Path

from bot.client.replay_page import replay_html
from bot.csv_files import write_rows
from bot.errors import ForewarnError
from bot.lab.arena.games import Conditions, Result, Usage
from bot.lab.arena.match import Match
from bot.lab.arena.standings import report_data
from bot.lab.arena.tables import Table, describe

_PAGE = """<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Forewarn arena</title>
<style>
:root {{ color-scheme: light dark; }}
body {{ font: 16px/1.5 system-ui, sans-serif; max-width: 64rem; margin: 2rem auto; padding: 0 1rem; }}
h2 {{ font-size: 1.1rem; margin-top: 2rem; }}
section {{ overflow-x: auto; }}
table {{ border-collapse: collapse; font-variant-numeric: tabular-nums; }}
th, td {{ padding: .3rem .8rem; text-align: right; border-bottom: 1px solid #8884; white-space: nowrap; }}
th:first-child, td:first-child {{ padding-left: 0; text-align: left; }}
</style>
<h1>Forewarn arena</h1>
{body}
<script type="application/json" id="forewarn-report">{data}</script>
</html>
"""


@contextlib.contextmanager
def _writing(path: Path) -> Iterator[None]:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        yield
    except FileExistsError:
        raise ForewarnError(f"cannot write to {path.parent}: it is a file, not a folder") from None
    except OSError as error:
        raise ForewarnError(f"cannot write to {path}: {error.strerror}") from None


def check_writable(path: Path) -> None:
    """Find out before the games, not after them."""
    with _writing(path):
        existed = path.exists()
        path.open("a").close()
        if not existed:
            path.unlink()


def write_csv(path: Path, matches: Sequence[Match]) -> None:
    # A new column goes last, for those who read by position.
    measures = [field.name for field in dataclasses.fields(Usage) if field.name != "search_errors"]
    columns = [*itertools.product((0, 1), measures), (0, "search_errors"), (1, "search_errors")]
    header = ["a", "b", "game", "score", "ending", "turns", "a_left", "b_left", "board_rating"]
    header += (f"{'ab'[seat]}_{name}" for seat, name in columns)
    header += ["a_team", "b_team"]

    def rows() -> Iterator[list[object]]:
        for match in matches:
            for index, result in sorted(match.results.items()):
                amounts = [round(getattr(result.usage[seat], name), 3) for seat, name in columns]
                game = [index + 1, "" if result.void else result.score, result.ending, result.turns]
                teams = [*result.pokemon_left, result.board_rating]
                yield [*result.players, *game, *teams, *amounts, *match.team_names(index)]

    with _writing(path):
        write_rows(path, header, rows())


def write_html(path: Path, matches: Sequence[Match]) -> None:
    summaries = [match.summary() for match in matches]
    lines, tables = describe(summaries)
    body = "\n".join([*(f"<p>{escape(line)}</p>" for line in lines), *map(_table_html, tables)])
    # No name can end the script element.
    data = json.dumps(report_data(summaries)).replace("<", "\\u003c")
    with _writing(path):
        path.write_text(_PAGE.format(body=body, data=data), encoding="utf-8")


def _table_html(table: Table) -> str:
    def row(tag: str, cells: list[str]) -> str:
        return "<tr>" + "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in cells) + "</tr>"

    lines = "\n".join([row("th", table.header), *(row("td", cells) for cells in table.rows)])
    return f"<h2>{escape(table.title)}</h2>\n<section><table>\n{lines}\n</table></section>"


def write_replay(folder: Path, conditions: Conditions, result: Result) -> Path:
    format_id, seed = conditions.format_id, conditions.seed
    title = f"{format_id}: {' v '.join(result.players)}, seed {seed}, game {result.index + 1}"
    names = "-v-".join(re.sub(r"[^\w=.]+", "-", name)[-80:] for name in result.players)
    path = folder / f"{format_id}-{names}-{seed}-{result.index + 1}.html"
    with _writing(path):
        path.write_text(replay_html(title, result.log), encoding="utf-8", newline="\n")
    return path
