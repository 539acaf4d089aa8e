"""What goes into the blanks of a line of `engine.lines`."""

from collections.abc import Callable
from dataclasses import dataclass, field

from engine.pokemon import Pokemon
from engine.protocol import names
from engine.rules.names import Hazard
from engine.terms import BOOST_NAMES, STATUS_NAMES, TYPE_NAMES, stage_of, type_names

# Stands for the HP, which each reader sees in its own way.
HP = "\0"
HAZARD_LABELS = {
    Hazard.SPIKES: "Spikes",
    Hazard.TOXIC_SPIKES: "move: Toxic Spikes",
    Hazard.STEALTH_ROCK: "move: Stealth Rock",
    Hazard.STICKY_WEB: "move: Sticky Web",
    Hazard.STEELSURGE: "move: G-Max Steelsurge",
}
_WEATHERS = ("none", "SunnyDay", "RainDance", "Sandstorm", "Hail", "Snowscape")
_PRIMALS = ("", "DesolateLand", "PrimordialSea", "DeltaStream")
_TERRAINS = ("", "Electric Terrain", "Grassy Terrain", "Misty Terrain", "Psychic Terrain")
_LONG_STAT_NAMES = {"atk": "Attack", "def": "Defense"}


@dataclass
class Memory:
    """What Showdown mentions later, and the rules have no need to keep. Lists go by side."""

    players: tuple[str, str]
    berry: int = 0
    binding_moves: list[str] = field(default_factory=lambda: ["", ""])
    wishers: list[str] = field(default_factory=lambda: ["", ""])
    z_blessings: list[str] = field(default_factory=lambda: ["", ""])
    trap_lengths: list[int] = field(default_factory=lambda: [0, 0])
    room_maker: Pokemon | None = None
    in_love: set[Pokemon] = field(default_factory=set)
    heroes: set[Pokemon] = field(default_factory=set)
    # Types that the players have been given to believe in, and that the next turn puts right.
    apparent_types: dict[Pokemon, int] = field(default_factory=dict)
    # Showdown no longer counts their Tera type as their apparent one.
    back_with_tera: set[Pokemon] = field(default_factory=set)


@dataclass(slots=True)
class Blanks:
    memory: Memory
    pokemon: Pokemon
    number: int

    def __getitem__(self, blank: str) -> object:
        return _FILLERS[blank](self)

    @property
    def foe(self) -> Pokemon:
        return self.pokemon.side.foe.active

    def move(self, index: int) -> str:
        return names.move_data(self.pokemon.battle.rules, index).name

    def ability(self, index: int) -> str:
        rules = self.pokemon.battle.rules
        return rules.dex.ability_name(rules.passives[index].id)

    def item(self, index: int) -> str:
        rules = self.pokemon.battle.rules
        return rules.dex.item_name(rules.passives[index].id)

    def change(self) -> tuple[str, int]:
        """The stat and the size of the one change of stages that the number packs."""
        stat = next(stat for stat in range(len(BOOST_NAMES)) if stage_of(self.number, stat))
        return BOOST_NAMES[stat], abs(stage_of(self.number, stat))


_FILLERS: dict[str, Callable[[Blanks], object]] = {
    "it": lambda it: names.ident(it.pokemon),
    "foe": lambda it: names.ident(it.foe),
    "user": lambda it: names.ident(it.pokemon.battle.use.user),
    "target": lambda it: names.ident(it.pokemon.battle.use.target),
    "side": lambda it: f"{names.side_id(it.pokemon)}: {it.memory.players[it.pokemon.side.index]}",
    "hp": lambda _: HP,
    "status": lambda it: STATUS_NAMES[it.pokemon.status],
    "ailment": lambda it: STATUS_NAMES[it.pokemon.status].replace("tox", "psn"),
    "species": lambda it: names.forme_name(it.pokemon, it.pokemon.species),
    "family": lambda it: names.family_name(it.pokemon),
    "mega_stone": lambda it: it.item(it.pokemon.item.index) if it.pokemon.item.bound_to else "",
    "details": lambda it: names.details(it.pokemon),
    "shown_details": lambda it: names.shown_details(it.pokemon),
    "types": lambda it: "/".join(type_names(it.pokemon.live_types)),
    "tera_type": lambda it: names.tera_type(it.pokemon),
    "gigantamax": lambda it: "Gmax" if it.pokemon.build.set.gigantamax else "",
    "ability": lambda it: it.ability(it.pokemon.ability.index),
    "ability_id": lambda it: it.pokemon.ability.id,
    "foe_ability": lambda it: it.ability(it.foe.ability.index),
    "item": lambda it: it.item(it.pokemon.item.index),
    "last_item": lambda it: it.item(it.pokemon.last_item),
    "foe_item": lambda it: it.item(it.foe.item.index),
    "berry": lambda it: it.item(it.memory.berry),
    "move": lambda it: it.move(it.pokemon.battle.use.move.index),
    "move_id": lambda it: it.pokemon.battle.use.move.id,
    "last_move": lambda it: it.move(it.pokemon.last_base_move or it.pokemon.last_move),
    "last_move_id": lambda it: it.pokemon.battle.rules.moves[it.pokemon.last_move].id,
    "z_blessing": lambda it: it.memory.z_blessings[it.pokemon.side.index],
    "binding_move": lambda it: it.memory.binding_moves[it.pokemon.side.index],
    "wisher": lambda it: it.memory.wishers[it.pokemon.side.index],
    "weather": lambda it: _PRIMALS[it.pokemon.battle.primal] or _WEATHERS[it.pokemon.battle.weather],
    "terrain": lambda it: _TERRAINS[it.pokemon.battle.terrain],
    "number": lambda it: it.number,
    "that_move": lambda it: it.move(it.number),
    "that_move_id": lambda it: it.pokemon.battle.rules.moves[it.number].id,
    "that_member": lambda it: names.nickname(it.pokemon.side.team[it.number]),
    "that_ability": lambda it: it.ability(it.number),
    "that_item": lambda it: it.item(it.number),
    "that_type": lambda it: TYPE_NAMES[it.number],
    "that_hazard": lambda it: HAZARD_LABELS[it.number],
    "that_stat": lambda it: it.change()[0],
    "that_stat_name": lambda it: _LONG_STAT_NAMES.get(it.change()[0], it.change()[0]),
    "that_size": lambda it: it.change()[1],
}
