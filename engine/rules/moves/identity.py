"""Moves that change a Pokémon's types, ability or forme."""

from typing import final

from mypy_extensions import i64

from engine.lines import Line
from engine.move import Move, Use
from engine.narration import Event, explain, report, say
from engine.pokemon import Past, Pokemon
from engine.rules.formes import change_forme, set_ability, swap_abilities, transform
from engine.rules.health import done_if, refuse
from engine.rules.names import Recent, Vol
from engine.rules.standing import refresh_types, set_types, types_without_added, will_move
from engine.rules.status import cure
from engine.rules.traits import Ability
from engine.rules.volatiles import add_volatile
from engine.terms import Outcome, Status, Type


def retype(pokemon: Pokemon, kind: i64) -> i64:
    if not set_types(pokemon, kind):
        return Outcome.FAILED
    say(pokemon, Line.NEW_TYPES)
    return Outcome.DONE


@final
class Soak(Move):
    def __init__(self, kind: i64) -> None:
        super().__init__()
        self.kind = kind

    def on_hit(self, use: Use) -> i64:
        if use.target.live_types != self.kind and retype(use.target, self.kind) == Outcome.DONE:
            return Outcome.DONE
        return refuse(use.target, Line.FAILS_ON if self.kind == Type.WATER else Line.NONE)


@final
class AddType(Move):
    def __init__(self, kind: i64) -> None:
        super().__init__()
        self.kind = kind

    def on_hit(self, use: Use) -> i64:
        target = use.target
        if target.has_type(self.kind) or target.tera:
            return Outcome.FAILED
        target.added_type = self.kind
        refresh_types(target)
        say(target, Line.GAINS_TYPE, self.kind)
        return Outcome.DONE


@final
class Conversion(Move):
    def on_hit(self, use: Use) -> i64:
        kind = use.user.move(0).type
        return i64(Outcome.FAILED) if use.user.has_type(kind) else retype(use.user, kind)


class Conversion2(Move):
    def on_hit(self, use: Use) -> i64:
        user, attacking = use.user, self.attacking_type(use.target)
        kinds = [kind for kind in user.battle.rules.types if self.would_take(user, attacking, kind)]
        return retype(user, kinds[user.battle.chance.below(len(kinds))]) if kinds else i64(Outcome.FAILED)

    def attacking_type(self, target: Pokemon) -> i64:
        return target.last_move_type

    def would_take(self, user: Pokemon, attacking: i64, kind: i64) -> bool:
        return user.battle.rules.chart[32 * attacking + kind] < 0 and not user.has_type(kind)


@final
class ReflectType(Move):
    def on_hit(self, use: Use) -> i64:
        user, target = use.user, use.target
        types = types_without_added(target)
        if types >> 5 == Type.TYPELESS:
            types &= 31
        if types & 31 == Type.TYPELESS:
            types >>= 5
        before = user.types
        if not (types or target.added_type) or not set_types(user, types or Type.NORMAL):
            return Outcome.FAILED
        user.added_type = target.added_type
        refresh_types(user)
        say(user, Line.REFLECTS_TYPES)
        report(user, Event.TYPES_COPIED, before)
        return Outcome.DONE


def _is_unchangeable(pokemon: Pokemon) -> bool:
    return pokemon.ability.traits & (Ability.CANNOT_SUPPRESS | Ability.TRUANT) != 0


@final
class GiveAbility(Move):
    def __init__(self, key: str) -> None:
        super().__init__()
        self.key = key

    def try_hit(self, use: Use) -> bool:
        return not _is_unchangeable(use.target) and use.target.ability.id != self.key

    def on_hit(self, use: Use) -> i64:
        target = use.target
        if not set_ability(target, target.battle.rules.ability(self.key), Line.GIVEN_ABILITY):
            return Outcome.FAILED
        if self.key == "insomnia" and target.status == Status.SLEEP:
            cure(target)
        return Outcome.DONE

    def affects(self, use: Use) -> bool:
        return self.key != "insomnia" or use.target.ability.id not in ("insomnia", "truant")


@final
class Entrainment(Move):
    def try_hit(self, use: Use) -> bool:
        target, ability = use.target, use.user.ability
        if target.volatiles & Vol.DYNAMAX or _is_unchangeable(target) or ability.traits & Ability.NO_ENTRAIN:
            return False
        return target.ability is not ability

    def on_hit(self, use: Use) -> i64:
        if not set_ability(use.target, use.user.ability, Line.GIVEN_FOE_ABILITY):
            return Outcome.FAILED
        use.target.past |= Past.STALE_IN_PLAY
        return Outcome.DONE


@final
class RolePlay(Move):
    def __init__(self, refusal: i64, line: str) -> None:
        super().__init__()
        self.refusal = refusal
        self.line = line

    def on_hit(self, use: Use) -> i64:
        ability = use.target.ability
        copyable = ability is not use.user.ability and not ability.traits & Ability.NO_ROLE_PLAY
        if copyable and set_ability(use.user, ability, self.line):
            return Outcome.DONE
        explain(use.user, Line.FAILS)
        return self.refusal


@final
class SkillSwap(Move):
    def on_hit(self, use: Use) -> i64:
        return done_if(swap_abilities(use.user, use.target))


@final
class GastroAcid(Move):
    def try_hit(self, use: Use) -> bool:
        return not use.target.ability.traits & Ability.CANNOT_SUPPRESS


@final
class CoreEnforcer(Move):
    def on_hit(self, use: Use) -> i64:
        self.after_substitute_hit(use)
        return Outcome.DONE

    def after_substitute_hit(self, use: Use) -> None:
        target = use.target
        has_moved = not target.recent & Recent.ENTERED and not will_move(target)
        if has_moved and not target.ability.traits & Ability.CANNOT_SUPPRESS:
            add_volatile(target, Vol.GASTRO_ACID, use.user)


@final
class RelicSong(Move):
    def on_success(self, use: Use) -> None:
        user = use.user
        if user.own_species.family == "meloetta" and not user.transformed and user.in_play:
            change_forme(
                user, "meloetta" if user.species.battle_only else "meloettapirouette", Line.NEW_FORME_ALOUD
            )


@final
class Transform(Move):
    def on_hit(self, use: Use) -> i64:
        return done_if(transform(use.user, use.target, Line.TRANSFORMS))


def identity_moves() -> dict[str, Move]:
    return {
        "conversion": Conversion(),
        "conversion2": Conversion2(),
        "coreenforcer": CoreEnforcer(),
        "doodle": RolePlay(Outcome.SKIPPED, Line.GIVEN_ABILITY),
        "entrainment": Entrainment(),
        "forestscurse": AddType(Type.GRASS),
        "gastroacid": GastroAcid(),
        "magicpowder": Soak(Type.PSYCHIC),
        "reflecttype": ReflectType(),
        "relicsong": RelicSong(),
        "roleplay": RolePlay(Outcome.FAILED, Line.GIVEN_FOE_ABILITY),
        "simplebeam": GiveAbility("simple"),
        "skillswap": SkillSwap(),
        "soak": Soak(Type.WATER),
        "transform": Transform(),
        "trickortreat": AddType(Type.GHOST),
        "worryseed": GiveAbility("insomnia"),
    }
