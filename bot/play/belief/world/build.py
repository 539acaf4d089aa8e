"""The steps from the public state and a guess at the foe's team to a whole position."""

import random

from bot.play.belief.world import translate
from bot.play.belief.world.assumptions import Assumptions
from bot.play.belief.world.interruption import resume_at_switch
from bot.play.belief.world.lineup import FoeTeam, line_up
from bot.play.belief.world.volatiles import end_spent_traps
from bot.play.tracker.own import OwnTeam
from bot.play.tracker.request import Request
from bot.play.tracker.state import BattleState, Pokemon
from engine.position import Position
from engine.sets import PokemonSet


def build_world(
    state: BattleState, request: Request, own: OwnTeam, foes: FoeTeam, rng: random.Random
) -> Position:
    """Our side comes first, with our team in the order of the request."""
    foe_side = state.sides[1 - request.side]
    lineup = line_up(state, foe_side, foes, rng)

    def set_of(pokemon: Pokemon) -> PokemonSet:
        if pokemon.side == request.side:
            return own.set_of(pokemon)
        if foes.impostor and pokemon in lineup.posing:
            return foes.impostor
        return foes.seen[foe_side.team[pokemon.place]]

    assumed = Assumptions(state, set_of, rng)
    ours = translate.side(assumed, request.side, own.order)
    theirs = translate.side(assumed, 1 - request.side, lineup.members)
    theirs.team += [translate.untouched(state.format, guess) for guess in lineup.unseen]
    if lineup.posing:
        theirs.active.illusion = len(lineup.members) - 1
    for index, built, users in ((request.side, ours, lineup.members), (1 - request.side, theirs, own.order)):
        effect = state.sides[index].conditions.get("futuremove")
        if effect and effect.source in users:
            built.conditions["futuremove"].count = users.index(effect.source)
    end_spent_traps(ours, theirs)
    position = translate.position(assumed, [ours, theirs])
    if request.force_switch:
        resume_at_switch(state, request.side, position, rng)
    return position
