import io
import json
import random

import pytest

from bot.errors import ForewarnError
from bot.lab.papers.agents.tree import Node
from bot.lab.papers.tcg.commands import command_of, parse_command
from bot.lab.papers.tcg.game import END_TURN, Game
from bot.lab.papers.tcg.heuristics import evaluate, opening_action
from bot.lab.papers.tcg.match import deck_pairs, moves
from bot.lab.papers.tcg.players import GreedyPlayer
from bot.lab.papers.tcg.search import METHODS, Method, MoveBudget, UctPlayer, in_order
from bot.lab.papers.tcg.state import ACTIVE
from bot.lab.papers.tcg.view import View


def test_the_foes_node_prefers_our_worst_child_and_still_explores():
    node, rng = Node(), random.Random(1)
    for _ in range(200):
        name = "ab"[node.select("ab", False, 1.0, rng)]
        for it in (node, node.child(name)):
            it.add(float(name == "a"))
    assert 1 < node.child("a").visits < 20
    assert node.select("ab", True, 0.0, rng) == 0


def test_the_search_expects_the_foes_best_reply(table):
    """The foe has many actions, and attacking wins unless the damaged Pokémon has left."""
    game = table(["Mankey 40", "Miltank"], ["Primeape F", *["Mankey"] * 5], prizes=1)
    player = UctPlayer(Method(horizon=2, exploration=1), MoveBudget(1000), random.Random(1))
    assert command_of(player.choose(View(game))) == "retreat 2"
    game.own.board[1] = table(["Mankey 40"], ["Mankey"]).own.board[0]
    player = UctPlayer(Method(horizon=2, exploration=0.5), MoveBudget(600), random.Random(1))
    player.choose(View(game))
    (foes_turn,) = player.root.child(END_TURN).children.values()
    assert command_of(max(foes_turn.children, key=lambda it: foes_turn.child(it).visits)) == "attack Shove"


@pytest.mark.parametrize("name", METHODS)
def test_a_search_finds_the_attack_that_wins(name, table):
    game = table(["Rhyhorn FFF", "Mankey"], ["Torkoal RRR 20", "Torkoal RRR"], prizes=1)
    player = UctPlayer(METHODS[name], MoveBudget(200), random.Random(1))
    assert command_of(player.choose(View(game))) == "attack Headlong Rush"


def test_the_tree_is_kept_below_the_action_and_the_coins_that_came(table):
    game = table(["Mankey F"], ["Miltank WWW"])
    player = UctPlayer(Method(horizon=3), MoveBudget(200), random.Random(1))
    attack = parse_command("attack", game.legal())
    player.choose(View(game))
    outcomes = player.root.child(attack).children
    assert set(outcomes) == {(first, second) for first in (True, False) for second in (True, False)}
    game.step(attack)
    player.observe(attack, tuple(game.seen[0]))
    assert player.root is outcomes[tuple(game.seen[0])]
    assert player.root.visits > 10


def test_a_view_is_the_same_wherever_the_hidden_cards_lie(cards):
    rng = random.Random(1)
    game = Game.deal(deck_pairs(["fire", "water"], cards)[0], rng.random)
    for _ in moves(game, [GreedyPlayer()] * 2):
        other = game.copy(rng.random)
        own, foe = other.sides[game.mover], other.sides[1 - game.mover]
        for piles in (
            ([own.deck] if game.pending else [own.deck, own.prizes]),
            [foe.deck, foe.prizes, foe.hand],
        ):
            pool = [card for pile in piles for card in pile]
            rng.shuffle(pool)
            for pile in piles:
                pile[:] = [pool.pop() for _ in pile]
        assert repr(vars(View(game))) == repr(vars(View(other)))


def test_the_opening_heuristic_wants_hp_and_a_cheap_retreat(cards):
    def pick(*names):
        return opening_action([(ACTIVE, cards[name], 0) for name in names])[1].name

    assert (pick("horsea", "miltank"), pick("horsea", "mankey")) == ("Miltank", "Mankey")


