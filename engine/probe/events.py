"""What the protocol says at the moments when an item or an ability may give itself away."""

from dataclasses import dataclass
from typing import ClassVar

from engine.build import rules_for
from engine.chance import Chance
from engine.pokemon import Pokemon
from engine.probe.scratch import Situation, Traits, scratch
from engine.protocol.battle import Narrator
from engine.rules.reactions import update
from engine.rules.residual import run_residual
from engine.rules.traits import Hook
from engine.rules.using import adapt, start_use
from engine.terms import Category


@dataclass(frozen=True)
class Event:
    """Something that happens to the subject of a scratch battle."""

    # An item and an ability with none of these hooks have no part in it. 0 where anything may have.
    hooks: ClassVar[int] = 0

    def happen(self, subject: Pokemon) -> None:
        raise NotImplementedError


@dataclass(frozen=True)
class Entering(Event):
    def happen(self, subject: Pokemon) -> None:
        subject.battle.rules.greet(subject.side)


@dataclass(frozen=True)
class Leaving(Event):
    def happen(self, subject: Pokemon) -> None:
        subject.ability.on_switch_out(subject)


@dataclass(frozen=True)
class EndOfTurn(Event):
    def happen(self, subject: Pokemon) -> None:
        run_residual(subject.battle)


@dataclass(frozen=True)
class BetweenActions(Event):
    """When berries are eaten."""

    hooks: ClassVar[int] = Hook.UPDATE

    def happen(self, subject: Pokemon) -> None:
        update(subject.battle)


@dataclass(frozen=True)
class TakingHit(Event):
    """The opponent's move has done damage."""

    hooks: ClassVar[int] = Hook.STRUCK
    super_effective: bool
    # For a Max move, whose data is physical whatever move it came from.
    special: bool = False

    def happen(self, subject: Pokemon) -> None:
        attacker = subject.side.foe.active
        use = start_use(attacker, attacker.move(0), 0)
        adapt(use)
        use.effectiveness = int(self.super_effective)
        if self.special:
            use.category = Category.SPECIAL
        subject.effective_ability.on_damaging_hit(subject, use, 1)
        subject.live_item.on_damaging_hit(subject, use, 1)


@dataclass(frozen=True)
class Attacking(Event):
    """The subject's move is about to hit."""

    hooks: ClassVar[int] = Hook.BEFORE_HIT

    def happen(self, subject: Pokemon) -> None:
        use = start_use(subject, subject.move(0), 0)
        adapt(use)
        subject.effective_ability.before_hit(subject, use)


@dataclass(frozen=True)
class KnockingOut(Event):
    def happen(self, subject: Pokemon) -> None:
        subject.effective_ability.on_any_faint(subject)
        subject.effective_ability.on_knockout(subject, 1)


def narrate(event: Event, situation: Situation, traits: Traits) -> list[list[str]]:
    """The lines that p2 gets for each equally likely way that the event can go. The subject is p1."""
    rules = rules_for(situation.format)
    if event.hooks and not event.hooks & (
        rules.item(traits.item).hooks | rules.ability(traits.ability).hooks
    ):
        return [[]]

    def trial(subject: Pokemon) -> list[str]:
        narrator = Narrator(rules.format, ("", ""), Chance(0))
        subject.battle.listener, subject.battle.narrated = narrator, True
        event.happen(subject)
        return narrator.view(1)

    return scratch(situation).outcomes(traits, trial)
