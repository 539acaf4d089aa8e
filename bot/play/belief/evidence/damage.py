"""Damage dealt and taken, against the rolls that the engine gives for each set."""

from collections.abc import Sequence
from copy import copy
from dataclasses import dataclass
from typing import Final

from bot.play.belief.clues import UNKNOWN
from bot.play.belief.evidence.snapshot import OURS, THEIRS, Snapshot, StatClue
from bot.play.belief.evidence.watcher import Perspective, Watcher
from bot.play.belief.implications import moves_behind
from bot.play.belief.world.counters import possible_hp
from bot.play.tracker.health import is_direct_hit
from bot.play.tracker.line import Line, parse_name
from bot.play.tracker.lookup import active_named
from bot.play.tracker.moves import hides_its_move, is_z_move
from bot.play.tracker.state import Active, MoveUse, Pokemon
from engine.dex import MoveData
from engine.probe.passives import survives_any_hit
from engine.sets import HIDDEN_POWER, PokemonSet, hidden_power_power
from sets_db.ids import ids
from sets_db.spreads import ATK, DEF, HP, SPA, SPD

# Their power depends on the course of the turn or the battle in ways that a position does not hold.
_UNREPEATABLE_MOVES: Final = ids(
    "assurance avalanche beatup boltbeak echoedvoice ficklebeam fishiousrend fling furycutter fusionbolt "
    "fusionflare iceball lashout magnitude payback present psywave pursuit retaliate revenge rollout round "
    "shellsidearm spitup stompingtantrum temperflare trumpcard"
)
# Their power or type follows from parts of their user's set that nothing else shows.
_PERSONAL_MOVES: Final = ids("frustration hiddenpower return")
_UNREPEATABLE_HOLDINGS: Final = ids("analytic stakeout rivalry metronome")
_EVERY_STAT_MOVES: Final = ids("bodypress electroball foulplay gyroball photongeyser terablast terastarstorm")
_USER_HP_MOVES: Final = ids("dragonenergy eruption flail reversal waterspout")
_TARGET_HP_MOVES: Final = ids("brine crushgrip hardpress wringout")
_WEIGHT_MOVES: Final = ids("grassknot heatcrash heavyslam lowkick")
# Shares of HP at which an ability starts to act.
_THRESHOLDS: Final = (1 / 3, 1 / 2)
_LEAVES_ONE_HP: Final = ids("focussash focusband sturdy endure falseswipe holdback")
_HIDES_THE_HIT: Final = ids("disguise iceface")
_HITS_WEIGHED: Final = 2
# What a near miss counts for, beside a roll that fits exactly once in sixteen.
_NEAR_MISS: Final = 0.3 / 16


