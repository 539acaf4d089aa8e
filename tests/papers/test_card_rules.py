import random
from collections import Counter

import pytest

from bot.lab.papers.tcg.commands import command_of, parse_command
from bot.lab.papers.tcg.effects import RULES
from bot.lab.papers.tcg.files import BUILT_IN_DECKS, load_cards, load_deck
from bot.lab.papers.tcg.game import TIE, Game
from bot.lab.papers.tcg.greedy import greedy_action
from bot.lab.papers.tcg.view import View

HEADS, TAILS = 0.0, 0.9


def commands(game):
    return [command_of(action) for action in game.legal()]


def do(game, *lines, coin=None):
    if coin is not None:
        game.luck = lambda: coin
    for line in lines:
        game.step(parse_command(line, game.legal()))
    return game


def names(cards):
    return sorted(card.name for card in cards)


def all_cards(side):
    in_play = [card for it in side.board for card in it.cards]
    return Counter(side.deck + side.hand + side.prizes + side.discard + in_play)


def invented_decks(rng, folder):
    """Decks of cards that combine the effects at random."""

    def effects(trainer):
        written = []
        for name in rng.choices([it for it in RULES if not (trainer and RULES[it].attacks_only)], k=3):
            rule = RULES[name]
            arguments = ["1", "3", "40"] * rule.takes_number + [
                it for it in rule.words if it != "EQ" or not trainer
            ]
            coin = rng.choice(["", "", "heads ", "tails "])
            written.append(f"{coin}{name}:{rng.choice(arguments or [''])}")
        return ", ".join(written)

    text, deck = "", "12 Fire Energy\n"
    for number in range(8):
        text += f"Pokemon: P{number}\ntype: Fire\nhp: {rng.choice([30, 60, 120])}\nretreat: {number % 3}\n"
        text += f"attack: {rng.choice(['0', '1R', '2C'])}, Hit, {effects(False)}\n"
        text += f"evolves from: P{number - 3}\n" * (number > 2)
        deck += f"4 P{number}\n"
    for number in range(4):
        text += f"{'Item' if number else 'Supporter'}: T{number}\neffect: {effects(True)}\n"
        deck += f"4 T{number}\n"
    (folder / "cards.txt").write_text(text)
    (folder / "deck.txt").write_text(deck)
    return [load_deck(str(folder / "deck.txt"), load_cards(folder / "cards.txt"))] * 2


@pytest.mark.parametrize("invented", [False, True])
def test_no_card_is_ever_lost_or_doubled_in_a_game_or_a_sample_of_it(invented, cards, tmp_path):
    built_in, reasons = [load_deck(name, cards) for name in BUILT_IN_DECKS], set()
    for seed in range(60):
        rng = random.Random(seed)
        decks = invented_decks(rng, tmp_path) if invented else built_in
        whole = [Counter(deck) for deck in decks]
        game, greed = Game.deal(decks, rng.random, log=[]), rng.random()
        while game.winner is None:
            legal, sample = game.legal(), View(game).sample(rng.random)
            assert sample.legal() == legal
            assert [all_cards(side) for side in sample.sides] == whole
            action = greedy_action(game, legal) if game.turn and rng.random() < greed else rng.choice(legal)
            assert parse_command(command_of(action), legal) == action
            game.step(action)
            assert [all_cards(side) for side in game.sides] == whole
            for side in game.sides:
                assert len(side.board) <= 6
                assert game.pending or all(0 < it.hp <= it.card.hp for it in side.board)
        reasons.add(game.reason)
    assert reasons >= {"the last prize is taken", "the last Pokémon is knocked out", "the deck has run out"}


def test_a_hand_is_redrawn_until_it_has_a_basic_and_the_foe_draws_for_each_redraw(cards):
    scarce = (cards["mankey"], *[cards["fireenergy"]] * 59)
    for seed in range(20):
        log = []
        first, second = Game.deal([scarce, (cards["mankey"],) * 60], random.Random(seed).random, log).sides
        redraws = int(log[0].split()[4]) if log else 0
        assert cards["mankey"] in first.hand
        assert (len(first.hand), len(first.prizes), len(first.deck)) == (7, 6, 47)
        assert (len(second.hand), len(second.prizes)) == (min(7 + redraws, 54), 6)


