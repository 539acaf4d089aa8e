"""A battle and its two sides."""

from __future__ import annotations

from typing import TYPE_CHECKING, Final, final

from librt.vecs import vec
from mypy_extensions import i64

from engine.chance import Chance
from engine.choices import SWITCH
from engine.move import Use
from engine.pokemon import Build, Pokemon
from engine.terms import Winner

if TYPE_CHECKING:
    from engine.narration import Listener
    from engine.ruleset import Rules

# One action can start this many moves at most, by calling, copying and reflecting.
USES: Final = 8
# More than the handlers that can run at the end of one turn.
_AGENDA_SIZE: Final = 96


@final
class Side:
    foe: Side

    def __init__(self, battle: Battle, index: i64, builds: list[Build]) -> None:
        self.index = index
        self.size: i64 = len(builds)
        # The slots in Showdown's current order, three bits each, the one in play lowest.
        self.order: i64 = 0o543210
        # The mask of its choices now.
        self.legal: i64 = 0
        # A bit for each slot that has not fainted.
        self.standing: i64 = (1 << len(builds)) - 1
        self.total_fainted: i64 = 0
        self.gimmick_spent = False
        self.powers_spent: i64 = 0
        # 1 if one of its Pokémon fainted this turn, 2 if last turn.
        self.recent_faints: i64 = 0

        # Four bits for each: turns left of screens and the like, and layers of hazards.
        self.timers: i64 = 0
        self.hazards: i64 = 0
        # The hazards in the order that they were laid, and who spun the web.
        self.hazard_order: i64 = 0
        self.web_source: i64 = 0
        # Wish and Future Sight land at the end of the turn after these; 0 for none.
        self.wish_turn: i64 = 0
        self.wish_hp: i64 = 0
        self.future_turn: i64 = 0
        self.future_move: i64 = 0
        self.future_user: i64 = 0
        self.future_damage: i64 = 0
        # Healing Wish and its like.
        self.blessings: i64 = 0

        # What it still has to do this turn, as bits; a rule set numbers its own.
        self.pending: i64 = 0
        self.chosen_move: i64 = 0
        self.chosen_slot: i64 = 0
        self.priority: i64 = 0
        self.precedence: i64 = 0
        self.chose_z_move = False
        # Where the order of a turn is fixed: the speed with which it chose.
        self.fixed_speed: i64 = 0
        # It owes a switch, and the index of the move that asked for it.
        self.must_switch = False
        self.switch_move: i64 = 0
        self.dragged = False
        # Gen 1 only: the move that it last used, and the one that the foe's game takes for selected.
        self.announced_move: i64 = 0
        self.shown_move: i64 = 0

        self.battle = battle
        self.team = vec[Pokemon]([Pokemon(battle, self, slot, build) for slot, build in enumerate(builds)])
        # At team preview this is only the first of the team.
        self.active: Pokemon = self.team[0]

    def at(self, position: i64) -> Pokemon:
        return self.team[self.order >> 3 * position & 7]

    def position_of(self, slot: i64) -> i64:
        position: i64 = 0
        while self.order >> 3 * position & 7 != slot:
            position += 1
        return position

    def bring_forward(self, slot: i64) -> None:
        """Swap a Pokémon with the one in play, as a switch does."""
        change = slot ^ self.order & 7
        self.order ^= change ^ change << 3 * self.position_of(slot)
        self.active = self.team[slot]

    def lead_with(self, slot: i64) -> None:
        """The rest keep their order."""
        order = slot
        shift: i64 = 3
        for other in range(i64(6)):
            if other != slot:
                order |= other << shift
                shift += 3
        self.order = order
        self.active = self.team[slot]

    def bench(self) -> i64:
        """A bit for each slot that could come in."""
        one: i64 = 1
        return self.standing & ~(one << (self.order & 7))

    def copy_from(self, other: Side) -> None:
        ours, theirs = self.order & 7, other.order & 7
        for slot in range(self.size):
            self.team[slot].copy_from(other.team[slot], slot in (ours, theirs))
        if ours != theirs:
            self.active = self.team[theirs]
        self.order = other.order
        self.legal = other.legal
        self.standing = other.standing
        self.total_fainted = other.total_fainted
        self.gimmick_spent = other.gimmick_spent
        self.powers_spent = other.powers_spent
        self.recent_faints = other.recent_faints
        self.timers = other.timers
        self.hazards = other.hazards
        self.hazard_order = other.hazard_order
        self.web_source = other.web_source
        self.wish_turn = other.wish_turn
        self.wish_hp = other.wish_hp
        self.future_turn = other.future_turn
        self.future_move = other.future_move
        self.future_user = other.future_user
        self.future_damage = other.future_damage
        self.blessings = other.blessings
        self.pending = other.pending
        self.chosen_move = other.chosen_move
        self.chosen_slot = other.chosen_slot
        self.priority = other.priority
        self.precedence = other.precedence
        self.chose_z_move = other.chose_z_move
        self.fixed_speed = other.fixed_speed
        self.must_switch = other.must_switch
        self.switch_move = other.switch_move
        self.dragged = other.dragged
        self.announced_move = other.announced_move
        self.shown_move = other.shown_move


