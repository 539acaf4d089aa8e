"""Reading a game from a plain log, the replay site's JSON or a saved replay page."""

import html
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice, takewhile
from pathlib import Path
from typing import Final

from bot.errors import ForewarnError
from bot.play.tracker.line import parse_details, parse_side
from bot.play.tracker.tracker import read_line
from engine.custom_rules import unplayable_rule
from engine.dex import to_id
from engine.formats import FORMATS, Format
from engine.sets import PokemonSet
from sets_db.errors import SetsError
from sets_db.ids import ids
from sets_db.text import MEGABYTE, decode_text, parse_json, quoted, read_limited, too_large, unwrapped

SIZE_LIMIT: Final = 8 * MEGABYTE
# The server ties a game after turn 1,000.
_MOST_TURNS: Final = 1001
_MOST_LINES: Final = 100_000
# Far beyond any game. Following a line takes longer with each Pokémon and effect, so these bound the time.
_MOST_LINES_IN_A_TURN: Final = 500
_MOST_NAMES: Final = 800
_MOST_POKEMON: Final = 60
_ENTRANCES: Final = ids("switch drag replace")
_SHOWING_FIGURES: Final = ids("-damage -heal -sethp turn")
_SUFFIXES: Final = (".log", ".json", ".html", ".htm")
_SCRIPT_TAG: Final = re.compile(r"<script\b[^<>]{0,400}>")
_LOG_CLASS: Final = re.compile(r"""\b(?:battle-log-data|class=["']?log)\b""")
# These formats differ from ours only in their timer, their ladder or the length of a series.
_SAME_RULES: Final = re.compile(r"unrated|blitz|bo[0-9]$")
_CUSTOM_RULES: Final = re.compile(r"\|raw\|<div .{0,99}?[0-9]+ custom rules?:</strong></summary>([^<]*)<.*")
_NOT_A_REPLAY: Final = "not a Showdown replay"
_NO_GAME: Final = "no game goes like this"


class ReplayError(ForewarnError):
    """A file that is not a game that can be reviewed. The message leaves out the file's name."""


@dataclass(frozen=True)
class Replay:
    format: Format
    players: tuple[str, str]
    # The protocol lines that a spectator gets.
    lines: tuple[str, ...]
    # False for a log that stops before the result.
    finished: bool
    # 0 or 1; None for a tie or an unfinished game.
    winner: int | None
    # Each side's real sets. A replay alone does not hold them.
    teams: tuple[tuple[PokemonSet, ...], tuple[PokemonSet, ...]] = ((), ())


def replay_files(paths: Iterable[Path]) -> list[Path]:
    """Each folder gives way to the replays under it. One with none stays, to be refused in its turn."""
    files = []
    for path in paths:
        try:
            inside = [file for file in path.rglob("*") if _is_replay_file(file)] if path.is_dir() else []
        except OSError:
            inside = []
        files += sorted(inside) or [path]
    return files


def _is_replay_file(path: Path) -> bool:
    return path.suffix.lower() in _SUFFIXES and not path.name.startswith(".") and path.is_file()


def read_replay(path: Path) -> Replay:
    try:
        return parse_replay(read_limited(path, SIZE_LIMIT))
    except SetsError as error:
        raise ReplayError(str(error)) from None


def parse_replay(data: bytes) -> Replay:
    """The form is told from the content, so an upload needs no file name."""
    try:
        if len(data) > SIZE_LIMIT:
            raise too_large(SIZE_LIMIT)
        return replay_from_lines(_log_text(unwrapped(decode_text(data))).split("\n"))
    except SetsError as error:
        raise ReplayError(str(error)) from None


def _log_text(text: str) -> str:
    if not text:
        raise ReplayError(f"{_NOT_A_REPLAY}: the file is empty")
    if text.startswith("{"):
        log = parse_json(text).get("log")
        # The server's own records hold a list of lines.
        if isinstance(log, list) and all(isinstance(line, str) for line in log):
            log = "\n".join(log)
        if not isinstance(log, str):
            raise ReplayError(f"{_NOT_A_REPLAY}: the JSON has no log")
        return log.encode(errors="replace").decode()
    if text.startswith("<"):
        element = next((tag for tag in _SCRIPT_TAG.finditer(text) if _LOG_CLASS.search(tag[0])), None)
        if element is None:
            raise ReplayError(
                f"{_NOT_A_REPLAY}: the page holds no battle log; use the replay's Download button"
            )
        return text[element.end() :].partition("</script")[0].replace("\\/", "/")
    return text


