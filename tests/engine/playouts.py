"""Plays pickled battles from standard input at random, and prints a digest of every state on the way."""

import hashlib
import json
import pickle
import random
import sys

import engine
from engine.build import new_battle
from engine.chance import Chance
from engine.choices import choices_in
from engine.describe import describe


def digest(format_id, teams, seed):
    rng = random.Random(seed)
    battle = new_battle(format_id, *teams, Chance(seed))
    states = hashlib.sha256()
    while battle.legal(0):
        battle.step(*(rng.choice(choices_in(battle.legal(side))) for side in (0, 1)))
        states.update(repr(describe(battle)).encode())
    return f"{format_id} {seed}: winner {battle.winner} on turn {battle.turn}, {states.hexdigest()[:16]}"


if __name__ == "__main__":
    battles = pickle.load(sys.stdin.buffer)
    print(json.dumps({"compiled": engine.COMPILED, "battles": [digest(*battle) for battle in battles]}))