def test_the_set_up_is_face_down_and_the_first_player_then_draws(cards):
    game = Game.deal([(cards["mankey"],) * 60] * 2, random.Random(1).random)
    assert commands(game) == ["active Mankey"]
    do(game, "active", *["bench"] * 5)
    assert commands(game) == ["end"]
    view = View(do(game, "end"))
    assert (view.player, view.table.sides[0].board, view.foe_hand) == (1, [], 7)
    do(game, "active", "end")
    assert (game.turn, game.mover, [len(side.hand) for side in game.sides]) == (1, 0, [2, 6])


def test_one_energy_one_supporter_and_one_retreat_a_turn_but_any_number_of_items(table):
    game = table(["Mankey", "Mankey"], ["Miltank"], hand="Fire Energy, Librarian, Tag Out, " * 2)
    do(game, "attach fire 1", "play librarian", "retreat 2", "play tag out", "choose 2")
    assert commands(game) == ["play Tag Out", "end"]
    assert {"attach Fire Energy 1", "play Librarian", "retreat 2"} < set(commands(do(game, "end", "end")))


def test_the_first_turn_has_no_attack_and_the_first_two_no_evolution(table):
    def on(turn):
        return commands(table(["Mankey F"], ["Miltank"], hand="Primeape", turn=turn))

    assert [on(1), on(2)] == [["end"], ["attack Two Swats", "end"]]
    assert "evolve Primeape 1" in on(3)


def test_evolving_keeps_damage_and_energy_cures_and_waits_a_turn(table):
    game = table(["Cyndaquil R 20"], ["Miltank"], hand="Quilava, Typhlosion, Mankey, Primeape")
    game.own.afflict("poisoned")
    do(game, "evolve quilava", "bench mankey")
    assert (game.own.board[0].hp, len(game.own.board[0].energy), game.own.conditions) == (60, 1, set())
    assert not [it for it in commands(game) if it.startswith("evolve")]
    assert {"evolve Typhlosion 1", "evolve Primeape 2"} < set(commands(do(game, "end", "end")))


@pytest.mark.parametrize(
    ("energy", "attacks"),
    [("RRR", []), ("FR", ["Trample"]), ("FRR", ["Trample"]), ("RFF", ["Trample", "Headlong Rush"])],
)
def test_a_cost_needs_its_types_and_any_energy_for_colorless(table, energy, attacks):
    assert commands(table([f"Rhyhorn {energy}"], ["Miltank"]))[:-1] == [f"attack {it}" for it in attacks]


def test_retreat_discards_the_energy_least_needed_and_cures(table):
    assert "retreat 2" not in commands(table(["Rhyhorn F", "Mankey"], ["Miltank"]))
    game = table(["Rhyhorn RFR", "Mankey"], ["Miltank"])
    game.own.afflict("confused")
    do(game, "retreat 2")
    assert (names(game.own.discard), game.own.conditions) == (["Fire Energy"] * 2, set())
    assert game.own.board[0].card.name == "Mankey"


@pytest.mark.parametrize(
    ("attacker", "target", "coin", "damage"),
    [
        ("Mankey F", "Torkoal", HEADS, 40),
        ("Mankey F", "Torkoal", TAILS, 0),
        ("Mankey F", "Miltank", HEADS, 80),
        ("Mankey F", "Hoothoot", HEADS, 20),
        ("Cyndaquil R", "Tangela", TAILS, 20),
        ("Horsea W", "Gloom", TAILS, 0),
        ("Seadra WWG", "Miltank", TAILS, 60),
    ],
)
def test_weakness_doubles_and_resistance_takes_20_from_the_whole_attack(
    table, attacker, target, coin, damage
):
    assert do(table([attacker], [target]), "attack", coin=coin).sides[1].board[0].damage == damage


def test_healing_by_the_damage_done_counts_weakness(table):
    assert do(table(["Tangela GGG 70"], ["Relicanth"]), "attack sap").sides[0].board[0].damage == 10