@dataclass
class DamageClue(StatClue):
    """One hit, or an immunity if `after` is None. HP is as it was shown."""

    by_foe: bool
    move: MoveData
    critical: bool
    number: int
    after: Pokemon | None
    # Something kept the target from fainting.
    endured: bool = False

    def likelihoods(self, sets: Sequence[PokemonSet]) -> list[float]:
        if not hides_its_move(self.move):
            return self._for_move(sets, self.move.id)
        # A Max move or a Z-Move does not say which move it was, so each that it can have been counts alike.
        dex = self.snapshot.state.dex
        payers = [
            moves_behind(dex, it if self.by_foe else self.snapshot.own_set, self.move.id) for it in sets
        ]
        by_move = {move: self._for_move(sets, move) for move in {move for it in payers for move in it}}
        found = [[by_move[move][place] for move in moves] for place, moves in enumerate(payers)]
        return [UNKNOWN if not it or UNKNOWN in it else sum(it) / len(it) for it in found]

    def _for_move(self, sets: Sequence[PokemonSet], move_id: str) -> list[float]:
        snapshot = self.snapshot
        target = snapshot.ours if self.by_foe else snapshot.foe
        personal = self.by_foe and move_id in _PERSONAL_MOVES
        mechanics = snapshot.state.mechanics
        stats = self._stats_that_matter(move_id)
        all_rolls = snapshot.ask(
            sets,
            stats,
            lambda it: self._rolls(it, move_id),
            lambda it: personal and (it.hidden_power_type, hidden_power_power(it, mechanics), it.happiness),
        )
        own_hp = snapshot.max_hp(snapshot.ours, snapshot.own_set)

        def max_hp_for(guess: PokemonSet) -> int:
            return own_hp if self.by_foe else snapshot.max_hp(target, guess)

        def miss(guess: PokemonSet) -> int:
            return self._miss(target, self._rolls(guess, move_id), max_hp_for(guess), 0.0)

        beyond_reach: dict[tuple[str, str], bool] = {}

        def least_chance(guess: PokemonSet, rolls: list[int], max_hp: int) -> float:
            """What a spread that the prior lacks leaves to a set whose rolls do not fit."""
            if not self.margin or self.after is None:
                return 0.0
            # With more than one stat in play, or a power that goes by IVs, no spread is the extreme.
            if len(stats) == 1 and not personal and self._miss(target, rolls, max_hp, 0.0):
                key = guess.item, guess.ability
                if key not in beyond_reach:
                    beyond_reach[key] = snapshot.no_spread_fits(guess, stats[0], miss)
                if beyond_reach[key]:
                    return 0.0
            if self._miss(target, rolls, max_hp, self.margin):
                return snapshot.far_miss
            return _NEAR_MISS * min(16, len(possible_hp(mechanics, self.after, max_hp)))

        chances: dict[tuple[int, int], float] = {}
        results = []
        for guess, rolls in zip(sets, all_rolls, strict=True):
            max_hp = max_hp_for(guess)
            key = (id(rolls), max_hp)
            if key not in chances:
                chances[key] = self._chance(target, rolls, max_hp) if rolls else UNKNOWN
                if rolls and any(rolls):
                    chances[key] = max(chances[key], least_chance(guess, rolls, max_hp))
            results.append(chances[key])
        return results

    def _stats_that_matter(self, move_id: str) -> Sequence[int]:
        move = self.snapshot.state.dex.move(move_id)
        if self.after is None:
            return ()
        unusual = move_id in _EVERY_STAT_MOVES or move.raw.get("overrideDefensiveStat")
        if move_id == HIDDEN_POWER and self.snapshot.state.mechanics.category_by_type:
            return (ATK, SPA) if self.by_foe else (DEF, SPD)
        if unusual or self.snapshot.ours.transformed or "wonderroom" in self.snapshot.state.field_effects:
            return range(6)
        if self.by_foe:
            stat = ATK if move.category == "Physical" else SPA
        else:
            stat = DEF if move.category == "Physical" else SPD
        return (HP, stat) if self._hp_matters(move_id) else (stat,)

    def _hp_matters(self, move_id: str) -> bool:
        foe = self.snapshot.foe.pokemon
        if foe.hp == foe.max_hp:
            return False
        rounded_down = self.snapshot.state.mechanics.hp_rounds_down
        on_edge = any(foe.hp - 1 <= foe.max_hp * share - rounded_down < foe.hp for share in _THRESHOLDS)
        return move_id in _USER_HP_MOVES or on_edge if self.by_foe else move_id in _TARGET_HP_MOVES

    def _rolls(self, guess: PokemonSet, move_id: str) -> list[int]:
        snapshot = self.snapshot
        if self.by_foe and not _UNREPEATABLE_HOLDINGS.isdisjoint((guess.item, guess.ability)):
            return []
        foe = snapshot.foe.pokemon
        options: Sequence[int | None] = [None]
        if self._hp_matters(move_id):
            possible = possible_hp(snapshot.state.mechanics, foe, snapshot.max_hp(snapshot.foe, guess))
            options = (
                possible if move_id in _USER_HP_MOVES | _TARGET_HP_MOVES else (possible[0], possible[-1])
            )
        side = THEIRS if self.by_foe else OURS
        hit = (side, move_id, self.critical, self.number, is_z_move(self.move))
        return [roll for hp in options for roll in snapshot.probe(guess, hp).damage(*hit)]

    def _ends(self, after: Pokemon, max_hp: int) -> tuple[int, int]:
        """The least and the most HP that the hit can have left."""
        ends = possible_hp(self.snapshot.state.mechanics, after, max_hp)
        # A hit that leaves nothing, or that was endured, may have been any larger.
        return -(1 << 30) if after.fainted or self.endured else ends[0], ends[-1]

    def _miss(self, target: Active, rolls: list[int], max_hp: int, margin: float) -> int:
        """1 if the hit was too large for these rolls, -1 if too small, and otherwise 0."""
        if self.after is None or not rolls:
            return 0
        starts = possible_hp(self.snapshot.state.mechanics, target.pokemon, max_hp)
        lowest_end, highest_end = self._ends(self.after, max_hp)
        if starts[0] - highest_end > max(rolls) * (1 + margin):
            return 1
        return -1 if starts[-1] - lowest_end < min(rolls) * (1 - margin) else 0

    def _chance(self, target: Active, rolls: list[int], max_hp: int) -> float:
        immune = not any(rolls)
        if self.after is None or immune:
            return float(immune == (self.after is None))
        shown = target.pokemon
        mechanics = self.snapshot.state.mechanics
        starts = possible_hp(mechanics, shown, max_hp)
        lowest_end, highest_end = self._ends(self.after, max_hp)
        fitting = sum(lowest_end <= start - roll <= highest_end for start in starts for roll in rolls)
        return fitting / (len(starts) * len(rolls))