@final
class Battle:
    """Made by `engine.build`. Between steps it waits for one choice from each side."""

    def __init__(self, rules: Rules, chance: Chance, first: list[Build], second: list[Build]) -> None:
        self.rules = rules
        self.chance = chance
        # Who is told what happens, and whether anyone is. A copy has no listener.
        self.listener: Listener | None = None
        self.narrated = False
        # 0 is team preview.
        self.turn: i64 = 0
        # A side's index, or a `Winner`.
        self.winner: i64 = Winner.UNDECIDED
        # This turn's end-of-turn effects have yet to run.
        self.mid_turn = False
        self.weather: i64 = 0
        self.weather_turns: i64 = 0
        # The weather, unless an ability suppresses it.
        self.live_weather: i64 = 0
        # Weather that an ability keeps up, and the index of its holder's side.
        self.primal: i64 = 0
        self.primal_side: i64 = 0
        self.terrain: i64 = 0
        self.terrain_turns: i64 = 0
        # Turns left of Trick Room and the like, four bits each.
        self.field: i64 = 0
        self.echoes: i64 = 0
        self.last_move: i64 = 0
        self.last_base_move: i64 = 0
        # The move that worked most recently this turn.
        self.last_success: i64 = 0
        # Gen 1 only: the last damage that anyone dealt.
        self.last_damage: i64 = 0
        # Gens 2 and 3: Quick Claws work this turn.
        self.quick_claws_work = False

        # Working space of one step, which is never copied.
        self.moving = False
        self.uses_started: i64 = 0
        # The index of the side whose move ignores abilities, or -1.
        self.breaker: i64 = -1
        self.faints: i64 = 0
        self.agenda = vec[i64]([0] * _AGENDA_SIZE)
        self.agenda_size: i64 = 0

        self.first = Side(self, 0, first)
        self.second = Side(self, 1, second)
        self.first.foe = self.second
        self.second.foe = self.first
        self.uses = vec[Use]([Use(rules.moves[0], self.first.active) for _ in range(USES)])
        # The move under way, while `moving`.
        self.use: Use = self.uses[0]

    def side(self, index: i64) -> Side:
        return self.second if index else self.first

    def legal(self, index: i64) -> i64:
        """The mask of a side's choices (see `engine.choices`); 0 once the battle is over."""
        if self.winner != Winner.UNDECIDED:
            return 0
        return self.second.legal if index else self.first.legal

    def step(self, first: i64, second: i64) -> None:
        """Play on until someone has to choose again. Both choices must be legal."""
        self.rules.step(self, first, second)

    def offer_leads(self) -> None:
        self.first.legal = self.first.standing << SWITCH
        self.second.legal = self.second.standing << SWITCH

    def take_leads(self, first: i64, second: i64) -> None:
        self.first.lead_with(first - SWITCH)
        self.second.lead_with(second - SWITCH)

    def clone(self) -> Battle:
        """A copy that shares this battle's source of luck."""
        first = [member.build for member in self.first.team]
        second = [member.build for member in self.second.team]
        twin = Battle(self.rules, self.chance, first, second)
        twin.copy_from(self)
        return twin

    def copy_from(self, other: Battle) -> None:
        """Become `other`, which must have the same teams, without allocating."""
        self.first.copy_from(other.first)
        self.second.copy_from(other.second)
        self.turn = other.turn
        self.winner = other.winner
        self.mid_turn = other.mid_turn
        self.weather = other.weather
        self.weather_turns = other.weather_turns
        self.live_weather = other.live_weather
        self.primal = other.primal
        self.primal_side = other.primal_side
        self.terrain = other.terrain
        self.terrain_turns = other.terrain_turns
        self.field = other.field
        self.echoes = other.echoes
        self.last_move = other.last_move
        self.last_base_move = other.last_base_move
        self.last_success = other.last_success
        self.last_damage = other.last_damage
        self.quick_claws_work = other.quick_claws_work
        self.moving = False
        self.breaker = -1
        self.faints = 0