@pytest.mark.parametrize(
    ("condition", "coin", "damage", "lasts"),
    [
        ("poisoned", HEADS, 10, True),
        ("burned", HEADS, 20, False),
        ("burned", TAILS, 20, True),
        ("asleep", HEADS, 0, False),
        ("asleep", TAILS, 0, True),
        ("confused", HEADS, 0, True),
    ],
)
def test_conditions_between_turns(table, condition, coin, damage, lasts):
    game = table(["Miltank"], ["Miltank"])
    for side in game.sides:
        side.afflict(condition)
    for side in do(game, "end", coin=coin).sides:
        assert (side.board[0].damage, bool(side.conditions)) == (damage, lasts)


def test_paralysis_costs_one_turn_and_replaces_sleep_but_not_poison(table):
    game = table(["Horsea W"], ["Miltank WWW", "Mankey"])
    game.foe.conditions = frozenset({"asleep", "poisoned"})
    do(game, "attack", "attach water 2", coin=HEADS)
    assert (game.own.conditions, commands(game)) == ({"paralyzed", "poisoned"}, ["end"])
    assert commands(do(game, "end", "end"))[-3:] == ["retreat 2", "attack Barrel Along", "end"]


@pytest.mark.parametrize(("coin", "damages"), [(HEADS, [0, 30]), (TAILS, [30, 0])])
def test_a_confused_attacker_hurts_itself_on_tails(table, coin, damages):
    game = table(["Primeape F"], ["Torkoal"])
    game.own.afflict("confused")
    assert [side.board[0].damage for side in do(game, "attack", coin=coin).sides] == damages


def test_each_knockout_takes_a_prize_and_the_foe_replaces_its_pokemon_before_its_turn(table):
    game = do(table(["Typhlosion RR"], ["Oddish G", "Mankey 40", "Miltank", "Horsea"]), "attack cinder")
    own, foe = game.sides
    assert (len(own.prizes), len(own.hand), names(foe.discard)) == (
        4,
        2,
        ["Grass Energy", "Mankey", "Oddish"],
    )
    assert (game.turn, game.mover, commands(game)) == (5, 1, ["choose 1", "choose 2"])
    do(game, "choose 2")
    assert (game.turn, game.mover, foe.board[0].card.name, foe.board[0].damage) == (6, 1, "Horsea", 10)


def test_devolving_returns_the_card_and_can_knock_out(table):
    game = do(table(["Relicanth W"], ["Gloom 50", "Mankey"]), "attack", coin=HEADS)
    assert (names(game.sides[1].hand), names(game.sides[1].discard)) == (["Gloom"], ["Oddish"])


def test_the_three_ways_to_win_and_the_tie(table):
    assert do(table(["Primeape F"], ["Mankey 20"]), "attack").winner == 0
    assert do(table(["Primeape F"], ["Mankey 20", "Mankey"]), "attack").winner is None
    assert do(table(["Primeape F"], ["Mankey 20", "Mankey"], prizes=1), "attack").winner == 0
    game = table(["Mankey"], ["Mankey"])
    game.own.deck.clear()
    assert do(game, "end").winner is None
    assert do(game, "end").winner == 1
    assert do(table(["Rhyhorn FFF 60"], ["Mankey"]), "attack headlong").winner == TIE
    assert do(table(["Rhyhorn FFF 60", "Mankey"], ["Mankey"], prizes=1), "attack headlong").winner == 0


def test_a_trainer_that_could_do_nothing_cannot_be_played(table):
    hand = "Bandage, Smelling Herb, Tag Out, Bait, Scrap Bag"
    assert commands(table(["Mankey"], ["Mankey"], hand=hand)) == ["end"]


def test_a_search_shows_the_deck_and_may_find_nothing(table, cards):
    game = table(["Mankey"], ["Mankey"], hand="Field Net, Field Net")
    game.own.deck.append(cards["gloom"])
    game.own.prizes[0] = cards["oddish"]
    assert commands(do(game, "play")) == ["take Gloom"]
    assert names(do(game, "take", "play").own.hand) == ["Gloom"]
    assert commands(game) == ["end"]