class DamageWatcher(Watcher):
    def __init__(self, view: Perspective) -> None:
        super().__init__(view)
        # Since the move began, or since its last hit.
        self._heard: set[str] = set()
        self._eaten: dict[int, str] = {}
        self._unweighable = False
        self._snapshot: Snapshot | None = None
        self._critical = False
        self._last: DamageClue | None = None

    def before(self, line: Line) -> None:
        use = self.state.using
        if line.kind == "move":
            self._heard, self._eaten, self._unweighable = set(), {}, False
            self._last = None
        elif line.kind == "-zbroken":
            # A Max move or a Z-Move through Protect.
            self._unweighable = True
        elif line.kind in ("-activate", "-ability", "-enditem"):
            self._note(line)
        elif (
            use and line.kind in ("-damage", "-immune") and (target := active_named(self.state, line.arg(0)))
        ):
            hit = is_direct_hit(self.state, target, line)
            immune = line.kind == "-immune" and not line.tags and target is not use.user and use.move.power
            if hit or immune:
                self._snapshot, self._critical = self._take_snapshot(use), use.critical
            elif line.kind == "-damage":
                self._snapshot = None

    def _note(self, line: Line) -> None:
        name = parse_name(line.arg(1)).id
        self._heard.add(name)
        if name == "focussash" and self._last:
            # Up to gen 4 it is announced after the hit.
            self._last.endured = True
        holder = active_named(self.state, line.arg(0))
        if holder and line.kind == "-enditem" and ("weaken" in line.tags or name == "focussash"):
            self._eaten[holder.side] = name
        # A gem is spent, and Tera Shell's effect outlasts full HP, before a hit that they still change.
        self._unweighable |= line.cause.id == "gem" or (name == "terashell" and line.kind == "-activate")

    def _take_snapshot(self, use: MoveUse) -> Snapshot | None:
        so_far = use.hits + use.substitute_hits
        binding = use.continued and use.own_volatile == "partialtrappinglock"
        repeats = binding or (so_far and self.dex.mechanics.later_hits_repeat_damage)
        unweighable = self._unweighable or not _HIDES_THE_HIT.isdisjoint(self._heard)
        if so_far >= _HITS_WEIGHED or repeats or unweighable or use.move.id in _UNREPEATABLE_MOVES:
            return None
        if use.move.id in _PERSONAL_MOVES and (
            use.user.transformed or (not use.chosen and use.caller != "sleeptalk")
        ):
            return None
        if use.caller == "mefirst" or (is_z_move(use.move) and not use.z_powered):
            return None
        ours, foe = (self.state.sides[side].active for side in (self.view.side, 1 - self.view.side))
        if (
            ours is None
            or foe is None
            or (hides_its_move(use.move) and (ours.transformed or foe.transformed))
        ):
            return None
        if use.move.id in _WEIGHT_MOVES and (ours.lightened or foe.lightened):
            return None
        if use.user is ours and not _UNREPEATABLE_HOLDINGS.isdisjoint((self.own_item(), self.own_ability())):
            return None
        if use.user is foe and not _UNREPEATABLE_HOLDINGS.isdisjoint((foe.pokemon.item, foe.known_ability)):
            return None
        snapshot = Snapshot.of(self.view, ours, foe)
        for active in (snapshot.ours, snapshot.foe) if snapshot else ():
            active.pokemon.item = self._eaten.get(active.side, active.pokemon.item)
        return snapshot

    def after(self, line: Line) -> None:
        if line.kind not in ("-damage", "-immune"):
            return
        snapshot, use, self._snapshot = self._snapshot, self.state.using, None
        foe = self.state.sides[1 - self.view.side].active
        target = active_named(self.state, line.arg(0))
        if snapshot and use and foe and target:
            self._last = self._clue(snapshot, use, foe, target, immune=line.kind == "-immune")
            self.view.add(self._last)
            if (
                target is foe
                and foe.pokemon.fainted
                and snapshot.foe.pokemon.hp == snapshot.foe.pokemon.max_hp > 1
            ):
                self._fell_in_one_hit(foe)
        if line.kind == "-damage" and "from" not in line.tags:
            self._heard, self._eaten = set(), {}

    def _fell_in_one_hit(self, foe: Active) -> None:
        ignored = self.ignores_abilities()
        self.infer(
            foe,
            "fell in one hit",
            lambda it: not survives_any_hit(self.format_id, it.item, "" if ignored else it.ability),
        )

    def _clue(
        self, snapshot: Snapshot, use: MoveUse, foe: Active, target: Active, immune: bool
    ) -> DamageClue:
        move, by_foe, now = use.move, use.user is foe, target.pokemon
        lost = ((snapshot.ours if by_foe else snapshot.foe).pokemon.hp - now.hp) / now.max_hp
        ours = snapshot.ours.pokemon.species
        if immune:
            text = f"its {move.name} did not affect {ours}" if by_foe else f"was immune to {move.name}"
        else:
            text = (
                f"its {move.name} took {lost:.0%} from {ours}"
                if by_foe
                else f"lost {lost:.0%} to {move.name}"
            )
        endured = not _LEAVES_ONE_HP.isdisjoint((*self._heard, move.id))
        number = max(1, use.hits + use.substitute_hits)
        margin = self.view.context.tolerance.stat_margin
        after = None if immune else copy(now)
        return DamageClue(foe, text, snapshot, margin, by_foe, move, self._critical, number, after, endured)
