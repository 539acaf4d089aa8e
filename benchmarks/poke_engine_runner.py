"""poke-engine's half of beside_poke_engine.py. It imports nothing of ours, so any environment can run it."""

import json
import sys
import time
from importlib import import_module
from importlib.metadata import version
from typing import Any

poke_engine = import_module("poke_engine")


def _pokemon(fields: dict[str, Any]) -> Any:
    moves = [poke_engine.Move(id=move, pp=pp) for move, pp in fields["moves"]]
    types = {key: tuple(fields[key]) for key in ("types", "base_types")}
    return poke_engine.Pokemon(**fields | types | {"moves": moves})


def _side(fields: dict[str, Any]) -> Any:
    return poke_engine.Side(
        pokemon=[_pokemon(member) for member in fields["pokemon"]],
        side_conditions=poke_engine.SideConditions(**fields["hazards"]),
        **fields["boosts"],
    )


def main() -> None:
    job = json.load(sys.stdin)
    states = [poke_engine.State(*map(_side, state["sides"]), **state["field"]) for state in job["states"]]
    began = time.perf_counter()
    results = [poke_engine.monte_carlo_tree_search(state, job["think_ms"]) for state in states]
    seconds = time.perf_counter() - began
    if not any(it.move_choice.endswith("-tera") for it in results[0].side_one):
        sys.exit("this is not its gen 9 build: it offers no Terastallization")
    iterations = sum(result.total_visits for result in results)
    print(json.dumps({"version": version("poke-engine"), "iterations_per_s": iterations / seconds}))


if __name__ == "__main__":
    main()
