import random
import re
from pathlib import Path

import pytest

from bot.errors import ForewarnError
from bot.lab.papers.tcg.effects import RULES
from bot.lab.papers.tcg.files import load_cards, load_deck
from bot.lab.papers.tcg.terminal import card_text

CARD = """Pokemon: Hydreigon
  type: Dark
  hp: 140
  attack: 1D2C, Consume, doDamage:40, healDamage:EQ
"""
DECK = "4 Mankey\n56 Fire Energy\n"
MANUAL = Path(__file__).parents[2] / "docs" / "card-game.md"


@pytest.fixture
def write(tmp_path):
    def save(text, encoding="utf-8"):
        (tmp_path / "mine.txt").write_bytes(text.encode(encoding))
        return tmp_path / "mine.txt"

    return save


def test_the_papers_example_reads_as_the_paper_says(write):
    assert card_text(load_cards(write(CARD))["hydreigon"]).splitlines() == [
        "Hydreigon: Basic, Darkness, 140 HP, retreat cost 0",
        "  Consume (Darkness, 2 Colorless): Do 40 damage. Heal your active Pokémon by the damage done.",
    ]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_card_file_reads_the_same_however_it_was_saved(encoding, write):
    plain = load_cards(write(CARD))["hydreigon"]
    typed = CARD.replace("Pokemon", "POKÉMON").replace("doDamage:", "Do damage : ").replace("\n", " # x\r\n")
    assert repr(load_cards(write(typed, encoding))["hydreigon"]) == repr(plain)


def test_a_users_card_replaces_a_built_in_one_and_its_evolution_follows(write):
    cards = load_cards(write("Pokemon: MANKEY\ntype: Fire\nhp: 10"))
    assert (cards["mankey"].hp, cards["primeape"].evolves_from) == (10, "MANKEY")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("Pokemon:", "Pokeman:", "line 1: a card begins with"),
        ("  hp: 140\n", "", "line 1: Hydreigon has no hp"),
        ("Dark", "Dork", "line 2: unknown type 'Dork'"),
        ("hp:", "hp", "line 3: 'hp 140' has no colon"),
        ("140", "-5", "line 3: hp needs a whole number"),
        ("140", "140\nhp: 1", "line 4: Hydreigon already has its hp, on line 3"),
        ("140", "140\nweekness: Fire", "line 4: .* did you mean weakness"),
        ("140", "140\nevolves from: Odish", "line 4: unknown Pokémon 'Odish'; did you mean Oddish"),
        ("140", "140\nevolves from: Bait", "line 4: unknown Pokémon 'Bait'"),
        ("140", "140\nevolves from: hydreigon", "line 4: Hydreigon cannot evolve from itself"),
        ("1D2C", "1X", "line 4: '1X' is not a cost"),
        ("Consume, ", "", "line 4: an attack needs a cost, a name and an effect"),
        ("doDamage", "doDamag", "line 4: .* did you mean doDamage"),
        (":40", ":EQ", "line 4: doDamage needs a whole number"),
        ("healDamage:EQ", "inflict:frozen", "line 4: unknown word for inflict 'frozen'"),
        ("healDamage", "cure", "line 4: cure takes nothing"),
        ("EQ", "EQ\nItem: Rock\neffect: doDamage:10", "line 6: only an attack can have doDamage"),
        ("EQ", "EQ\nItem: hydreigon", "line 5: hydreigon is already defined on line 1"),
    ],
)
def test_a_mistake_in_a_card_gets_its_line_and_cause(old, new, message, write):
    with pytest.raises(ForewarnError, match=rf"mine\.txt, {message}"):
        load_cards(write(CARD.replace(old, new)))


@pytest.mark.parametrize(
    "text",
    [
        "Pokémon: 4\n4x mankey\n\nEnergy (56)\n* 56 FIRE ENERGY\nTotal Cards: 60",
        "Mankey x3\nMankey\nFire Energy 56",
        'Card;Count\r\n"Mankey";4;\r\n;;\r\nFire Energy;56;',
        "56\tFire Energy\n4\tMankey # the only Pokémon\n0\tBait",
    ],
)
def test_a_deck_list_may_be_written_in_the_usual_ways(text, write, cards):
    assert load_deck(str(write(text)), cards) == (cards["fireenergy"],) * 56 + (cards["mankey"],) * 4


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("Mankey", "Manky", "line 1: unknown card 'Manky'; did you mean Mankey"),
        ("4 ", "four ", "line 1: 'four Mankey' is not a count and a card"),
        ("4 ", "-4 ", "line 1: '-4 Mankey' is not a count and a card"),
        ("56", "1 Mankey\n55", "line 2: that makes 5 of Mankey; the limit is 4"),
        ("56", "55", "has 59 cards, and a deck needs 60"),
        ("Mankey", "Primeape", "has no Basic Pokémon"),
    ],
)
def test_a_mistake_in_a_deck_gets_its_line_and_cause(old, new, message, write, cards):
    with pytest.raises(ForewarnError, match=message):
        load_deck(str(write(DECK.replace(old, new))), cards)


def test_a_mangled_file_is_read_or_refused_and_never_crashes(write, cards):
    rng, refused = random.Random(1), 0
    for text, read in [(CARD, load_cards), (DECK, lambda path: load_deck(str(path), cards))] * 60:
        at = rng.randrange(len(text))
        junk = rng.choice([":", ",", "\n", "²", "9" * 5000, "\0", "\x07", "heads", ""])
        try:
            read(write(text[:at] + junk + text[at + rng.randrange(4) :]))
        except ForewarnError:
            refused += 1
    assert 60 < refused < 120


def test_the_manual_lists_every_effect_and_its_example_plays(write, cli, tmp_path):
    manual = MANUAL.read_text(encoding="utf-8")
    assert [name for name in RULES if f"`{name}" not in manual] == []
    example, deck = re.findall(r"```text\n(.*?)```", manual, re.DOTALL)[-2:]
    (tmp_path / "deck.txt").write_text(deck, encoding="utf-8")
    files = ("--cards", write(example), "--deck", tmp_path / "deck.txt", "--resume", tmp_path)
    assert cli("papers", "tcg", "--games", 1, "--playouts", 2, *files).status == 0
