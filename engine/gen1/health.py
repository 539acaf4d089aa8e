"""HP, status, confusion and PP."""

from mypy_extensions import i64

from engine.gen1.names import SUBSTITUTE_BROKE, Vol
from engine.gen1.stats import apply_status_drop
from engine.lines import Gen1Line, Line
from engine.narration import say
from engine.pokemon import Past, Pokemon
from engine.terms import Status, Type


def hurt(pokemon: Pokemon, amount: i64, line: str) -> None:
    if pokemon.hp:
        pokemon.hp = pokemon.hp - amount if amount < pokemon.hp else i64(0)
        say(pokemon, line)


def heal(pokemon: Pokemon, amount: i64, line: str) -> None:
    if 0 < pokemon.hp < pokemon.max_hp:
        healed = pokemon.hp + amount
        pokemon.hp = healed if healed < pokemon.max_hp else pokemon.max_hp
        say(pokemon, line)


def share(amount: i64, hundredths: i64) -> i64:
    part = amount * hundredths // 100
    return part if part else i64(1)


def sixteenth(pokemon: Pokemon) -> i64:
    part = pokemon.max_hp >> 4
    return part if part else i64(1)


def hurt_substitute(pokemon: Pokemon, amount: i64) -> bool:
    """Whether the substitute still stands."""
    left = pokemon.count(Vol.SUBSTITUTE) - amount
    if left > 0:
        pokemon.set_count(Vol.SUBSTITUTE, left)
        say(pokemon, Gen1Line.SUBSTITUTE_HIT)
        return True
    say(pokemon, Line.SUBSTITUTE_ENDS)
    pokemon.volatiles &= ~Vol.SUBSTITUTE
    pokemon.past |= SUBSTITUTE_BROKE
    return False


def hurt_itself(pokemon: Pokemon, amount: i64, line: str) -> None:
    """By confusion or a crash. Behind a substitute, the damage goes to the foe's substitute or nowhere."""
    pokemon.battle.last_damage = amount
    foe = pokemon.side.foe.active
    if not pokemon.volatiles & Vol.SUBSTITUTE:
        hurt(pokemon, amount, line)
    elif foe.volatiles & Vol.SUBSTITUTE:
        hurt_substitute(foe, amount)


def _clause_forbids(target: Pokemon, status: i64) -> bool:
    side, rules = target.side, target.battle.rules
    if not (rules.sleep_clause if status == Status.SLEEP else rules.freeze_clause):
        return False
    for slot in range(side.size):
        member = side.team[slot]
        if member.status == status and (status == Status.FREEZE or not member.past & Past.SLEPT_BY_CHOICE):
            return True
    return False


def inflict(target: Pokemon, status: i64) -> bool:
    """Give a foe a status, in place of any other. Whether it took hold."""
    if status == target.status:
        say(target, Line.HAS_STATUS)
        return False
    if status >= Status.POISON and target.has_type(Type.POISON):
        if target.battle.use.move.status:
            say(target, Line.IMMUNE)
        return False
    if (status == Status.SLEEP or status == Status.FREEZE) and _clause_forbids(target, status):
        say(target, Line.SLEEP_CLAUSE if status == Status.SLEEP else Line.FREEZE_CLAUSE)
        return False
    target.status = status
    target.status_count = 0
    say(target, Line.PUT_TO_SLEEP if status == Status.SLEEP else Line.AFFLICTED)
    if status == Status.SLEEP:
        target.status_count = 1 + target.battle.chance.below(7)
        target.past &= ~Past.SLEPT_BY_CHOICE
    elif status == Status.TOXIC:
        target.put_volatile(Vol.TOXIC_COUNTER, 0, 0, 0)
    apply_status_drop(target)
    return True


def confuse(pokemon: Pokemon, line: str) -> None:
    if not pokemon.volatiles & Vol.CONFUSION:
        say(pokemon, line)
        pokemon.put_volatile(Vol.CONFUSION, 0, 2 + pokemon.battle.chance.below(4), 0)


def add_pp(pokemon: Pokemon, amount: i64) -> None:
    """To the slot that its side last selected, whatever move is in use. PP has six bits and wraps around."""
    slot = pokemon.side.chosen_slot
    if pokemon.moves >> 12 * slot:
        pokemon.set_pp(slot, pokemon.pp_in(slot) + amount & 63)
        if not pokemon.transformed:
            # A mimicked move spends the PP of the move that it covers.
            pokemon.covered_pp = pokemon.pp