def test_the_position_heuristic_counts_what_the_paper_lists(table):
    def worth(*board):
        return evaluate(table(board, ["Rhyhorn"]), 0)

    assert worth("Rhyhorn 30") < worth("Rhyhorn") < worth("Rhyhorn", "Mankey")
    assert worth("Rhyhorn") < worth("Rhyhorn RR") < worth("Rhyhorn FF")
    game = table(["Rhyhorn"], ["Rhyhorn"])
    game.own.afflict("asleep")
    asleep = evaluate(game, 0)
    game.own.prizes.pop()
    assert asleep < min(worth("Rhyhorn"), evaluate(game, 0))
    assert evaluate(game, 0) + evaluate(game, 1) == pytest.approx(1)


def test_the_greedy_player_builds_up_and_then_hits_hardest(table):
    game = table(["Mankey R"], ["Torkoal"], hand="Librarian, Fighting Energy, Primeape, Hoothoot")
    turn = [command_of(it.action) for it in moves(game, [GreedyPlayer()] * 2) if it.view.table.turn == 5]
    assert turn == [
        "bench Hoothoot",
        "evolve Primeape 1",
        "attach Fighting Energy 1",
        "play Librarian",
        "attack Blind Fury",
    ]


def test_an_ordered_turn_attaches_before_it_attacks_and_does_not_pass_up_the_attack(table):
    game = table(["Mankey F"], ["Torkoal"], hand="Fire Energy, Librarian")
    assert [command_of(it) for it in in_order(game.legal())] == ["attach Fire Energy 1", "play Librarian"]
    game.step(game.legal()[0])
    assert [command_of(it) for it in in_order(game.legal())] == ["play Librarian", "attack Two Swats"]


def test_a_command_may_be_shortened_until_it_is_ambiguous(table):
    legal = table(["Mankey", "Mankey"], ["Mankey"], hand="Fire Energy, Fighting Energy").legal()
    assert command_of(parse_command("  AT fir 2", legal)) == "attach Fire Energy 2"
    for text, cause in ("attach fi 2", "could mean"), ("attack", "is paid for"), ("dance", "not a command"):
        with pytest.raises(ForewarnError, match=cause):
            parse_command(text, legal)


def test_a_match_is_played_once_and_the_search_beats_the_random_player(cli, tmp_path):
    command = ("papers", "tcg", "--games", 6, "--playouts", 20, "--resume", tmp_path)
    first = cli(*command, "--json")
    report = json.loads(first.out)
    assert (report["player"], report["foe"], report["games"]) == ("uct", "random", 6)
    assert report["score"] > 0.8
    assert report["iterations_per_second"] > 0
    assert cli(*command, "--json").out == first.out
    assert f"| `uct` | `random` | {report['score']:.1%} |" in cli(*command).out


def test_games_with_other_decks_are_not_taken_from_the_saved_ones(cli, tmp_path):
    for deck in ("fire", "water", "fire"):
        cli("papers", "tcg", "--agent", "greedy", "--games", 1, "--deck", deck, "--resume", tmp_path)
    assert len((tmp_path / "tcg.jsonl").read_text().splitlines()) == 3


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("tcg --against greed", "choose from"),
        ("tcg --deck grass", "built-in decks are fire and water"),
        ("tcg --deck fire --deck fire --deck fire", "once for both sides"),
        ("kutz --deck fire", "for the experiment tcg"),
        ("--play", "tcg alone"),
    ],
)
def test_a_wrong_flag_is_refused_before_any_game(arguments, cause, cli, tmp_path):
    ran = cli("papers", *arguments.split(), "--resume", tmp_path / "new")
    assert (ran.status, cause in ran.err, (tmp_path / "new").exists()) == (1, True, False)


def test_a_person_plays_a_whole_game_and_mistakes_cost_nothing(cli, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.StringIO("help\ncard tangel\ndiscards\n99\nfly\n\n" + "1\n" * 999))
    ran = cli("papers", "tcg", "--play", "--playouts", 5, "--seed", 1)
    for text in ("retreat PLACE", "by the damage done", "Bot: nothing", "from 1 to", "not a command"):
        assert text in ran.out
    assert "Bot: active" not in ran.out
    assert ran.out.splitlines()[-1].startswith(("You win", "The bot wins"))


@pytest.mark.parametrize("typed", ["", "quit\n"])
def test_a_person_may_leave(typed, cli, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.StringIO(typed))
    ran = cli("papers", "tcg", "--play")
    assert (ran.status, ran.out.endswith("You left the game.\n")) == (0, True)
