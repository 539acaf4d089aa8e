"""A battle on the engine that talks to its two players as Showdown's simulator does."""

import json
import re
from collections.abc import Sequence
from typing import Any

from engine.build import build_battle, new_battle, with_picks
from engine.chance import Chance
from engine.choices import PASS
from engine.formats import Format
from engine.pokemon import Pokemon
from engine.position import Position
from engine.protocol import arrivals, field, gen1, moves, volatiles
from engine.protocol.commands import RefusedError, read_command, read_picks
from engine.protocol.names import details, family_name, side_id
from engine.protocol.requests import request
from engine.protocol.script import SPECTATOR, Script, Tellers
from engine.protocol.wording import WORDINGS
from engine.sets import PokemonSet
from engine.terms import Winner

_TELLERS: dict[str, Tellers] = {
    "rules": arrivals.TELLERS | moves.TELLERS | volatiles.TELLERS | field.TELLERS,
    "gen1": arrivals.TELLERS | gen1.TELLERS,
}
# Team preview does not show which forme these are in.
_MASKED_FORMES = re.compile(
    r"^(Dudunsparce|Gourgeist|Greninja|Pumpkaboo|Silvally|Urshifu|Xerneas|Zacian|Zamazenta)[^,]*"
)


def previewed_forme(pokemon: Pokemon) -> str:
    """The species' name as team preview shows it, without the mark of a hidden forme."""
    return _previewed(pokemon).partition(",")[0].removesuffix("-*")


def _previewed(pokemon: Pokemon) -> str:
    mechanics, shown = pokemon.battle.rules.mechanics, details(pokemon)
    if pokemon.species.family in mechanics.preview_also_masks:
        return re.sub("^[^,]*", f"{family_name(pokemon)}-*", shown)
    return _MASKED_FORMES.sub(r"\1-*", shown) if mechanics.preview_masks_formes else shown


def _item_mark(pokemon: Pokemon) -> str:
    mechanics = pokemon.battle.rules.mechanics
    if not pokemon.item.id or not mechanics.preview_shows_items:
        return ""
    return "mail" if pokemon.item.id == "mail" and mechanics.preview_shows_mail else "item"


class Narrator(Script):
    """The engine's `Listener`."""

    def __init__(self, format: Format, players: tuple[str, str], aside: Chance) -> None:
        super().__init__(players, aside)
        self.wording = WORDINGS.get(format.mod, {})
        self._tellers = _TELLERS[format.mechanics.rule_set]

    def report(self, pokemon: Pokemon, event: int, first: int, second: int, third: int) -> None:
        self._tellers[event](self, pokemon, first, second, third)

    def tie(self) -> int:
        return self.chance.tie()


class NarratedBattle:
    """`chance` is the battle's luck. `aside` settles what changes only the telling, such as a tie's order."""

    def __init__(
        self,
        format: Format,
        players: tuple[str, str],
        start: Sequence[Sequence[PokemonSet]] | Position,
        chance: Chance,
        aside: Chance,
    ) -> None:
        # What a spectator has seen.
        self.log: list[str] = []
        self._unread: list[list[str]] = [[], []]
        self._requests: list[dict[str, Any]] = []
        self._choices: dict[int, int] = {}
        self._picks: dict[int, Sequence[int]] = {}
        self._format = format
        self._script = Narrator(format, players, aside)
        self._introduce(format, players)
        if isinstance(start, Position):
            self.battle = build_battle(start, chance)
            self.battle.listener, self.battle.narrated = self._script, True
        else:
            self.battle = new_battle(format.id, start[0], start[1], chance, self._script)
        if format.team_preview and not self.battle.turn:
            self._preview()
        self._publish()

    def take_lines(self, side: int) -> list[str]:
        """What a player has been sent since it last asked, requests and refusals included."""
        lines, self._unread[side] = self._unread[side], []
        return lines

    def choose(self, side: int, command: str) -> None:
        """The battle plays on once every player who was asked has chosen."""
        asked = self._requests[side]
        try:
            if "maxChosenTeamSize" in asked:
                self._picks[side] = read_picks(self.battle.side(side), command)
            else:
                self._choices[side] = read_command(self.battle.side(side), asked, command)
        except RefusedError as refusal:
            self._unread[side].append(f"|error|{refusal}")
            if refusal.revealing:
                self._send(side, asked | {"update": True})
            return
        if len(self._picks) == len(self._requests):
            self.pick(self._picks.pop(0), self._picks.pop(1))
        elif len(self._choices) == len(self._requests):
            self.step(self._choices[0], self._choices[1])

    def pick(self, first: Sequence[int], second: Sequence[int]) -> None:
        """As `with_picks`, after which `battle` is the new one."""
        self.battle = with_picks(self.battle, first, second)
        self._publish()

    def step(self, first: int, second: int) -> None:
        """As `Battle.step`, with choices in the engine's own codes."""
        self.battle.step(first, second)
        self._publish()

    def _introduce(self, format: Format, players: tuple[str, str]) -> None:
        write = self._script.write
        write("gametype|singles")
        for number, name in enumerate(players, 1):
            write(f"player|p{number}|{name}||")
        write(f"gen|{format.gen}")
        write(f"tier|{format.name}")

    def _preview(self) -> None:
        self._script.write("clearpoke")
        for pokemon in (*self.battle.first.team, *self.battle.second.team):
            self._script.write(f"poke|{side_id(pokemon)}|{_previewed(pokemon)}|{_item_mark(pokemon)}")
        picked = self._format.picked_size
        self._script.write(f"teampreview|{picked}" if picked else "teampreview")

    def _publish(self) -> None:
        script = self._script
        self.log += script.view(SPECTATOR)
        for side, unread in enumerate(self._unread):
            unread += script.view(side)
        script.clear()
        if self.battle.winner == Winner.UNDECIDED:
            self._requests = [request(self.battle.side(side), script.memory) for side in (0, 1)]
            self._choices = {side: PASS for side, asked in enumerate(self._requests) if "wait" in asked}
            for side, asked in enumerate(self._requests):
                self._send(side, asked)

    def _send(self, side: int, asked: dict[str, Any]) -> None:
        self._unread[side].append(f"|request|{json.dumps(asked, ensure_ascii=False, separators=(',', ':'))}")
