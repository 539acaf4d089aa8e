"""`forewarn papers`."""

import json
import random
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from bot.app.cli.notices import warn_if_slow
from bot.app.cli.progress import progress_bar
from bot.errors import ForewarnError

if TYPE_CHECKING:
    from bot.lab.papers.experiments.tables import ResultTable, RunSettings
    from bot.lab.papers.tcg.match import Setup

_EXPERIMENTS = ("norstrom", "hybrid", "schubert", "kutz", "forewarn", "tcg")
_THINK_MS = 100
_PLAYOUTS = 1000
_CARD_GAME_ITERATIONS = 100
_THINK_MS_AGAINST_A_PERSON = 500


def papers(
    names: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[EXPERIMENT]...", help=f"Any of {', '.join(_EXPERIMENTS)}.", show_default="all"
        ),
    ] = None,
    games: Annotated[int, typer.Option(min=1, help="Games for each figure.")] = 200,
    think_ms: Annotated[
        int | None,
        typer.Option(min=1, max=100_000, help="Time for a decision in a match.", show_default=str(_THINK_MS)),
    ] = None,
    playouts: Annotated[
        int | None,
        typer.Option(
            min=1,
            help="Playouts for a decision, for norstrom and tcg.",
            show_default=f"{_PLAYOUTS}, and {_CARD_GAME_ITERATIONS} for tcg",
        ),
    ] = None,
    training_games: Annotated[
        int, typer.Option(min=1, help="Training for the linear player in Norström's two small games.")
    ] = 20_000,
    seed: Annotated[
        int | None, typer.Option(help="Fixes the teams and the luck.", show_default="1, or any with --play")
    ] = None,
    jobs: Annotated[int | None, typer.Option(min=1, help="Games at once.", show_default="one a core")] = None,
    resume: Annotated[
        Path, typer.Option(help="Keep finished games in this folder, and carry on from it.")
    ] = Path("papers-results"),
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON in place of Markdown.")] = False,
    play: Annotated[bool, typer.Option("--play", help="Play the card game yourself, for tcg.")] = False,
    agent: Annotated[
        str | None,
        typer.Option(
            help="The player, for tcg: uct, cutoff, ordered, paper, greedy or random.", show_default="uct"
        ),
    ] = None,
    against: Annotated[
        str | None, typer.Option(help="The foe, for tcg.", show_default="random, or uct with --play")
    ] = None,
    deck: Annotated[
        list[str] | None,
        typer.Option(help="For tcg: fire, water or a deck file. Give a second one for the foe."),
    ] = None,
    cards: Annotated[Path | None, typer.Option(help="A file of more cards, for tcg.")] = None,
) -> None:
    """Rerun the papers' experiments, and print our figures beside theirs.

    The experiment forewarn plays our own agent against each of theirs, in its paper's format. The
    experiment tcg is a match of the trading card game, which --play lets you play yourself.

    Example: forewarn papers schubert kutz --games 100 --think-ms 50
    """
    from bot.lab.papers.experiments.tables import RunSettings
    from bot.logs import configure_logging

    chosen = dict.fromkeys(name.lower().replace("ö", "o") for name in names or _EXPERIMENTS)
    for name in chosen:
        if name not in _EXPERIMENTS:
            raise ForewarnError(f"unknown experiment {name!r}; choose from {', '.join(_EXPERIMENTS)}")
    only_cards = list(chosen) == ["tcg"]
    if "tcg" not in chosen and (agent or against or deck or cards):
        raise ForewarnError("--agent, --against, --deck and --cards are for the experiment tcg")
    if play and (not only_cards or agent or as_json):
        raise ForewarnError("--play goes with the experiment tcg alone, and not with --agent or --json")
    setup = None
    if "tcg" in chosen:
        from bot.lab.papers.tcg.files import load_cards
        from bot.lab.papers.tcg.match import Setup, deck_pairs
        from bot.lab.papers.tcg.search import MoveBudget
        from bot.lab.papers.tcg.terminal import play_in_terminal

        known = load_cards(cards)
        players = (agent or "uct").lower(), (against or ("uct" if play else "random")).lower()
        if playouts or not (think_ms or play):
            limit = MoveBudget(iterations=playouts or _CARD_GAME_ITERATIONS)
        else:
            limit = MoveBudget(think_ms=think_ms or _THINK_MS_AGAINST_A_PERSON)
        setup = Setup(players, deck_pairs(deck or (), known), limit)
        if play:
            play_in_terminal(setup, known, random.Random(seed))
            return
    if not only_cards:
        warn_if_slow()
    configure_logging("warning", "text")
    seed = 1 if seed is None else seed
    run = RunSettings(resume, games, think_ms or _THINK_MS, playouts or _PLAYOUTS, training_games, seed, jobs)
    done = []
    try:
        for name in chosen:
            for result_table in _rerun(name, run, setup):
                done.append(result_table.as_json())
                if not as_json:
                    print(result_table.as_markdown(), end="\n\n", flush=True)
    except KeyboardInterrupt:
        print("Interrupted; the same command carries on.", file=sys.stderr)
        raise typer.Exit(130) from None
    if as_json:
        print(json.dumps(done[0]["rows"][0] if only_cards else done))


def _rerun(name: str, run: "RunSettings", setup: "Setup | None") -> Iterator["ResultTable"]:
    from bot.lab.papers.experiments import matches, norstrom
    from bot.lab.papers.tcg.match import run_match

    if name in matches.EXPERIMENTS:
        return matches.rerun(name, run)
    with progress_bar() as progress:
        if setup and name == "tcg":
            return iter([run_match(setup, run, progress)])
        return iter(list(norstrom.rerun(run, progress)))