def replay_from_lines(lines: Iterable[str]) -> Replay:
    """For a log that is already at hand, such as a stored game's."""
    public = tuple(islice(_public_lines(lines), _MOST_LINES + 1))
    facts: dict[str, str] = {}
    players = ["", ""]
    turns = 0
    for line in public:
        kind, _, rest = line[1:].partition("|")
        if kind == "start" and kind in facts and turns:
            raise ReplayError("it holds more than one game; save each game of a series by itself")
        turns += kind == "turn"
        facts.setdefault(kind, rest)
        if kind == "player" and (side := parse_side(rest[:2])) is not None:
            players[side] = _printable(rest[3:].partition("|")[0]) or players[side]
    format = _format(facts)
    _check_rules(format, facts["tier"], public)
    finished = "win" in facts or "tie" in facts
    if not (turns or finished):
        raise ReplayError("the log stops before the first turn")
    if turns > _MOST_TURNS or len(public) > _MOST_LINES:
        raise ReplayError(f"it is longer than a game can be: over 1,000 turns or {_MOST_LINES:,} lines")
    _check_plausible(public)
    winner_id = to_id(facts.get("win", ""))
    winner = next((side for side in (0, 1) if winner_id and to_id(players[side]) == winner_id), None)
    names = (players[0] or "p1", players[1] or "p2")
    return Replay(format, names, public, finished, winner)


def _check_plausible(lines: Iterable[str]) -> None:
    names: set[str] = set()
    pokemon: set[tuple[str, str]] = set()
    in_turn = previewed = 0
    for line in filter(None, map(read_line, lines)):
        in_turn = 0 if line.kind == "turn" else in_turn + 1
        if line.kind == "poke":
            previewed += 1
        elif line.kind in _ENTRANCES:
            pokemon.add((line.arg(0), parse_details(line.arg(1)).species))
        elif line.kind not in _SHOWING_FIGURES:
            names.update(line.args)
        if in_turn > _MOST_LINES_IN_A_TURN:
            raise ReplayError(f"{_NO_GAME}: a turn has over {_MOST_LINES_IN_A_TURN} events")
    if previewed + len(pokemon) > _MOST_POKEMON:
        raise ReplayError(f"{_NO_GAME}: it names over {_MOST_POKEMON} Pokémon")
    if len(names) > _MOST_NAMES:
        raise ReplayError(f"{_NO_GAME}: it names over {_MOST_NAMES} moves and effects")


def _public_lines(lines: Iterable[str]) -> Iterator[str]:
    """Without what only one player was told."""
    secret_next = False
    for line in map(str.strip, lines):
        if secret_next:
            secret_next = False
        elif line.startswith("|split|"):
            secret_next = True
        elif line.startswith("|") and not line.startswith("|request|"):
            yield line


def _format(facts: dict[str, str]) -> Format:
    if "tier" not in facts:
        raise ReplayError(f"{_NOT_A_REPLAY}: it has no |tier| line")
    if facts.get("gametype", "singles") != "singles":
        raise ReplayError(f"a {quoted(facts['gametype'])} battle; only singles can be reviewed")
    key = to_id(facts["tier"].partition("@@@")[0])
    format = FORMATS.get(key) or FORMATS.get(_SAME_RULES.sub("", key))
    if format is None:
        raise ReplayError(f"its format is {quoted(facts['tier'])}, not one that `forewarn formats` lists")
    return format


def _check_rules(format: Format, tier: str, lines: Iterable[str]) -> None:
    """The server lists a challenge's own rules in a box before the game starts."""
    boxes = map(_CUSTOM_RULES.fullmatch, takewhile(lambda line: line != "|start", lines))
    rules = [tier.partition("@@@")[2], *(html.unescape(box[1]) for box in boxes if box)]
    if rule := unplayable_rule(format, ",".join(rules)):
        raise ReplayError(f"it was played with the rule {quoted(rule)}, which Forewarn cannot simulate")


def _printable(name: str) -> str:
    return "".join(filter(str.isprintable, name[:40])).strip()
