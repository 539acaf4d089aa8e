"""Our search beside the MCTS of the PyPI package poke-engine: same positions, same time, one thread each.

poke-engine is optional, and must be a build for gen 9 with Tera. It may live in another environment:

    python benchmarks/beside_poke_engine.py --python OTHER_VENV/bin/python
"""

import argparse
import json
import statistics
import subprocess
import sys
from pathlib import Path
from typing import Any

from bot.client.local.bridge import Bridge
from bot.lab.bench.measure import iterations_per_second
from bot.lab.bench.workload import SCRIPT, draw_workload
from engine import COMPILED
from engine.dex import load_dex
from engine.position import PokemonState, Position, SideState
from engine.sets import compute_stats

_RUNNER = Path(__file__).with_name("poke_engine_runner.py")
_STATS = ("maxhp", "attack", "defense", "special_attack", "special_defense", "speed")
_BOOSTS = dict(zip(("atk", "def", "spa", "spd", "spe"), _STATS[1:], strict=True))
_STATUSES = {
    "brn": "burn",
    "frz": "freeze",
    "par": "paralyze",
    "slp": "sleep",
    "psn": "poison",
    "tox": "toxic",
}
_WEATHERS = {"sunnyday": "sun", "raindance": "rain", "sandstorm": "sand", "snowscape": "snow"}
_HAZARDS = {
    "stealthrock": "stealth_rock",
    "spikes": "spikes",
    "toxicspikes": "toxic_spikes",
    "stickyweb": "sticky_web",
}


def _keep_what_both_read(position: Position) -> None:
    position.field_effects.clear()
    for side in position.sides:
        side.active.volatiles.clear()
        side.conditions = {key: effect for key, effect in side.conditions.items() if key in _HAZARDS}


def _pokemon(state: PokemonState) -> dict[str, Any]:
    dex = load_dex(9)
    species = dex.species(state.species or state.set.species)
    stats = compute_stats(dex, state.set, species.id)
    types = [*(name.lower() for name in species.types), "typeless"][:2]
    pp = state.pp or [dex.move(move).max_pp for move in state.set.moves]
    return dict(zip(_STATS, stats, strict=True)) | {
        "id": species.id,
        "level": state.set.level,
        "types": types,
        "base_types": types,
        "hp": stats[0] if state.hp is None else state.hp,
        "ability": state.set.ability,
        "item": (state.set.item if state.item is None else state.item) or "none",
        "status": _STATUSES.get(state.status, "none"),
        "weight_kg": species.raw["weighthg"] / 10,
        "moves": list(zip(state.set.moves, pp, strict=False)),
        "terastallized": state.terastallized,
        "tera_type": state.set.tera_type.lower(),
    }


def _side(side: SideState) -> dict[str, Any]:
    return {
        "pokemon": [_pokemon(member) for member in side.team],
        "hazards": {_HAZARDS[key]: effect.count or 1 for key, effect in side.conditions.items()},
        "boosts": {f"{name}_boost": side.active.boosts.get(stat, 0) for stat, name in _BOOSTS.items()},
    }


def _state(position: Position) -> dict[str, Any]:
    field = {
        "weather": _WEATHERS.get(position.weather, "none"),
        "weather_turns_remaining": position.weather_turns,
        "terrain": position.terrain or "none",
        "terrain_turns_remaining": position.terrain_turns,
    }
    return {"sides": [_side(side) for side in position.sides], "field": field}


def _their_rate(python: str, positions: list[Position], think_ms: int) -> dict[str, Any]:
    job = json.dumps({"states": [_state(position) for position in positions], "think_ms": think_ms})
    try:
        ran = subprocess.run([python, str(_RUNNER)], input=job, capture_output=True, text=True, check=False)
    except OSError as error:
        sys.exit(f"cannot run {python}: {error.strerror}")
    if ran.returncode:
        sys.exit(f"poke-engine did not run: {(ran.stderr.strip().splitlines() or ['no output'])[-1]}")
    return dict(json.loads(ran.stdout))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--python", default=sys.executable, help="an interpreter that has poke-engine")
    parser.add_argument("--think-ms", type=int, default=200, help="the length of each search")
    parser.add_argument("--turns", type=int, default=5, help="how often each searches all positions")
    parser.add_argument("--seed", type=int, default=1)
    args = parser.parse_args()
    with Bridge(SCRIPT) as showdown:
        positions = draw_workload(showdown, args.seed).positions()
    for position in positions:
        _keep_what_both_read(position)
    # In turns, since a machine's speed drifts from one second to the next.
    turns = [
        (
            _their_rate(args.python, positions, args.think_ms),
            iterations_per_second(positions, args.think_ms / 1000, args.seed),
        )
        for _ in range(args.turns)
    ]
    theirs = statistics.mean(report["iterations_per_s"] for report, _ in turns)
    ours = statistics.mean(rate for _, rate in turns)
    result = {
        "compiled": COMPILED,
        "positions": len(positions),
        "think_ms": args.think_ms,
        "iterations_per_s": round(ours),
        "poke_engine_version": turns[0][0]["version"],
        "poke_engine_iterations_per_s": round(theirs),
        "ratio": round(ours / theirs, 2),
    }
    print(json.dumps(result))


if __name__ == "__main__":
    main()
